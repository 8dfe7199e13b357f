/** Whether mixing a module in gives its host anything at all. */
import type { Declaration, Definition, Evidence, Settings, Use } from "mixlint/rule";
import { isBuiltInMacro, isInertMixin } from "../inert-macros.js";
import { counts, notFullyKnown, ownDefinitions, ownUses } from "../own-code.js";
import { textOf } from "../source-text.js";

export const MIXIN_HOOKS = [
  "included",
  "extended",
  "prepended",
  "append_features",
  "prepend_features",
  "extend_object",
];

/** What the module gives, or may give. Absent if it surely gives nothing. The cheapest signs come first. */
export function whatItGives(module: Declaration, settings: Settings): Evidence | undefined {
  const { name } = module;
  const place = module.definitions[0]?.place;
  if (module.origin !== "project" || module.kind !== "module") return { message: `${name} is not the project's own` };

  if (module.isAnonymous) return { message: `${name} has no name, so it is there to be filled` };

  if (module.methods.length === 0 && module.definitions.every(({ form }) => form === "factory")) {
    return { message: `${name} is made empty by Module.new, so it is there to be filled`, place };
  }

  const method = module.methodHistory.find(({ side, place }) => side === "instance" && counts(module, place));
  if (method) return { message: `${name} gives it ${method.name}`, place: method.place };
  if (module.constants.length > 0) return { message: `${name} gives it the constant ${module.constants[0]}`, place };

  const mixin = module.mixins.find((found) => counts(module, found.place) && !isInertMixin(found, settings));
  if (mixin) return { message: `${name} ${mixin.kind}s ${mixin.module.name}`, place: mixin.place };

  const hook = MIXIN_HOOKS.map((hookName) => module.ownMethod(hookName, "singleton")).find(Boolean);
  if (hook) return { message: `${name} has the hook ${hook.name}`, place: hook.place };

  const macro = module.macros.find((found) => counts(module, found.place) && !isBuiltInMacro(found));
  if (macro) return { message: `${name} calls ${macro.name}, which may give it methods`, place: macro.place };

  const unknown = notFullyKnown(module);
  if (unknown) return { message: `${name} is not fully known`, place: unknown.place };

  const busy = ownDefinitions(module).find(worksAsItLoads);
  if (busy) return { message: `${name} does work as it loads, and this may be what loads it`, place: busy.place };

  const shared = module.bodyVariables.find((variable) => variable.name.startsWith("@@"));
  if (shared) return { message: `${name} shares ${shared.name} with it`, place: shared };

  if (module.methods.length === 0 && place && settings.isPublicApi(place.file.path)) {
    return { message: `${name} is an empty module in a gem, whose users may test for it or fill it`, place };
  }
  const use = ownUses(module).find((found) => mayServeAsMarker(module, found));
  return use && { message: `${name} may serve as a marker, or be filled by other code`, place: use.place };
}

/** A statement of its body, outside any method, is a call on a constant: `Rails.application.on_boot { ... }`. */
function worksAsItLoads({ declaration, whole }: Definition): boolean {
  const methods = declaration.methodHistory.flatMap(({ statement }) =>
    statement?.file === whole.file ? statement : [],
  );
  return [...textOf(whole).matchAll(/^[ \t]*(?:::)?[A-Z][\w:]*\.\w/gm)].some(({ index, 0: call }) => {
    const at = whole.start + index + call.length;
    return !methods.some(({ start, end }) => start <= at && at <= end);
  });
}

function mayServeAsMarker(module: Declaration, { kind, call, through }: Use): boolean {
  if (kind !== "call") return ["tested", "escaped", "typed", "named"].includes(kind);
  return through === "constant" && module.ownMethod(call?.name ?? "", "singleton") === undefined;
}
