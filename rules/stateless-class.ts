import {
  bodyNeedsClass,
  CLASS_EXEMPTIONS,
  type ClassExemptions,
  type Declaration,
  defineRule,
  describeInstantiations,
  type Evidence,
  exemption,
  familyNeedsClass,
  familyNote,
  functionsRemedy,
  hasUnusualInstances,
  instanceNeedsOf,
  isBuiltByConvention,
  isBuiltUnseen,
  isPublic,
  mainDefinition,
  notOwned,
  ownMethods,
  type RuleContext,
  reopeningsOf,
  stateOf,
  usersNeedClass,
} from "mixlint/rule";

type Options = ClassExemptions & { allowManyMethods: boolean; allowNeededInstances: boolean; allowFamilies: boolean };

export default defineRule<Options>({
  id: "stateless-class",
  summary: "A class with one method and no state can be a module.",
  docs: {
    why:
      "`new` tells the reader that each instance has something to remember. When none does, every instance is " +
      "the same as the next, and callers build one only to reach a function. A module offers that function directly.",
    flagged: `class Slugger
  def slug(title) = title.downcase.tr(" ", "-")
end

puts Slugger.new.slug("Red Hat")`,
    preferred: `module Slugger
  module_function

  def slug(title) = title.downcase.tr(" ", "-")
end

puts Slugger.slug("Red Hat")`,
    spares: [
      "A class with state (a variable, an attribute, or an `initialize` that does anything), with several public methods, or with a `method_missing` or `new` of its own.",
      "A class that something needs to be a class: it has a parent or children, is abstract, mixes in behaviour, or calls a macro that is not known to be inert.",
      "A class that other code may build: it is passed, stored or tested for, or is named in a string, YAML or a template.",
      "A class that may only reopen a gem's.",
      "A class whose instance is needed as one: it is serialised, copied, asked for its class, or handed to a gem or a setting.",
      "A class that a gem builds by name, as Pundit does, or that shows other signs of a `new` out of sight.",
      "One of a family, such as `XFilter.new(params).results` or a set of strategies, where a sibling has to stay a class. Where none has to, each finding gives the family's `allow` pattern.",
    ],
    fix:
      "Makes it a module in the configured `moduleStyle`, drops an empty `initialize`, and takes `.new` out of every " +
      "call, in tests too. It is safe when every use is in sight, at least one `new` is seen, no instance is kept or " +
      "stubbed, and no method depends on running in an instance.",
    whenToIgnore:
      "A framework builds the class from a naming convention, or it is one of several interchangeable classes.",
  },
  options: {
    allowManyMethods: exemption("Spare a class with more than one public instance method."),
    allowNeededInstances: exemption(
      "Spare a class whose instance is serialised, handed to code out of sight, copied, or asked for its class.",
    ),
    allowFamilies: exemption("Spare a class whose look-alike siblings have to stay classes."),
    ...CLASS_EXEMPTIONS,
  },

  check(context) {
    for (const klass of context.declarations) {
      if (klass.kind !== "class") continue;

      const reason = reasonToSpare(klass, context);
      const place = reason ? undefined : mainDefinition(klass)?.place;
      if (reason) context.spare(klass, reason);
      if (!place) continue;

      const count = ownMethods(klass, "instance").filter(isPublic).length;
      const methods = count === 1 ? "one method" : `${count} methods`;
      context.report({
        subject: klass,
        place,
        message: `${klass.name} has ${methods} and no state, so its instances mean nothing.${familyNote(klass, context.graph)}`,
        related: [...describeInstantiations(klass), ...reopeningsOf(klass)],
        ...functionsRemedy(klass, context),
      });
    }
  },
});

function reasonToSpare(klass: Declaration, context: RuleContext<Options>): Evidence | undefined {
  const { graph, options } = context;
  return (
    notOwned(klass) ??
    notOneFunction(klass, options) ??
    bodyNeedsClass(klass, context) ??
    stateOf(klass) ??
    hasUnusualInstances(klass) ??
    usersNeedClass(klass, context) ??
    (options.allowEscaping ? (isBuiltUnseen(klass, graph) ?? isBuiltByConvention(klass, graph)) : undefined) ??
    (options.allowNeededInstances ? instanceNeedsOf(klass, graph)[0] : undefined) ??
    (options.allowFamilies ? familyNeedsClass(klass, context) : undefined)
  );
}

function notOneFunction(klass: Declaration, { allowManyMethods }: Options): Evidence | undefined {
  const methods = ownMethods(klass, "instance");
  const offered = methods.filter(isPublic);
  const [first, second] = offered;
  if (!first) return { message: "it has no public instance method" };
  if (second && allowManyMethods)
    return { message: `it has ${offered.length} public instance methods`, place: second.place };

  // Such as `alias eql? equal?`, in a class whose instances are tokens.
  if (offered.every(({ how, original }) => how === "alias" && !original?.place)) {
    return { message: "it only gives a second name to an inherited method", place: first.place };
  }
  const catchAll = methods.find(({ name }) => name === "method_missing");
  return catchAll && { message: "it defines method_missing", place: catchAll.place };
}
