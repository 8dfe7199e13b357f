import {
  bodyNeedsClass,
  borrowsBehaviour,
  CLASS_EXEMPTIONS,
  type ClassExemptions,
  chainedCallRemedy,
  type Declaration,
  defineRule,
  describeInstantiations,
  type Evidence,
  exemption,
  familyNeedsClass,
  familyNote,
  hasManyHelpers,
  hasParent,
  hasUnusualInstances,
  instantiationsOf,
  isBuiltByConvention,
  isPublic,
  keptInstanceOf,
  leansOnInstance,
  mainDefinition,
  notOwned,
  oneCallRemedy,
  overridesNew,
  ownMethods,
  placeOfUse,
  type RuleContext,
  reopeningsOf,
  usersNeedClass,
} from "mixlint/rule";

type Options = ClassExemptions & { report: string; allowMethodObjects: boolean; allowFamilies: boolean };
type Context = RuleContext<Options>;

export default defineRule<Options>({
  id: "chained-new",
  summary: "A class whose instances are thrown away after one call can be a module.",
  coveredBy: "stateless-class",
  docs: {
    why:
      "When every instance is built, asked one thing and dropped, its state never outlives a call: the instance " +
      "variables are arguments that took a detour. A module function takes them directly.",
    flagged: `class Discount
  def initialize(percent) = @percent = percent
  def apply(cents) = cents * (100 - @percent) / 100
end

puts Discount.new(10).apply(500)`,
    preferred: `module Discount
  module_function

  def apply(percent, cents) = cents * (100 - percent) / 100
end

puts Discount.apply(10, 500)`,
    spares: [
      "A class of which an instance is assigned, returned or passed outside tests, or gets out through `self`, `tap` or a fluent method.",
      "A method object: it has three or more private methods that do more than read a variable, its methods share working state, or its `initialize` is a step of its own.",
      "A class that something needs to be a class: it has a parent or children, is abstract, mixes in behaviour, or calls a macro that is not known to be inert.",
      "A class that other code may build: it is passed, stored or tested for, or is named in a string, YAML or a template.",
      "A class that may only reopen a gem's.",
      "A class with a `new` of its own, or that a gem builds by name, as Pundit does.",
      "One of a family, such as `XFilter.new(params).results` or a set of strategies, where a sibling has to stay a class. Where none has to, each finding gives the family's `allow` pattern.",
    ],
    fix:
      "Makes it a module, and moves the arguments of `new` to the function at every call. It is always unsafe, " +
      "since arguments may be evaluated in another order. It is not offered where a test keeps an instance.",
    whenToIgnore: "It is one of a family of service objects that share this shape on purpose.",
  },
  options: {
    report: {
      description:
        "`class` reports a class whose every `new` is chained. `each-call` reports every chained call where it is made.",
      default: "class",
      strict: "each-call",
      choices: ["class", "each-call"],
    },
    allowMethodObjects: exemption("Spare a class whose instance holds what its methods would have to pass around."),
    allowFamilies: exemption("Spare a class whose look-alike siblings have to stay classes."),
    ...CLASS_EXEMPTIONS,
  },

  check(context) {
    for (const klass of context.declarations) {
      if (klass.kind !== "class") continue;
      if (context.options.report === "each-call") checkEachCall(klass, context);
      else checkClass(klass, context);
    }
  },
});

function checkClass(klass: Declaration, context: Context): void {
  const reason = reasonToSpare(klass, context) ?? isBetterAsClass(klass, context);
  const place = reason ? undefined : mainDefinition(klass)?.place;
  if (reason) context.spare(klass, reason);
  if (!place) return;

  const names = [...new Set(instantiationsOf(klass).map(({ instance }) => instance?.next?.name))];
  const purpose = names.length <= 2 ? `to call ${names.join(" or ")}` : "for one call";
  context.report({
    subject: klass,
    place,
    message: `${klass.name} is only ever built ${purpose}, and then thrown away.${familyNote(klass, context.graph)}`,
    related: [...describeInstantiations(klass), ...reopeningsOf(klass)],
    ...oneCallRemedy(klass, context),
  });
}

function checkEachCall(klass: Declaration, context: Context): void {
  const { options } = context;
  const exempt =
    notOwned(klass) ??
    overridesNew(klass) ??
    borrowsBehaviour(klass, context) ??
    (options.allowMethodObjects ? hasManyHelpers(klass) : undefined) ??
    (options.allowEscaping ? usersNeedClass(klass, context) : undefined);
  const calls = exempt ? [] : klass.uses.filter(({ instance }) => instance?.fate === "chained");
  const canBeModule = calls.length > 0 && !hasParent(klass) && !reasonToSpare(klass, context);
  const reason = canBeModule ? isBetterAsClass(klass, context) : exempt;
  if (reason || calls.length === 0) {
    context.spare(klass, reason ?? { message: "no call is chained to its new" });
    return;
  }

  for (const use of calls) {
    context.report({
      subject: klass,
      place: placeOfUse(use),
      message: `${klass.name} is built here only to call ${use.instance?.next?.name}.`,
      ...chainedCallRemedy(klass, use, context, { canBeModule }),
    });
  }
}

function reasonToSpare(klass: Declaration, context: Context): Evidence | undefined {
  const { graph, options } = context;
  return (
    notOwned(klass) ??
    (ownMethods(klass, "instance").some(isPublic)
      ? undefined
      : { message: "it has no public instance method of its own" }) ??
    bodyNeedsClass(klass, context) ??
    (options.allowMethodObjects ? hasManyHelpers(klass) : undefined) ??
    hasUnusualInstances(klass) ??
    keptInstanceOf(klass) ??
    usersNeedClass(klass, context) ??
    (options.allowEscaping ? isBuiltByConvention(klass, graph) : undefined) ??
    (instantiationsOf(klass).length > 0 ? undefined : { message: "it is never instantiated outside tests" })
  );
}

/** For a class that could be a module. */
function isBetterAsClass(klass: Declaration, context: Context): Evidence | undefined {
  return (
    (context.options.allowMethodObjects ? leansOnInstance(klass) : undefined) ??
    (context.options.allowFamilies ? familyNeedsClass(klass, context) : undefined)
  );
}
