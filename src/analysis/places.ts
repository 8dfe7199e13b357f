/** Where things stand. */

import { contains, type Span } from "../base/span.js";
import type { Method, Place, SourceFile } from "../graph/model.js";

/** False where either is absent. */
export function holds(outer: Place | undefined, inner: Place | undefined): boolean {
  return outer !== undefined && outer.file === inner?.file && contains(outer, inner);
}

export function placeIn(file: SourceFile, { start, end }: Span): Place {
  return { file, start, end };
}

/** Where a part of a method's `body` stands. */
export function placeInBody({ place }: Method, { start, end }: Span): Place | undefined {
  return place && { file: place.file, start, end };
}

/** Where a class asks for a method or mix-in: its own line, or the one that sets off a hook or macro. */
export function siteOf(change: { readonly statement: Place; readonly triggeredAt?: Place }): Place {
  return change.triggeredAt ?? change.statement;
}

/** One cause is reported at its first place. A finding in a test or an excluded file is not shown, so those come last. */
export function byReportingOrder(a: Place, b: Place): number {
  const rank = ({ file }: Place): number => (file.isExcluded ? 2 : Number(file.isTest));
  const byPath = Number(a.file.path > b.file.path) - Number(a.file.path < b.file.path);
  return rank(a) - rank(b) || byPath || a.start - b.start;
}
