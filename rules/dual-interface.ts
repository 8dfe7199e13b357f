import {
  type Declaration,
  defineRule,
  type Evidence,
  type Method,
  type ModuleStyle,
  type Suggestion,
} from "mixlint/rule";
import { exampleCall } from "./support/example-call.js";
import { isPublic, mainDefinition, notFullyKnown, notOwned, ownMethods } from "./support/own-code.js";
import { textOf } from "./support/source-text.js";
import { findState } from "./support/state.js";
import { sketchFunctions, sketchMethod } from "./support/to-module/sketch.js";

/** Ruby or Rails calls these on the module itself. */
const HOOKS = new Set(
  `included extended prepended append_features prepend_features extend_object inherited const_missing const_added
   method_added method_removed method_undefined singleton_method_added method_missing respond_to_missing?
   table_name_prefix table_name_suffix use_relative_model_naming?`.split(/\s+/),
);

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

  check({ declarations, settings, report, spare }) {
    for (const module of declarations) {
      if (module.kind !== "module") continue;

      const functions = ownMethods(module, "singleton");
      const reason =
        notOwned(module) ??
        (settings.moduleStyle === "def_self" ? { message: "moduleStyle asks for def self." } : undefined) ??
        notOnlyDefSelf(module, functions) ??
        hasHook(functions) ??
        notFullyKnown(module) ??
        findState(module);
      const place = mainDefinition(module)?.place;

      if (reason) spare(module, reason);
      else if (place) {
        report({
          subject: module,
          place,
          message: `${module.name} has only \`def self.\` methods, so including it gives nothing.`,
          suggest: () => suggest(module, textOf(place), functions, settings.moduleStyle),
        });
      }
    }
  },
});

function notOnlyDefSelf(module: Declaration, functions: readonly Method[]): Evidence | undefined {
  const [instanceMethod] = ownMethods(module, "instance");
  if (instanceMethod)
    return { message: `it has the instance method ${instanceMethod.name}`, place: instanceMethod.place };
  if (!functions.some(isPublic)) return { message: "it has no public methods" };

  const other = functions.find(({ how }) => how !== "def");
  if (other) return { message: `${other.name} is not written with def`, place: other.place };

  const mixin = module.mixins.find(({ module: mixed, place }) => mixed.name !== "T::Sig" && !place.file.isTest);
  return mixin && { message: `it mixes in ${mixin.module.name}`, place: mixin.place };
}

function hasHook(functions: readonly Method[]): Evidence | undefined {
  const hook = functions.find(({ name }) => HOOKS.has(name));
  return hook && { message: `it has the hook ${hook.name}`, place: hook.place };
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
