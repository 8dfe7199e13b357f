import {
  callableRemedy,
  type Declaration,
  defineRule,
  type Evidence,
  hasParent,
  interfaceOf,
  isProtocol,
  type Method,
  mainDefinition,
  notFullyKnown,
  notOwned,
  ownMixins,
  passesOf,
  placeOfUse,
} from "mixlint/rule";

export default defineRule({
  id: "prefer-call",
  summary: "A one-method object that is passed around can name that method `call`.",
  severity: "info",
  offByDefault: "A telling method name is often worth more than being able to pass a lambda.",
  docs: {
    why:
      "Code that takes a one-method object only needs something to run. If it asks for `call`, a lambda, a " +
      "`Method` or a test's one-line stand-in will do as well as the class.",
    flagged: `class MinLength
  def initialize(length) = @length = length
  def valid?(text) = text.size >= @length
end

def accept(text, check) = check.valid?(text)
puts accept("abc", MinLength.new(2))`,
    preferred: `class MinLength
  def initialize(length) = @length = length
  def call(text) = text.size >= @length
end

def accept(text, check) = check.call(text)
puts accept("abc", MinLength.new(2)), accept("abc", ->(text) { text.empty? })`,
    spares: [
      "A method whose name is a protocol, such as `each`, `to_s` or an operator.",
      "An object that inherits or mixes in further methods, or whose one method is an attribute.",
      "An object that is never passed to other code outside tests.",
    ],
    whenToIgnore: "The code that receives the object is not yours to change.",
  },

  check(context) {
    for (const subject of context.declarations) {
      if (subject.kind === "unknown") continue;

      const methods = interfaceOf(subject);
      const [method] = methods;
      const reason = notOwned(subject) ?? notOneFreeName(methods) ?? inheritsMore(subject) ?? notFullyKnown(subject);
      const passes = reason || !method ? [] : passesOf(method);
      const place = passes.length > 0 ? mainDefinition(subject)?.place : undefined;
      if (!method || !place) {
        context.spare(subject, reason ?? { message: "it is never passed to other code" });
        continue;
      }

      context.report({
        subject,
        place,
        message: `${subject.name} is passed around for its one method, ${method.name}, so no lambda can stand in for it.`,
        related: passes.map(({ use, taker }) => ({ message: `passed to ${taker}`, place: placeOfUse(use) })),
        ...callableRemedy(subject, method),
      });
    }
  },
});

function notOneFreeName(methods: readonly Method[]): Evidence | undefined {
  const [method, second] = methods;
  if (!method || second) return { message: `it has ${methods.length} public methods`, place: second?.place };

  const { name, place, how, owner, side } = method;
  if (name === "call") return { message: "its method is already named call", place };
  if (how !== "def" && how !== "module_function") return { message: `${name} is not written with def`, place };
  if (owner.ownMethod("call", side)) return { message: "it has another method named call", place };
  return isProtocol(method) ? { message: `${name} is a name that other code looks for`, place } : undefined;
}

function inheritsMore(subject: Declaration): Evidence | undefined {
  const [mixin] = ownMixins(subject);
  return hasParent(subject) ?? (mixin && { message: `it mixes in ${mixin.module.name}`, place: mixin.place });
}
