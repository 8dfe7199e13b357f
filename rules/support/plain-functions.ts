/** Class-level calls and mix-ins whose code is in sight, and would do the same in a module. */
import type { Declaration, Method, Settings } from "mixlint/rule";
import { CLASS_ONLY_METHODS } from "./class-needs.js";
import { isBuiltInMacro, MIXIN_HOOKS } from "./inert-macros.js";
import { isInProject, isOnSelf } from "./written-method.js";

const REFLECTS =
  /^(?:define_method|(?:class|module|instance)_(?:eval|exec)|(?:public_|__)?send_*|include|prepend|attr_\w+)$/;
const CALLED_BY_RUBY = [...MIXIN_HOOKS, "inherited", "method_missing"];

/** The settings, with the class's own plain class methods and plain `extend`s counted as inert. */
export function withPlainFunctionsInert(klass: Declaration, settings: Settings): Settings {
  const calls = klass.macros.map(({ name }) => name).filter((name) => isPlain(klass.ownMethod(name, "singleton")));
  const extensions = klass.mixins
    .filter(({ kind, module }) => kind === "extend" && module.ancestors.every(holdsPlainFunctions))
    .map(({ module }) => `extend ${module.name}`);
  return { ...settings, inertMacros: [...settings.inertMacros, ...calls, ...extensions] };
}

function holdsPlainFunctions({ origin, ancestry, unknownMethods, macros, methods }: Declaration): boolean {
  const isInSight = origin === "project" && ancestry === "complete" && unknownMethods.length === 0;
  return isInSight && methods.length > 0 && macros.every(isBuiltInMacro) && methods.every(isPlain);
}

function isPlain(method: Method | undefined): boolean {
  if (!isInProject(method) || method.how !== "def" || CALLED_BY_RUBY.includes(method.name)) return false;
  const { calls = [], selfUses = [], supers = [] } = method.body ?? {};
  const needsClass = calls.some(
    (call) => isOnSelf(call) && (CLASS_ONLY_METHODS.has(call.name) || REFLECTS.test(call.name)),
  );
  return !needsClass && selfUses.length === 0 && supers.length === 0;
}
