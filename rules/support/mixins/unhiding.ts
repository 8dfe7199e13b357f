/** How a hidden method can be made to run: by `prepend`, or by a `super` in the host's `initialize`. */
import type { Declaration, Evidence, Method, Mixin } from "mixlint/rule";
import { isInProject } from "../written-method.js";
import { supersSuit, takesCallsOf, takesNoArguments } from "./arity.js";
import type { HiddenMethod } from "./hidden-methods.js";

/** Why the host would break with the module in front of it. */
export function whyNotPrepend(mixin: Mixin, methods: readonly HiddenMethod[]): Evidence | undefined {
  const misfit = methods.find(({ hidden, hider }) => !takesCallsOf(hidden, hider) || !supersSuit(hidden, hider));
  if (misfit) {
    const { hidden, hider } = misfit;
    return { message: `${hider.symbol} takes other arguments than ${hidden.symbol}`, place: hider.place };
  }
  const dependency = mixin.module.mixins.find(({ kind, module }) => kind === "include" && mayHaveHooks(module));
  if (dependency)
    return { message: `prepend may skip the hooks of ${dependency.module.name}`, place: dependency.place };
  const hook = hookOf(mixin, mixin.kind === "extend" ? "extend_object" : "append_features");
  return hook && { message: `prepend would skip ${hook.symbol}`, place: hook.place };
}

/** The `included` or `extended` that runs now, and would not on `prepend`. */
export function skippedHook(mixin: Mixin): Method | undefined {
  return hookOf(mixin, mixin.kind === "extend" ? "extended" : "included");
}

/** A Concern's `included do`. */
export function hasIncludedBlock({ module }: Mixin): boolean {
  return module.ancestors.some(({ macros }) => macros.some(({ name }) => name === "included"));
}

/** The `super` that the host's `initialize` lacks, if that is all that is hidden and the chain takes the call. */
export function missingSuper({ host, side }: Mixin, methods: readonly HiddenMethod[]): string | undefined {
  const [first] = methods;
  if (!first || methods.some(({ hider }) => hider.name !== "initialize" || hider.how !== "def")) return undefined;

  const found = host.findMethods("initialize", side);
  const chain = found.slice(found.indexOf(first.hider) + 1);
  const isUnbroken = methods.every(({ hidden }) => {
    const next = chain[chain.indexOf(hidden) + 1];
    // A builtin's parameters are not known, and are taken to be none, as BasicObject's are.
    return next ? supersSuit(hidden, next) : takesNoArguments(hidden);
  });
  if (!isUnbroken || chain[0] !== first.hidden) return undefined;
  if (takesNoArguments(first.hidden)) return "super()";
  return takesCallsOf(first.hidden, first.hider) ? "super" : undefined;
}

/** A Concern hands its own mix-ins on to the host, and they are then prepended too. */
function mayHaveHooks({ origin, macros }: Declaration): boolean {
  return origin === "gem" || origin === "unknown" || macros.some(({ name }) => name === "included");
}

function hookOf({ module }: Mixin, name: string): Method | undefined {
  return module.findMethods(name, "singleton").find(isInProject);
}
