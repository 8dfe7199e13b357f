/** What a patch does to someone else's class, as far as that is known. */
import type { Declaration, Method } from "mixlint/rule";
import { isUnknown, ownLine } from "../unknown-ancestors.js";
import { historyOf, isInProject, isRemoval, isWritten, type WrittenMethod } from "../written-method.js";

export type PatchEffect =
  /** `replaced` is the class's own method or an inherited one. It is absent where only the patch shows that it exists. */
  | { kind: "replaces"; replaced?: Method }
  | { kind: "adds" }
  | { kind: "removes" }
  /** It adds or replaces: we cannot list the methods that the class has. */
  | { kind: "defines" };

export function effectOf(patch: WrittenMethod): PatchEffect {
  if (isRemoval(patch)) return { kind: "removes" };

  const replaced = ownersMethod(patch) ?? inheritedMethod(patch);
  // A class that we cannot list may well have its own method in front of the one that we know it to inherit.
  if (replaced) return { kind: "replaces", replaced: isListed(patch.owner) ? replaced : undefined };
  if (takesForGranted(patch)) return { kind: "replaces" };
  const isKnown = ownLine(patch.owner, patch.side).every(isListed);
  return { kind: isKnown ? "adds" : "defines" };
}

/** What the class had under that name before the project first touched it. */
function ownersMethod({ owner, name, side }: Method): Method | undefined {
  for (const method of historyOf(owner, name, side)) {
    const earlier = isInProject(method) ? method.replaces : method;
    if (earlier && !isInProject(earlier) && !isRemoval(earlier)) return earlier;
  }
  return undefined;
}

/** An ancestor's method counts even where the project has patched that too, but not where it brought the ancestor. */
function inheritedMethod({ owner, name, side }: Method): Method | undefined {
  const brought = owner.ancestors
    .flatMap(({ mixins }) => mixins)
    .flatMap(({ module, place }) => (place.file.gem ? [] : module.ancestors));
  return owner
    .findMethods(name, side)
    .filter((method) => !brought.includes(method.owner))
    .map((method) => (isInProject(method) ? ownersMethod(method) : method))
    .find(Boolean);
}

/** Aliasing or removing a method raises unless it is there. */
function takesForGranted({ owner, name, side }: Method): boolean {
  const first = owner.methodHistory.find(
    (method) => method.side === side && (method.name === name || method.aliasOf === name),
  );
  if (!isWritten(first) || first.isConditional || isInProject(first.original)) return false;
  return first.aliasOf === name || isRemoval(first);
}

/** Whether we know all the methods that its own authors gave it. */
function isListed(declaration: Declaration): boolean {
  return !isUnknown(declaration) && declaration.unknownMethods.every(({ file }) => file.gem === undefined);
}
