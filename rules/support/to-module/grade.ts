/** Turns a rewrite and what speaks against it into a fix that is safe, unsafe, or not offered. */
import type { Fix, Place } from "mixlint/rule";
import { locationOf } from "../source-text.js";
import type { Rewrite } from "./rewrite.js";

export interface Hazard {
  reason: string;
  place?: Place;
  /** The program would surely break, so not even an unsafe fix is offered. */
  isFatal?: boolean;
}

export function gradeFix(rewrite: Rewrite, hazards: Iterable<Hazard>): Fix | undefined {
  if (rewrite.obstacle) return undefined;
  const edits = rewrite.edits();

  let first: Hazard | undefined;
  for (const hazard of hazards) {
    if (hazard.isFatal) return undefined;
    first ??= hazard;
  }
  if (!first) return { edits };
  return { edits, unsafeBecause: first.place ? `${first.reason} (${locationOf(first.place)})` : first.reason };
}
