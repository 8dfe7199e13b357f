/**
 * Tells whether an edit can have changed the graph. Most edits cannot: they change the bodies of methods, comments
 * or layout, or methods that loading had no need to look at. They only move the places that the graph holds.
 */
import type { LoadTimeFacts, MembersStep } from "../facts/facts.js";

/** Turns an offset in a file as it was into one in the file as it is. */
export type Shift = (offset: number) => number;

export interface Dependence {
  /** The runs of members that building the graph read. */
  readonly runsRead: readonly number[];
  /** A call in any other run makes no difference, unless it has one of these names. */
  readonly macroNames: ReadonlySet<string>;
}

type Bag = Record<string, unknown>;

const OFFSETS = new Set(["start", "end", "nameStart"]);

/** Gives nothing unless all that building the graph read is the same, and in the same order, but for its offsets. */
export function shiftBetween(before: LoadTimeFacts, after: LoadTimeFacts, dependence: Dependence): Shift | undefined {
  const { runsRead, macroNames } = dependence;
  const moves = new Map<number, number>();
  const macrosIn = ({ calls = [] }: MembersStep): string[] => calls.filter((name) => macroNames.has(name));

  const isSameField = (key: string, old: unknown, now: unknown): boolean => {
    if (!OFFSETS.has(key)) return isUnread(key, old) || isSame(old, now);
    const known = moves.get(old as number) ?? now;
    moves.set(old as number, now as number);
    return known === now;
  };
  const isSame = (old: unknown, now: unknown): boolean => {
    if (typeof old !== "object" || typeof now !== "object") return old === now;
    const [a, b] = [old as Bag, now as Bag];
    if (a.op === "members" && b.op === "members") {
      return a.run === b.run && isSame(macrosIn(old as MembersStep), macrosIn(now as MembersStep));
    }
    // The top level's own span is no place in the graph.
    if (a.form === "top" && b.form === "top") return isSame(a.steps, b.steps);
    return Object.keys({ ...a, ...b }).every((key) => isSameField(key, a[key], b[key]));
  };

  const isSameShape =
    isSame(before.outline, after.outline) && runsRead.every((run) => isSame(before.members[run], after.members[run]));
  return isSameShape
    ? inOrder(
        [...moves].sort(([a], [b]) => a - b),
        moves,
      )
    : undefined;
}

/** Building the graph reads neither a comment nor the index of a method's body. */
function isUnread(key: string, value: unknown): boolean {
  return key === "directives" || (key === "body" && typeof value === "number");
}

function inOrder(sorted: readonly [from: number, to: number][], moves: ReadonlyMap<number, number>): Shift | undefined {
  if (sorted.some(([, to], index) => to <= (sorted[index - 1]?.[1] ?? -1))) return undefined;
  // An offset that the facts do not hold lies within a token, such as at the end of a macro's name.
  const withinToken: Shift = (offset) => {
    const [from, to] = sorted.findLast(([from]) => from <= offset) ?? [0, 0];
    return to + offset - from;
  };
  return (offset) => moves.get(offset) ?? withinToken(offset);
}
