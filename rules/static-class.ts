import {
  bodyNeedsClass,
  CLASS_EXEMPTIONS,
  type Declaration,
  defineRule,
  type Evidence,
  exemption,
  instantiationsOf,
  keywordRemedy,
  mainDefinition,
  notOwned,
  ownMethods,
  placeOfUse,
  reopeningsOf,
  usersNeedClass,
} from "mixlint/rule";

export default defineRule({
  id: "static-class",
  summary: "A class with only class methods can be a module.",
  docs: {
    why:
      "A class invites `new` and subclasses. One that only groups functions wants neither, and its readers have to " +
      "find that out for themselves. A module tells them in its first word, and callers do not change.",
    flagged: `class Money
  def self.cents(amount) = (amount * 100).round
end

puts Money.cents(1.5)`,
    preferred: `module Money
  def self.cents(amount) = (amount * 100).round
end

puts Money.cents(1.5)`,
    spares: [
      "A class that has an instance method, holds only constants, or is instantiated outside tests. Making `new` private does not spare it.",
      "A class that something needs to be a class: it has a parent or children, is abstract, mixes in behaviour, or calls a macro that is not known to be inert.",
      "A class that other code may build: it is passed, stored or tested for, or is named in a string, YAML or a template.",
      "A class that may only reopen a gem's.",
    ],
    fix:
      "Changes `class` to `module` in every definition, and drops `< Object` and `private_class_method :new`. " +
      "It is safe when every use is in sight, and each has a form that is known not to depend on its being a class.",
    whenToIgnore: "Code outside the project reopens it with `class`, or inherits from it.",
  },
  options: {
    allowConstantHolders: exemption("Spare a class that holds constants and no methods."),
    ...CLASS_EXEMPTIONS,
  },

  check(context) {
    for (const klass of context.declarations) {
      if (klass.kind !== "class") continue;

      const reason =
        notOwned(klass) ??
        notOnlyClassMethods(klass, context.options.allowConstantHolders) ??
        bodyNeedsClass(klass, context) ??
        isInstantiated(klass) ??
        usersNeedClass(klass, context);
      const place = reason ? undefined : mainDefinition(klass)?.place;
      if (reason) context.spare(klass, reason);
      if (!place) continue;

      const contents = ownMethods(klass, "singleton").length > 0 ? "class methods" : "constants";
      context.report({
        subject: klass,
        place,
        message: `${klass.name} has only ${contents}, and is never instantiated.`,
        related: reopeningsOf(klass),
        ...keywordRemedy(klass, context),
      });
    }
  },
});

function notOnlyClassMethods(klass: Declaration, sparesConstants: boolean): Evidence | undefined {
  const [method] = ownMethods(klass, "instance");
  if (method) return { message: `it has the instance method ${method.name}`, place: method.place };
  if (ownMethods(klass, "singleton").length > 0) return undefined;
  if (klass.constants.length === 0) return { message: "it has no class methods of its own" };
  return sparesConstants ? { message: "it holds only constants" } : undefined;
}

function isInstantiated(klass: Declaration): Evidence | undefined {
  const [use] = instantiationsOf(klass);
  return use && { message: "instantiated", place: placeOfUse(use) };
}
