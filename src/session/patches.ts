/** Lists a project's patches, and records what stands under them. */
import { join } from "node:path";
import { prepareSyntax } from "../analysis/syntax-source.js";
import { isMissing, type PatchReview } from "../analysis/upgrades/review.js";
import type { Graph } from "../graph/model.js";
import { type PatchEntry, patchEntries, reviewAllPatches } from "../inspect/patches.js";
import type { Problem } from "../lint/result.js";
import { PATCH_RECORD_FILE, type PatchRecord, readPatchRecord, writePatchRecord } from "../project/patch-record.js";
import { forDisplay, gapProblem, missingGems } from "./problems.js";
import type { Session } from "./session.js";

export interface Recording {
  /** From the working directory. */
  readonly path: string;
  readonly total: number;
  /** Patches whose original has no source here. */
  readonly unknown: number;
}

/** Those that stand in the named paths. */
export async function listPatches(session: Session): Promise<PatchEntry[]> {
  const { graph, reviews } = await review(session);
  return patchEntries(
    reviews.filter((each) => isNamed(each, session)),
    graph,
    session.workspace.displayPath,
  );
}

/** Entries that this run cannot judge, of other paths or of a gem whose source is missing, stay as they are. */
export async function recordPatches(session: Session): Promise<Recording | undefined> {
  const { graph, reviews, record, file, path, isWhole } = await review(session);
  const named = reviews.filter((each) => isNamed(each, session));
  if (named.length === 0 && !record && session.scope.nestedProjects.length > 0) return undefined;

  const entries = new Map(record);
  const reviewed = new Set(reviews.map(({ patch }) => patch.symbol));
  for (const { symbol, gem } of entries.values()) {
    if (isWhole && !isMissing(gem, graph) && !reviewed.has(symbol)) entries.delete(symbol);
  }
  for (const { patch, present, status } of named) {
    if (present) entries.set(patch.symbol, present);
    else if (status !== "unknown") entries.delete(patch.symbol);
  }
  writePatchRecord(file, path, entries);
  return {
    path,
    total: entries.size,
    unknown: named.filter(({ present, status }) => !present && status === "unknown").length,
  };
}

/** Files that the list lacks, and gems that it cannot look into. */
export async function patchProblems({ loader, scope, workspace }: Session): Promise<Problem[]> {
  const project = await loader.load();
  const gaps = project.gaps.filter(({ path }) => scope.reportsOn(path));
  return forDisplay([...gaps.map(gapProblem), ...missingGems(project.missingGems)], workspace);
}

interface Reviewed {
  readonly graph: Graph;
  readonly reviews: readonly PatchReview[];
  readonly record: PatchRecord | undefined;
  readonly file: string;
  readonly path: string;
  /** Every patch has been met. */
  readonly isWhole: boolean;
}

async function review({ workspace, loader, scope }: Session): Promise<Reviewed> {
  const [file, path] = [join(workspace.layout.root, PATCH_RECORD_FILE), workspace.displayPath(PATCH_RECORD_FILE)];
  const record = readPatchRecord(file, path);
  if (record) await prepareSyntax();
  const { graph, gaps } = await loader.load();
  const isWhole = scope.covers("") && gaps.length + scope.absent.length === 0;
  return { graph, reviews: reviewAllPatches(graph, record), record, file, path, isWhole };
}

function isNamed({ patch: { method, mixin } }: PatchReview, { scope }: Session): boolean {
  return [method.place, mixin?.statement].some((place) => place && scope.reportsOn(place.file.path));
}
