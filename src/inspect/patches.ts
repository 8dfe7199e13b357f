/** Every patch of the project's, as data. It is also the JSON of `mixlint patches`. */
import { type PatchReview, type PatchStatus, reviewPatchesOn } from "../analysis/upgrades/index.js";
import { compareText } from "../base/paths.js";
import type { Graph, Origin } from "../graph/model.js";
import type { PatchRecord } from "../project/patch-record.js";
import { type Location, locate, qualifiedPath, type ShowPath } from "./location.js";

export interface PatchEntry {
  symbol: string;
  by: string;
  how: PatchReview["patch"]["how"];
  effect: PatchReview["patch"]["effect"];
  path: string;
  line: number;
  owner: { origin: Origin; gem?: string; version?: string };
  /** It has a `gem` only where that is not the owner's. */
  original: Location | null;
  status: PatchStatus;
  /** From the recorded original to the present one. */
  diff?: string;
}

export function reviewAllPatches(graph: Graph, record: PatchRecord | undefined): PatchReview[] {
  return graph.declarations.flatMap((target) => reviewPatchesOn(target, graph, record));
}

/** By owner, then by symbol. */
export function patchEntries(reviews: readonly PatchReview[], graph: Graph, showPath: ShowPath): PatchEntry[] {
  return reviews
    .map((review) => entryOf(review, graph, showPath))
    .sort(
      (a, b) => compareText(ownerLabel(a), ownerLabel(b)) || compareText(a.symbol, b.symbol) || compareText(a.by, b.by),
    );
}

function entryOf(review: PatchReview, graph: Graph, showPath: ShowPath): PatchEntry {
  const { symbol, method, how, effect, target, original } = review.patch;
  const isRubys = target.origin === "core" || target.origin === "stdlib";
  const gem = isRubys ? undefined : (target.gem ?? review.gem);
  const place = original?.place && locate(original.place, showPath);
  return {
    symbol,
    by: method.symbol,
    how,
    effect,
    ...locate(method.place, showPath),
    owner: gem ? { origin: "gem", gem, version: graph.gemVersion(gem) } : { origin: target.origin },
    original: place ? { ...place, gem: place.gem === gem ? undefined : place.gem } : null,
    status: review.status,
    diff: review.diff?.join("\n"),
  };
}

export function ownerLabel({ owner: { origin, gem, version } }: PatchEntry): string {
  if (gem) return version ? `${gem} ${version}` : gem;
  if (origin === "core") return "Ruby's core";
  return origin === "stdlib" ? "Ruby's standard library" : "unknown owner";
}

export function originalLabel({ original }: PatchEntry): string | undefined {
  return original ? `${qualifiedPath(original)}:${original.line}` : undefined;
}
