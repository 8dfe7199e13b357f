import { type Declaration, defineRule, type Evidence, type Method, type Suggestion, type Use } from "mixlint/rule";
import { exampleCall, variableFor } from "./support/example-call.js";
import { placeOfUse } from "./support/instances.js";
import { isPublic, mainDefinition, notFullyKnown, notOwned, ownMethods, ownUses } from "./support/own-code.js";
import { mayBeOnSelf, nameSpan } from "./support/to-module/accesses.js";
import { Rewrite } from "./support/to-module/rewrite.js";
import { sketchDefinitions } from "./support/to-module/sketch.js";

/** Names that Ruby, or a library that takes the object, looks for. Operators and `to_*` count too. */
const PROTOCOLS = new Set(
  `new each inspect hash eql? coerce succ deconstruct deconstruct_keys method_missing marshal_dump read write close
   as_json encode_with matches? perform included extended prepended inherited`.split(/\s+/),
);

/** Handing an object to these does not ask it for its one method. */
const NOT_COLLABORATORS = new Set([
  "p",
  "pp",
  "puts",
  "print",
  "raise",
  "fail",
  "include",
  "prepend",
  "extend",
  "using",
]);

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

  check({ declarations, report, spare }) {
    for (const subject of declarations) {
      if (subject.kind === "unknown") continue;

      const methods = publicInterface(subject);
      const [method] = methods;
      const reason = notOwned(subject) ?? notOneFreeName(methods) ?? inheritsMore(subject) ?? notFullyKnown(subject);
      const passes = reason || !method ? [] : ownUses(subject).filter((use) => passesObject(subject, method, use));
      const place = mainDefinition(subject)?.place;

      if (passes.length === 0) spare(subject, reason ?? { message: "it is never passed to other code" });
      else if (method && place) {
        report({
          subject,
          place,
          message: `${subject.name} is passed around for its one method, ${method.name}, so no lambda can stand in for it.`,
          related: passes.map((use) => ({ message: `passed to ${receiverOf(use)}`, place: placeOfUse(use) })),
          suggest: () => suggest(subject, method),
        });
      }
    }
  },
});

/** What the object answers: an instance of a class, or else the class or module itself. */
function publicInterface(subject: Declaration): Method[] {
  const instanceMethods = ownMethods(subject, "instance").filter(isPublic);
  if (subject.kind === "class" && instanceMethods.length > 0) return instanceMethods;
  return [
    ...ownMethods(subject, "singleton").filter(isPublic),
    ...(subject.extends.includes(subject) ? instanceMethods : []),
  ];
}

function notOneFreeName(methods: readonly Method[]): Evidence | undefined {
  const [method] = methods;
  if (!method || methods.length > 1)
    return { message: `it has ${methods.length} public methods`, place: methods[1]?.place };

  const { name, place, how } = method;
  if (name === "call") return { message: "its method is already named call", place };
  if (how !== "def" && how !== "module_function") return { message: `${name} is not written with def`, place };
  if (method.owner.ownMethod("call", method.side)) return { message: "it has another method named call", place };
  const isProtocol = PROTOCOLS.has(name) || /^to_|^\W|=$/.test(name);
  return isProtocol ? { message: `${name} is a name that other code looks for`, place } : undefined;
}

function inheritsMore(subject: Declaration): Evidence | undefined {
  const parent = subject.superclass;
  if (parent && parent.name !== "Object") return { message: `it inherits from ${parent.name}` };
  const mixin = subject.mixins.find(
    ({ module, place }) => module !== subject && module.name !== "T::Sig" && !place.file.isTest,
  );
  return mixin && { message: `it mixes in ${mixin.module.name}`, place: mixin.place };
}

function receiverOf(use: Use): string | undefined {
  return use.instance?.passedTo ?? use.passedTo;
}

function passesObject(subject: Declaration, method: Method, use: Use): boolean {
  const isAboutInstances = subject.kind === "class" && method.side === "instance";
  const receiver = receiverOf(use);
  return (
    use.kind === (isAboutInstances ? "new" : "escaped") && receiver !== undefined && !NOT_COLLABORATORS.has(receiver)
  );
}

function suggest(subject: Declaration, method: Method): Suggestion {
  const rewrite = new Rewrite();
  for (const { name, place, body, how, side } of subject.methodHistory) {
    if (!place || how !== "def" || (side !== method.side && method.how !== "module_function")) continue;
    if (name === method.name) rewrite.replace(place.file, place, "call");
    for (const call of body?.calls ?? []) {
      if (mayBeOnSelf(call) && call.name === method.name) rewrite.replace(place.file, nameSpan(call), "call");
    }
  }
  for (const { place, arguments: operands } of subject.macros) {
    for (const operand of operands) {
      if (operand.kind === "symbol" && operand.name === method.name) rewrite.replace(place.file, operand, ":call");
    }
  }

  const variable = variableFor(subject.shortName, "callable");
  const isInstance = subject.kind === "class" && method.side === "instance";
  const object = isInstance
    ? exampleCall(subject.name, "new", subject.ownMethod("initialize", "instance")?.body?.parameters)
    : subject.name;
  return {
    summary: `Rename ${method.name} to call, here and where it is called.`,
    code: `${sketchDefinitions(subject, rewrite.edits())}\n\n${variable} = ${object}\n${exampleCall(variable, "call", method.body?.parameters)}`,
  };
}
