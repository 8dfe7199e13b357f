/** What the owner of a class had put under the name that a patch takes. */
import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Method } from "../../graph/model.js";
import { isUnseen } from "../hosts.js";
import { historyOf, isInProject, isRemoval } from "../methods.js";

export function callsSuper({ how, body }: Method): boolean {
  return how !== "alias" && Boolean(body?.supers.length);
}

/** What the class had under that name before the project first touched it, or was given by its owner afterwards. */
export function ownersMethod({ owner, name, side }: Method): Method | undefined {
  return historyOf(owner, name, side)
    .map((method) => (isInProject(method) ? method.replaces : method))
    .findLast((method) => method !== undefined && !isInProject(method) && !isRemoval(method));
}

/** An ancestor's method counts even where the project has patched that too, but not where it brought the ancestor. */
export function firstByOwner(target: Declaration, line: readonly Method[]): Method | undefined {
  const mixins = target.ancestors.flatMap(({ mixins }) => mixins).filter(({ place }) => !place.file.gem);
  const brought = new Set(mixins.flatMap(({ module }) => module.ancestors));
  return line
    .filter(({ owner }) => !brought.has(owner))
    .map((method) => (isInProject(method) ? ownersMethod(method) : method))
    .find((method) => method !== undefined && method.how !== "visibility");
}

/** Aliasing or removing a method raises unless it is there. */
export function takesForGranted({ owner, name, side }: Method): boolean {
  const first = owner.methodHistory
    .filter(isInProject)
    .find((method) => method.side === side && (method.name === name || method.aliasOf === name));
  if (!first || first.isConditional || isInProject(first.original)) return false;
  return first.aliasOf === name || isRemoval(first);
}

/** Whether we know all the methods that its own authors gave it. */
export function isListed(declaration: Declaration): boolean {
  return !isUnseen(declaration) && declaration.unknownMethods.every(({ file }) => file.gem === undefined);
}

/** Whether a `super` with these methods behind it depends on the owner, and not on the project or a module's host. */
export function reachesOwner(target: Declaration, side: Side, behind: readonly Method[]): boolean {
  if (firstByOwner(target, behind)) return true;
  return behind.length === 0 && (target.kind !== "module" || side === "singleton");
}
