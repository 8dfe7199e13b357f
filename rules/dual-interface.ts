import {
  type Declaration,
  defineRule,
  dualInterfaceRemedy,
  type Evidence,
  isModuleHook,
  isPublic,
  mainDefinition,
  notFullyKnown,
  notOwned,
  ownMethods,
  ownMixins,
  stateOf,
} from "mixlint/rule";

export default defineRule({
  id: "dual-interface",
  summary: "A module with only `def self.` methods can serve as a mix-in too.",
  severity: "info",
  offByDefault: "Many teams prefer `def self.`, and nothing is wrong with it.",
  docs: {
    why:
      "A function written with `def self.` can only be called by its full name. With `module_function` or " +
      "`extend self` it still can, and a class that uses it often may also include the module and drop the prefix.",
    flagged: `module Tax
  def self.add(cents) = cents * 12 / 10
end

puts Tax.add(500)`,
    preferred: `module Tax
  module_function

  def add(cents) = cents * 12 / 10
end

puts Tax.add(500)`,
    spares: [
      "A module with a hook such as `included`, or with state, since both belong to the module itself.",
      "A module that has instance methods, or is extended with another.",
      "Every module, when `moduleStyle` is `def_self`.",
    ],
    whenToIgnore: "The functions' names would mean little, or clash, inside an including class.",
  },

  check(context) {
    for (const module of context.declarations) {
      if (module.kind !== "module") continue;

      const reason =
        notOwned(module) ??
        (context.settings.moduleStyle === "def_self" ? { message: "moduleStyle asks for def self." } : undefined) ??
        notOnlyDefSelf(module) ??
        notFullyKnown(module) ??
        stateOf(module);
      const place = reason ? undefined : mainDefinition(module)?.place;
      if (reason) context.spare(module, reason);
      if (!place) continue;

      context.report({
        subject: module,
        place,
        message: `${module.name} has only \`def self.\` methods, so including it gives nothing.`,
        ...dualInterfaceRemedy(module, context),
      });
    }
  },
});

function notOnlyDefSelf(module: Declaration): Evidence | undefined {
  const [method] = ownMethods(module, "instance");
  if (method) return { message: `it has the instance method ${method.name}`, place: method.place };

  const functions = ownMethods(module, "singleton");
  if (!functions.some(isPublic)) return { message: "it has no public methods" };

  const other = functions.find(({ how }) => how !== "def");
  if (other) return { message: `${other.name} is not written with def`, place: other.place };

  const hook = functions.find(isModuleHook);
  if (hook) return { message: `it has the hook ${hook.name}`, place: hook.place };

  const [mixin] = ownMixins(module);
  return mixin && { message: `it mixes in ${mixin.module.name}`, place: mixin.place };
}
