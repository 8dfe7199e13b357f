import {
  answerItself,
  copyAgain,
  type Declaration,
  defineRule,
  directCallsTo,
  type Evidence,
  extendSelf,
  listOf,
  moduleFunctionsOf,
  type Place,
  privateCallsOf,
  type RuleContext,
  type RuleFinding,
  reachHelpers,
  redefinitionOf,
  strandedCallsIn,
  type WrittenMethod,
  whyMayAnswerAll,
} from "mixlint/rule";

type Fault = Omit<RuleFinding, "subject">;

export default defineRule({
  id: "broken-module-function",
  summary: "A call on a module raises, or runs an old body, because the method is only its includers' or is a copy.",
  severity: "error",
  reportsInTests: true,
  docs: {
    why:
      "A module's `def` and `include` serve its includers, not the module itself. `module_function` copies a method " +
      "to the module, once, and makes the instance method private. So the copy cannot call the helpers that are left " +
      "behind, a later definition does not reach it, and an includer cannot be sent the method from outside. " +
      "`extend self` copies nothing and keeps visibility, so it has none of these faults.",
    flagged: `module Slug
  def build(title) = dashed(title.downcase)
  module_function :build

  private

  def dashed(text) = text.tr(" ", "-")
end`,
    preferred: `module Slug
  extend self

  def build(title) = dashed(title.downcase)

  private

  def dashed(text) = text.tr(" ", "-")
end`,
    spares: [
      "A module that may answer the call unseen: by `method_missing`, a computed name, or an unknown ancestor.",
      "A call that is first asked about with `respond_to?` or `defined?`, that a test expects to raise, or that " +
        "stands in a block which may run on another object.",
      "`self.name` on the private copy, and a later instance method that calls the module function.",
    ],
    fix:
      "Unsafe. `extend self` takes the place of `module_function`, so the functions become public in includers. Where " +
      "`moduleStyle` rules that out, the methods are copied instead. An `include` gets an `extend` beside it. There " +
      "is no fix for a method that needs something of its includer.",
    whenToIgnore: "When the method is only ever called through an includer. It then needs no `module_function`.",
  },

  check(context) {
    for (const subject of context.declarations) {
      if (subject.origin !== "project" || (subject.kind !== "module" && subject.mixins.length === 0)) continue;

      const unknown = whyMayAnswerAll(subject);
      const faults = unknown
        ? []
        : [
            ...moduleFunctionsOf(subject).flatMap(
              (fn) => helperLeftBehind(fn, context) ?? calledPrivately(fn, context) ?? staleCopy(fn, context) ?? [],
            ),
            ...calledDirectly(subject, context),
          ];
      for (const fault of faults) context.report({ subject, ...fault });
      if (faults.length === 0)
        context.spare(subject, unknown ?? { message: "no call on it is sure to miss its method" });
    }
  },
});

function helperLeftBehind(fn: WrittenMethod, context: RuleContext): Fault | undefined {
  const { graph, settings } = context;
  const calls = certain(strandedCallsIn(fn, graph), fn.owner, context);
  if (calls.length === 0) return undefined;
  const helpers = [...new Set(calls.map(({ helper }) => helper))];
  const shadow = calls.every((call) => call.shadow) ? calls[0]?.shadow : undefined;
  return {
    symbol: fn.symbol,
    place: nameOf(fn),
    message:
      `${fn.symbol} calls ${listOf(helpers.map(({ name }) => name))}, which ${fn.owner.name} has only as ` +
      `${helpers.length > 1 ? "instance methods" : "an instance method"}, so it ` +
      `${shadow ? `runs ${shadow.symbol} instead` : "raises when it gets there"}.`,
    related: [
      ...calls.map(({ call, helper }) => ({ message: `${helper.name} is called on the module`, place: call })),
      ...helpers.map(({ name, place }) => ({ message: `${name} is left behind`, place })),
    ],
    ...reachHelpers(fn, graph, settings.moduleStyle),
  };
}

function calledPrivately(fn: WrittenMethod, { graph }: RuleContext): Fault | undefined {
  const calls = privateCallsOf(fn, graph);
  if (calls.length === 0) return undefined;
  const hosts = listOf([...new Set(calls.map(({ host }) => host.name))]);
  return {
    symbol: fn.symbol,
    place: nameOf(fn),
    message: `${fn.symbol} is private in ${hosts}, as module_function leaves it, but is called there with a receiver.`,
    related: calls.map(({ place }) => ({ message: "this raises NoMethodError", place })),
    ...extendSelf(fn, `which leaves ${fn.name} public in ${hosts}`),
  };
}

function staleCopy(fn: WrittenMethod, { graph, settings }: RuleContext): Fault | undefined {
  const redefinition = redefinitionOf(fn, graph);
  return (
    redefinition && {
      symbol: fn.symbol,
      place: redefinition.place,
      message: `${fn.symbol} still runs the old body: ${fn.name} is defined again after module_function copied it.`,
      related: [{ message: "the body that was copied", place: nameOf(fn) }],
      ...copyAgain(fn, redefinition, graph, settings.moduleStyle),
    }
  );
}

function calledDirectly(subject: Declaration, context: RuleContext): Fault[] {
  const { graph, settings } = context;
  return certain(directCallsTo(subject, graph), subject, context).map(({ method, place, calls }) => ({
    symbol: `${subject.name}.${method.name}`,
    place,
    message:
      `${subject.name}.${method.name} is called, but ${subject.name} has ${method.name} only as an instance method` +
      `${method.owner === subject ? "" : `, from ${method.owner.name}`}, so the call raises NoMethodError.`,
    related: calls.map((call) => ({ message: "this raises NoMethodError", place: call })),
    ...answerItself(subject, method, settings.moduleStyle),
  }));
}

function certain<Item extends { doubt?: Evidence }>(
  items: Item[],
  subject: Declaration,
  { spare }: RuleContext,
): Item[] {
  for (const { doubt } of items) if (doubt) spare(subject, doubt);
  return items.filter(({ doubt }) => !doubt);
}

/** The name in the `def` that was copied, rather than in `module_function :name`. */
function nameOf({ original, owner, place }: WrittenMethod): Place {
  return original?.owner === owner && original.place && !original.place.file.gem ? original.place : place;
}
