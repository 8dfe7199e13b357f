/** What in a lookup line may have methods that we cannot see. */
import type { Declaration, Side } from "mixlint/rule";

/** Sorbet's modules bring only class-level macros. */
const SORBET = /^T::(?:Sig|Helpers|Generic)$/;

/**
 * The line without the modules that the project mixes into Object. One script's top-level `include` of a gem's
 * module would otherwise leave every class in the project unknown.
 */
export function ownLine(subject: Declaration, side: Side): Declaration[] {
  const isGlobal = ({ mixedInto }: Declaration): boolean =>
    mixedInto.length > 0 && mixedInto.every(({ host }) => host.name === "Object");
  return subject
    .lookupLine(side)
    .map(({ declaration }) => declaration)
    .filter((ancestor) => !(isUnknown(ancestor) && isGlobal(ancestor)));
}

export function unknownAncestor(subject: Declaration, side: Side): Declaration | undefined {
  return ownLine(subject, side).find(isUnknown);
}

export function isUnknown({ name, origin, isOpaque }: Declaration): boolean {
  return (isOpaque || origin === "unknown") && !SORBET.test(name);
}
