/** How does each patch stand against the installed code, and against the record? */
import { structuredPatch } from "diff";
import type { Declaration, Graph } from "../../graph/model.js";
import { CORE_EXTENSIONS } from "../../knowledge/loading.js";
import type { PatchRecord, RecordedPatch } from "../../project/patch-record.js";
import { whyMayHave } from "../mixins/answers.js";
import { isInProject, isUnseen, lineOf, symbolOf } from "../patches/history.js";
import { type Patch, patchesOn } from "../patches/patches.js";
import { isSameSource, sourceLinesOf } from "./original-source.js";

export type PatchStatus = "ok" | "unrecorded" | "changed" | "gone" | "unknown";

export interface PatchReview {
  readonly patch: Patch;
  readonly status: PatchStatus;
  /** The gem whose code it changes. */
  readonly gem?: string;
  readonly recorded?: RecordedPatch;
  /** What a record would say now. Absent where the source is missing, or the class is the gem's no longer. */
  readonly present?: RecordedPatch;
  /** From the recorded original to the present one, where they differ. Lines start with `-`, `+`, a space or `@@`. */
  readonly diff?: readonly string[];
}

export function reviewPatchesOn(target: Declaration, graph: Graph, record: PatchRecord | undefined): PatchReview[] {
  const patches = patchesOn(target, graph);
  const reviews = patches.map((patch) => review(patch, graph, record?.get(patch.symbol)));
  return record && patches.length === 0 ? orphansOn(target, graph, record) : reviews;
}

function review(patch: Patch, graph: Graph, recorded: RecordedPatch | undefined): PatchReview {
  const { symbol, target, original } = patch;
  const gem = original?.place?.file.gem ?? recorded?.gem ?? target.gem;
  if (recorded && !recorded.original && original?.how === "builtin" && target.origin !== "gem") {
    return { patch, status: "changed", recorded, diff: [`+${original.symbol}, built into Ruby`] };
  }
  if (lacksSource(patch, graph, gem, recorded)) return { patch, status: "unknown", gem, recorded };

  const [path, source] = [original?.place?.file.path, original && sourceLinesOf(original)];
  const version = gem && graph.gemVersion(gem);
  const present = { symbol, gem, version, original: path && source ? { path, source } : null };
  const [before = [], after = []] = [recorded?.original?.source, source];
  const known = { patch, gem, recorded, present };
  if (recorded && !isSameSource(before, after)) {
    return { ...known, status: source ? "changed" : "gone", diff: diffOf(before, after) };
  }
  if (patch.needsOriginal && !original) {
    return { ...known, status: whyMayHave(graph, target, patch.side, patch.name) ? "unknown" : "gone" };
  }
  return { ...known, status: recorded ? "ok" : "unrecorded" };
}

function lacksSource(
  patch: Patch,
  graph: Graph,
  gem: string | undefined,
  recorded: RecordedPatch | undefined,
): boolean {
  const { target, original, side } = patch;
  if (original?.place) return false;
  // Under a gem's class, a builtin only shows that the gem has no such method.
  if (original && target.origin !== "gem" && !recorded?.original) return true;
  if (target.origin !== "gem" && isMissing(CORE_EXTENSIONS.gem, graph)) return true;
  if (gem && recorded?.original) return isMissing(gem, graph);
  return lineOf(target, side).some(isUnseen) && (isUnseen(target) || patch.needsOriginal);
}

/** It is locked, and its source was not found. */
export function isMissing(gem: string, graph: Graph): boolean {
  return graph.gemVersion(gem) !== undefined && !graph.hasSourceOf(gem);
}

/** When a gem drops a class, the project's reopening quietly makes a new one. Only the record tells that it was a patch. */
function orphansOn(target: Declaration, graph: Graph, record: PatchRecord): PatchReview[] {
  if (target.origin !== "project" || target.definitions.some(({ place }) => place.file.gem)) return [];
  return target.methods.filter(isInProject).flatMap((method): PatchReview[] => {
    const { name, side } = method;
    const symbol = symbolOf(target, name, side);
    const recorded = record.get(symbol);
    if (!recorded?.gem) return [];
    const effect = recorded.original ? "replaces" : "adds";
    const unknowns = { others: [], needsOriginal: false, isTargetKnown: false, isGuarded: method.isGuarded };
    const patch: Patch = { target, name, side, symbol, method, how: "reopen", effect, ...unknowns };
    const { gem, original } = recorded;
    if (isMissing(gem, graph)) return [{ patch, status: "unknown", gem, recorded }];
    return [{ patch, status: "gone", gem, recorded, diff: diffOf(original?.source ?? [], []) }];
  });
}

function diffOf(before: readonly string[], after: readonly string[]): string[] {
  const textOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");
  const { hunks } = structuredPatch("", "", textOf(before), textOf(after), "", "", { context: 3 });
  return hunks.flatMap(({ lines }, index) => (index > 0 ? ["@@", ...lines] : lines));
}
