/** A mix-in's methods that call `super`, and so expect to wrap, but that the host's own methods hide. */
import type { Method, Mixin } from "mixlint/rule";
import { counts } from "../own-code.js";
import { textOf } from "../source-text.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import { MIXIN_HOOKS } from "./empty-mixin.js";

export interface HiddenMethod {
  readonly hidden: WrittenMethod;
  readonly hider: WrittenMethod;
}

export function hiddenMethods({ host, module, side, kind }: Mixin): HiddenMethod[] {
  if (kind === "prepend" || module === host) return [];
  // To override a gem's default is ordinary use of it, and no reason to prepend the gem's module.
  const methods = module.ancestors.flatMap((ancestor) => ancestor.methods).filter(isInProject);
  return methods.flatMap((hidden) => {
    const hider =
      hidden.side === "instance" && !MIXIN_HOOKS.includes(hidden.name) ? host.ownMethod(hidden.name, side) : undefined;
    if (!isInProject(hider) || !counts(host, hider.place) || hider.triggeredAt) return [];

    const found = host.findMethods(hidden.name, side);
    if (found.indexOf(hidden) < found.indexOf(hider) || isKeptUnderAnotherName(hider)) return [];
    return endsLookup(hider) && expectsToWrap(hidden) ? [{ hidden, hider }] : [];
  });
}

/** Another method that stands ahead of the module's, and that `prepend` would put behind it. */
export function otherOverride({ host, module, side }: Mixin, hidden: readonly HiddenMethod[]): Method | undefined {
  return module.ancestors
    .flatMap(({ methods }) => methods)
    .filter((method) => method.side === "instance" && !hidden.some(({ hider }) => hider.name === method.name))
    .flatMap(({ name }) => host.findMethods(name, side).slice(0, 1))
    .find(({ owner, place }) => !module.ancestors.includes(owner) && counts(host, place));
}

function endsLookup({ how, body, isConditional }: WrittenMethod): boolean {
  if (isConditional) return false;
  if (how === "attr") return true;
  if (!body || (how !== "def" && how !== "define_method") || body.supers.length > 0) return false;
  return !body.calls.some(({ name }) => /^(?:bind|bind_call|super_method)$/.test(name));
}

/** `super if defined?(super)` is only good manners: the method works with nothing behind it. */
function expectsToWrap({ how, body, statement }: WrittenMethod): boolean {
  return how !== "alias" && (body?.supers.length ?? 0) > 0 && !/defined\?[ (]*super\b/.test(textOf(statement));
}

function isKeptUnderAnotherName({ owner, name, side }: WrittenMethod): boolean {
  return (
    owner.methodHistory.some(
      (method) => method.aliasOf === name && method.side === side && method.original?.owner !== owner,
    ) || owner.savedMethods.some((saved) => saved.name === name)
  );
}
