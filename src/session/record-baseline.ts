import { existsSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../base/user-error.js";
import { BaselineMatcher, entryFor } from "../lint/baseline.js";
import {
  BASELINE_FILE,
  type BaselineEntry,
  DamagedBaselineError,
  readBaseline,
  writeBaseline,
} from "../lint/baseline-file.js";
import type { Problem } from "../lint/result.js";
import { baselineJudge } from "./analysis.js";
import type { LintOptions } from "./options.js";
import { forDisplay, problemsOf } from "./problems.js";
import { withSession } from "./session.js";

export interface BaselineChange {
  /** From the working directory. */
  readonly path: string;
  readonly total: number;
  readonly added: number;
  readonly removed: number;
  readonly problems: Problem[];
}

/** Entries that this run cannot judge, in other paths or of other rules, stay as they are. A prune adds none. */
export function recordBaseline(options: LintOptions, isPrune: boolean): Promise<BaselineChange> {
  return withSession({ ...options, baseline: false }, async (session) => {
    const { workspace } = session;
    const file = join(workspace.layout.root, BASELINE_FILE);
    const path = workspace.displayPath(BASELINE_FILE);
    if (isPrune && !existsSync(file)) throw new UserError(`there is no ${path} to prune.`);
    const isNarrowed = !session.scope.covers("") || options.only !== undefined || options.except !== undefined;
    const old = readOldBaseline(file, path, !isPrune && !isNarrowed);

    const analysis = await session.analyze();
    const matcher = new BaselineMatcher(old);
    const fresh = analysis.findings.filter((finding) => finding.status === "reported" && !matcher.claim(finding));
    const stale = new Set(matcher.unclaimed.filter(baselineJudge(analysis)));
    const added = isPrune ? [] : fresh.map(entryFor);
    const entries = [...old.filter((entry) => !stale.has(entry)), ...added];
    writeBaseline(file, path, entries);

    const problems = forDisplay(problemsOf(analysis), workspace);
    return { path, total: entries.length, added: added.length, removed: stale.size, problems };
  });
}

function readOldBaseline(file: string, name: string, replacesAll: boolean): BaselineEntry[] {
  try {
    return readBaseline(file, name);
  } catch (error) {
    if (replacesAll && error instanceof DamagedBaselineError) return [];
    throw error;
  }
}
