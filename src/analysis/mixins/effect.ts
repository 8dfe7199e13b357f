/** What a mix-in does for its host: nothing at all, or nothing by the methods that the host hides. */

import type { Declaration, Evidence, Method, Mixin, Use } from "../../graph/model.js";
import { INERT_MIXINS } from "../../knowledge/classes.js";
import { MIXIN_CALLBACKS } from "../../knowledge/loading.js";
import { MIXIN_HOOK_NAMES } from "../../knowledge/mixins.js";
import { SORBET } from "../../knowledge/modules.js";
import { ORIGINAL_CALLERS } from "../../knowledge/patching.js";
import { codeAt, codeOf } from "../code.js";
import { mixedMethodsOf } from "../hosts.js";
import { hasBody, isInProject, isKeptUnderAlias, type WrittenMethod } from "../methods.js";
import { counts, notFullyKnown, ownDefinitions, ownUses } from "../own-code.js";
import { byReportingOrder } from "../places.js";
import type { Settings } from "../settings.js";
import { passedBySuper, refusal } from "../signature.js";
import { whyNotWhollySeen } from "./answers.js";
import { NO_PARAMETERS, parametersOf, takesCallsOf } from "./misfit.js";
import { shapeOf } from "./shapes.js";

/** A mix-in's method that calls `super`, and so expects to wrap, with the host's own that ends the lookup. */
export interface HiddenMethod {
  readonly hidden: WrittenMethod;
  readonly hider: WrittenMethod;
}

/** The mix-ins that the project's own lines ask for. A hook's, or a Concern's `ClassMethods`, are not among them. */
export function isWrittenOut({ place, triggeredAt }: Mixin): boolean {
  return place.file.gem === undefined && !triggeredAt;
}

/** What the module gives, or may give. Absent if it surely gives nothing. The cheapest signs come first. */
export function whatItGives(module: Declaration, settings: Settings): Evidence | undefined {
  const { name, definitions, methods } = module;
  const place = definitions[0]?.place;
  if (module.origin !== "project" || module.kind !== "module") return { message: `${name} is not the project's own` };
  if (module.isAnonymous || (methods.length === 0 && definitions.every(({ form }) => form === "factory")))
    return { message: `${name} is made empty by Module.new, so it is there to be filled`, place };

  const method = module.methodHistory.find(
    ({ side, name, place }) => (side === "instance" || MIXIN_HOOK_NAMES.includes(name)) && counts(module, place),
  );
  if (method) return { message: `${name} has ${method.name}`, place: method.place };
  const shared = module.constants[0] ?? module.bodyVariables.find((each) => each.name.startsWith("@@"))?.name;
  if (shared) return { message: `${name} shares ${shared} with it`, place };

  const isInert = (call: string): boolean =>
    settings.inertMacros.includes(call) || call === SORBET.signature || INERT_MIXINS.has(call.replace(/^extend /, ""));
  const mixin = module.mixins.find(
    (each) => counts(module, each.place) && !isInert(`${each.kind} ${each.module.name}`),
  );
  if (mixin) return { message: `${name} ${mixin.kind}s ${mixin.module.name}`, place: mixin.place };
  const macro = module.macros.find(
    (each) =>
      counts(module, each.place) &&
      !isInert(each.name) &&
      module.findMethods(each.name, "singleton")[0]?.how !== "builtin",
  );
  if (macro) return { message: `${name} calls ${macro.name}, which may give it methods`, place: macro.place };

  const unknown = notFullyKnown(module);
  if (unknown) return { message: `${name} is not fully known`, place: unknown.place };
  const work = ownDefinitions(module)
    .flatMap(({ whole }) => codeAt(whole).inside("call"))
    .find(({ role, receiver }) => role === "statement" && receiver);
  if (work) return { message: `${name} does work as it loads, and this may be what loads it`, place: work };

  if (methods.length === 0 && place && settings.isPublicApi(place.file.path))
    return { message: `${name} is an empty module in a gem, whose users may test for it or fill it`, place };
  const use = ownUses(module).find((each) => mayServeAsMarker(module, each));
  return use && { message: `${name} may serve as a marker, or be filled by other code`, place: use.place };
}

function mayServeAsMarker(module: Declaration, { kind, call, through }: Use): boolean {
  if (kind !== "call") return ["tested", "escaped", "typed", "named"].includes(kind);
  return through === "constant" && module.ownMethod(call?.name ?? "", "singleton") === undefined;
}

/** Every line that mixes the module in, with the one to report at first. */
export function linesMixingIn(module: Declaration): Mixin[] {
  return module.mixedInto.filter(isWrittenOut).sort((a, b) => byReportingOrder(a.place, b.place));
}

/** To override a gem's method is ordinary use of it, so only the project's count. */
export function hiddenMethodsOf({ host, module, side, kind }: Mixin): HiddenMethod[] {
  if (kind === "prepend" || module === host) return [];
  return module.ancestors
    .flatMap((ancestor) => (ancestor.origin === "project" ? mixedMethodsOf(ancestor) : []))
    .flatMap((hidden) => {
      const hider = MIXIN_HOOK_NAMES.includes(hidden.name) ? undefined : host.ownMethod(hidden.name, side);
      if (!isInProject(hider) || !counts(host, hider.place) || hider.triggeredAt) return [];
      const found = host.findMethods(hidden.name, side);
      return found.indexOf(hider) < found.indexOf(hidden) && endsLookup(hider) && expectsToWrap(hidden)
        ? { hidden, hider }
        : [];
    });
}

function endsLookup(method: WrittenMethod): boolean {
  const { how, body, isConditional } = method;
  if (isConditional || isKeptUnderAlias(method)) return false;
  if (!hasBody(method)) return how === "attr";
  return body?.supers.length === 0 && !body.calls.some((call) => ORIGINAL_CALLERS.has(call.name));
}

/** `super if defined?(super)` is only good manners: the method works with nothing behind it. */
function expectsToWrap(method: WrittenMethod): boolean {
  if (method.how === "alias" || !method.body?.supers.length) return false;
  return !codeOf(method)
    ?.inside("super")
    .some((call) => call.enclosing("defined"));
}

/** Signs that the host hides the methods knowingly, or that we may have missed its way to them. */
export function whyHidingIsMeant(mixin: Mixin, methods: readonly HiddenMethod[]): Evidence | undefined {
  const { host, module, side } = mixin;
  const unknown = whyNotWhollySeen(host) ?? notFullyKnown(host);
  if (unknown) return unknown;

  const copy = methods.find(doesItsWork)?.hider;
  if (copy) return { message: `${copy.symbol} does all that the hidden method does`, place: copy.place };
  const override = module.ancestors
    .flatMap(mixedMethodsOf)
    .filter(({ name }) => !methods.some(({ hider }) => hider.name === name))
    .flatMap(({ name }) => host.findMethods(name, side).slice(0, 1))
    .find(({ owner, place }) => !module.ancestors.includes(owner) && counts(host, place));
  if (override)
    return {
      message: `${override.symbol} overrides ${module.name} too, so it stands behind on purpose`,
      place: override.place,
    };
  if (missingSuper(mixin, methods)) return undefined;

  const misfit = methods.find(({ hidden, hider }) => !takesCallsOf(hidden, hider) || !supersSuit(hidden, hider));
  if (misfit)
    return {
      message: `${misfit.hider.symbol} takes other arguments than ${misfit.hidden.symbol}`,
      place: misfit.hider.place,
    };
  const linker = module.findMethods(MIXIN_CALLBACKS[mixin.kind].linker, "singleton").find(isInProject);
  if (linker) return { message: `${linker.symbol} decides where the module stands`, place: linker.place };
  const dependency = module.mixins.find(
    (each) =>
      each.kind === "include" && (["gem", "unknown"].includes(each.module.origin) || hasIncludedBlock(each.module)),
  );
  return (
    dependency && {
      message: `${dependency.module.name} may have hooks that are made for include`,
      place: dependency.place,
    }
  );
}

function doesItsWork({ hidden, hider }: HiddenMethod): boolean {
  const shapesIn = (method: Method): string[] =>
    (codeOf(method)?.statements ?? [])
      .filter(({ kind }) => kind !== "super")
      .map((each) => shapeOf(each, method.owner));
  const work = shapesIn(hidden);
  return work.length > 0 && work.every((shape) => shapesIn(hider).includes(shape));
}

/** The `included` or `extended` that the mix-in sets off. */
export function hookOf({ module, kind }: Mixin): Method | undefined {
  return module.findMethods(MIXIN_CALLBACKS[kind].hook, "singleton").find(({ how }) => how !== "builtin");
}

/** A Concern's `included do`. */
export function hasIncludedBlock({ ancestors }: Declaration): boolean {
  return ancestors.some(({ macros }) => macros.some(({ name }) => name === "included"));
}

function supersSuit(caller: Method, callee: Method | undefined): boolean {
  // A builtin's parameters are taken to be none, as BasicObject's are.
  const signature = (callee && parametersOf(callee)) ?? NO_PARAMETERS;
  return (codeOf(caller)?.inside("super") ?? []).every((call) => !refusal(passedBySuper(call), signature));
}

/** The `super` that the host's `initialize` lacks, if that is all that is hidden and the chain takes the call. */
export function missingSuper({ host, side }: Mixin, methods: readonly HiddenMethod[]): string | undefined {
  const [first] = methods;
  if (!first || methods.some(({ hider }) => hider.name !== "initialize" || hider.how !== "def")) return undefined;
  const found = host.findMethods("initialize", side);
  const next = (method: Method): Method | undefined => found[found.indexOf(method) + 1];
  if (next(first.hider) !== first.hidden || !methods.every(({ hidden }) => supersSuit(hidden, next(hidden))))
    return undefined;

  const { least, requiredKeywords } = parametersOf(first.hidden) ?? NO_PARAMETERS;
  if (least + requiredKeywords.length === 0) return "super()";
  return takesCallsOf(first.hidden, first.hider) ? "super" : undefined;
}
