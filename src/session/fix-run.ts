/** Joins a session to src/fix, which lints and fixes in turn until the fixes settle. */
import { applyFixes, type FileChange, planFixes, type Round } from "../fix/index.js";
import type { Finding, LintResult } from "../lint/result.js";
import { type FixableFinding, present } from "./present.js";
import type { Session } from "./session.js";

export interface FixRequest {
  readonly includesUnsafe: boolean;
  /** Work the changes out, but write nothing. */
  readonly isDryRun: boolean;
  readonly signal?: AbortSignal;
}

export interface FixOutcome {
  /** Of the files as they now stand on disk. */
  readonly result: LintResult;
  readonly changes: readonly FileChange[];
  /** Paths from the working directory. */
  readonly editedBeyondScope: readonly string[];
  readonly skipped: readonly { finding: Finding; path: string; reason: string }[];
}

interface LintRound extends Round {
  readonly candidates: readonly FixableFinding[];
  readonly result: LintResult;
}

export async function runFixes(
  session: Session,
  { includesUnsafe, isDryRun, signal }: FixRequest,
): Promise<FixOutcome> {
  const { workspace, scope, loader } = session;
  const lint = async (edited: ReadonlyMap<string, Buffer>): Promise<LintRound> => {
    const analysis = await session.analyze(edited);
    const { result, fixes } = present(analysis);
    const candidates = fixes.filter(({ fix }) => includesUnsafe || fix.risks.length === 0);
    return { result, candidates, bytesOf: analysis.project.bytesOf };
  };
  const fix = isDryRun ? planFixes : applyFixes;
  const { changes, applied, skipped, first, last } = await fix({
    root: workspace.layout.root,
    store: loader.store,
    lint,
    signal,
  });
  return {
    result: isDryRun ? first.result : { ...last.result, summary: { ...last.result.summary, fixed: applied.length } },
    changes,
    editedBeyondScope: changes.filter(({ path }) => !scope.covers(path)).map(({ path }) => workspace.displayPath(path)),
    skipped: skipped.map(({ candidate, path, reason }) => ({
      finding: candidate.finding,
      path: workspace.displayPath(path),
      reason,
    })),
  };
}
