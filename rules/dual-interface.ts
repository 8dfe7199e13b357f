import {
  type Declaration,
  defineRule,
  type Evidence,
  isModuleHook,
  isPublic,
  type Method,
  type ModuleStyle,
  mainDefinition,
  notFullyKnown,
  notOwned,
  ownMethods,
  ownMixins,
  type Settings,
  type Suggestion,
  stateOf,
} from "mixlint/rule";
import { exampleCall } from "./support/example-call.js";
import { textOf } from "./support/source-text.js";
import { sketchFunctions, sketchMethod } from "./support/to-module/sketch.js";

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

function suggest(
  module: Declaration,
  writtenName: string,
  functions: readonly Method[],
  style: ModuleStyle,
): Suggestion {
  const asPlainDef = (method: Method): string => {
    const [file, receiver] = [method.place?.file, method.body?.receiver];
    return sketchMethod(method, file && receiver ? [{ place: { file, ...receiver }, text: "" }] : []);
  };
  const [shown, helpers] = [functions.filter(isPublic), functions.filter((method) => !isPublic(method))];
  const code = sketchFunctions(writtenName, shown.map(asPlainDef), helpers.map(asPlainDef), style);
  const call = exampleCall(module.name, shown[0]?.name ?? "call", shown[0]?.body?.parameters);
  const keyword = code.includes("\n  extend self\n") ? "extend self" : "module_function";
  return {
    summary: `Use ${keyword}: ${call} still works, and so does include ${module.name}.`,
    code: `${code}\n\n${call}`,
  };
}

function dualInterfaceRemedy(module: Declaration, { settings }: { settings: Settings }) {
  const place = mainDefinition(module)?.place;
  return {
    suggest: () =>
      suggest(module, place ? textOf(place) : module.name, ownMethods(module, "singleton"), settings.moduleStyle),
  };
}
