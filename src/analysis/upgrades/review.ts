/** How does each patch stand against the installed code, and against the record? */
import { structuredPatch } from "diff";
import type { Declaration, Graph } from "../../graph/model.js";
import { CORE_EXTENSIONS } from "../../knowledge/loading.js";
import type { PatchRecord, RecordedPatch } from "../../project/patch-record.js";
import { codeAt } from "../code.js";
import { isUnseen, lineOf } from "../hosts.js";
import { memo } from "../memo.js";
import { isInProject } from "../methods.js";
import { whyMayHave } from "../mixins/answers.js";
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

export function reviewPatchesOn(target: Declaration, graph: Graph, record?: PatchRecord): PatchReview[] {
  const patches = patchesOn(target, graph);
  const recordOf = (symbol: string): RecordedPatch | undefined =>
    record && (record.get(symbol) ?? byWrittenName(record).get(symbol));
  if (patches.length > 0 || !record) return patches.map((patch) => review(patch, graph, recordOf(patch.symbol)));

  // When a gem drops a class, a reopening quietly makes a new one. Only the record tells that it was a patch.
  if (target.origin !== "project" || target.definitions.some(({ place }) => place.file.gem)) return [];
  return target.methods.filter(isInProject).flatMap((method) => {
    const { name, side, symbol, isGuarded } = method;
    const recorded = recordOf(symbol);
    if (!recorded?.gem) return [];
    const effect = recorded.original ? "replaces" : "adds";
    const unknowns = { others: [], needsOriginal: false, isTargetKnown: false };
    return orphaned(
      { target, name, side, symbol, method, how: "reopen", effect, isGuarded, ...unknowns },
      graph,
      recorded,
    );
  });
}

const byWrittenName = memo(
  (record: PatchRecord) => new Map(Array.from(record.values(), (entry) => [entry.writtenAs, entry])),
);

/** It is locked, and its source was not found. */
export function isMissing(gem: string | undefined, graph: Graph): boolean {
  return gem !== undefined && graph.gemVersion(gem) !== undefined && !graph.hasSourceOf(gem);
}

function orphaned(patch: Patch, graph: Graph, recorded: RecordedPatch): PatchReview {
  const { gem, original } = recorded;
  if (isMissing(gem, graph)) return { patch, status: "unknown", gem, recorded };
  return { patch, status: "gone", gem, recorded, diff: diffOf(original?.source ?? [patch.target.name], []) };
}

function review(patch: Patch, graph: Graph, recorded: RecordedPatch | undefined): PatchReview {
  const { symbol, target, original } = patch;
  if (recorded?.gem && isUnseen(target)) return orphaned(patch, graph, recorded);
  if (recorded && !recorded.original && original?.how === "builtin" && target.origin !== "gem") {
    return { patch, status: "changed", recorded, diff: [`+${original.symbol}, built into Ruby`] };
  }
  const gem = original?.place?.file.gem ?? recorded?.gem ?? target.gem;
  if (!original?.place && lacksSource(patch, graph, recorded)) return { patch, status: "unknown", gem, recorded };

  const [path, source] = [original?.place?.file.path, original && sourceLinesOf(original)];
  const version = gem && graph.gemVersion(gem);
  const present = {
    symbol,
    writtenAs: otherNameOf(patch),
    gem,
    version,
    original: path && source ? { path, source } : null,
  };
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

/** For a patch with no written original in sight. */
function lacksSource(
  { target, original, side, needsOriginal }: Patch,
  graph: Graph,
  recorded?: RecordedPatch,
): boolean {
  if (recorded?.original) return isMissing(recorded.gem, graph);
  // Under a gem's class, a builtin only shows that the gem has no such method.
  if (target.origin !== "gem" && (original || isMissing(CORE_EXTENSIONS.gem, graph))) return true;
  return isUnseen(target) || (needsOriginal && lineOf(target, side).some(isUnseen));
}

/** `class Rack::File` reopens `Rack::Files` only for as long as the gem keeps that second name. */
function otherNameOf({ target, symbol, method: { owner, definition } }: Patch): string | undefined {
  const written = owner === target && definition ? codeAt(definition.place, "constant")?.name : undefined;
  if (!written || written.split("::").at(-1) === target.shortName) return undefined;
  const outer = written.startsWith("::") ? undefined : definition?.enclosing?.declaration.name;
  return [outer, written.replace(/^::/, "")].filter(Boolean).join("::") + symbol.slice(target.name.length);
}

function diffOf(before: readonly string[], after: readonly string[]): string[] {
  const textOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");
  const { hunks } = structuredPatch("", "", textOf(before), textOf(after), "", "", { context: 3 });
  return hunks.flatMap(({ lines }, index) => (index > 0 ? ["@@", ...lines] : lines));
}
