import { existsSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../base/user-error.js";
import { entryFor } from "../lint/baseline.js";
import { type Baseline, DamagedBaselineError, writeBaseline } from "../lint/baseline-file.js";
import type { Problem } from "../lint/result.js";
import type { Rule } from "../lint/rule-api.js";
import { BASELINE_FILE } from "../project/config/config.js";
import { analyze, staleEntries } from "./analysis.js";
import { ANY_PLUGIN, loadBaseline, predates, seenRules } from "./load-baseline.js";
import type { LintOptions } from "./options.js";
import { forDisplay, problemsOf } from "./problems.js";
import { inEachProject } from "./projects.js";
import type { Session } from "./session.js";

export interface BaselineChange {
  /** From the working directory. */
  readonly path: string;
  readonly total: number;
  readonly added: number;
  readonly removed: number;
  /** Entries that followed their findings to another file. */
  readonly moved: number;
  readonly problems: Problem[];
}

/** One change for each project in the named paths. A prune adds no entry. */
export async function recordBaseline(options: LintOptions, isPrune: boolean): Promise<BaselineChange[]> {
  const outcomes = await inEachProject({ ...options, baseline: false }, (session) => record(session, isPrune));
  const changes = outcomes.filter((change) => change !== undefined);
  if (isPrune && changes.length === 0) throw new UserError(`there is no ${BASELINE_FILE} to prune.`);
  return changes;
}

/** Entries that this run cannot judge, in other paths or of other rules, stay as they are. */
async function record(session: Session, isPrune: boolean): Promise<BaselineChange | undefined> {
  const { workspace, scope, plan } = session;
  const file = join(workspace.layout.root, BASELINE_FILE);
  const path = workspace.displayPath(BASELINE_FILE);
  const isFullRecord = !isPrune && scope.covers("");
  const old = oldBaseline(session, isFullRecord && ![...plan.off.values()].includes("flag"));
  const onlyHoldsProjects = scope.isEmpty && scope.nestedProjects.length > 0 && !existsSync(file);
  if (onlyHoldsProjects || (isPrune && !old)) return undefined;

  // Which rules are pending decides which findings cover others, so the run must see the baseline as it will be.
  const rulesAfter = (failed: ReadonlyMap<string, string>): readonly string[] | undefined =>
    old && !isFullRecord ? old.rules : rulesSeen(session, old, failed);
  const baseline = { entries: old?.entries ?? [], rules: rulesAfter(new Map()) };
  const analysis = await analyze({ ...session, baseline }, await session.loader.load());

  const stale = new Set(staleEntries(analysis));
  const kept = baseline.entries.filter((entry) => !stale.has(entry));
  const followed = kept.map((entry) => {
    const finding = analysis.baselined.get(entry);
    return finding ? entryFor(finding) : entry;
  });
  const added = isPrune ? [] : analysis.findings.filter(({ status }) => status === "reported").map(entryFor);
  const entries = [...followed, ...added];
  writeBaseline(file, path, { entries, rules: rulesAfter(analysis.ruleFailures) });

  const moved = followed.filter((entry, index) => entry.path !== kept[index]?.path).length;
  const problems = problemsOf(analysis).filter(({ kind }) => kind !== "stale-baseline");
  const counts = { total: entries.length, added: added.length, removed: stale.size, moved };
  return { path, ...counts, problems: forDisplay(problems, workspace) };
}

/** A pending rule stays so until it has had its say. A first baseline predates none of today's rules. */
function rulesSeen(
  { workspace, plan }: Session,
  old: Baseline | undefined,
  failed: ReadonlyMap<string, string>,
): string[] {
  const { rules, skipsPlugins } = workspace;
  const isSeen = (rule: Rule): boolean =>
    !old || !predates(old, rule) || (plan.off.get(rule.id) !== "flag" && !failed.has(rule.id));
  const earlier = old ? seenRules(old) : [ANY_PLUGIN];
  const carried = earlier.filter((id) => id !== ANY_PLUGIN || skipsPlugins);
  return [...new Set([...carried, ...rules.filter(isSeen).map(({ id }) => id)])];
}

function oldBaseline({ workspace }: Session, replacesAll: boolean): Baseline | undefined {
  try {
    return loadBaseline(workspace);
  } catch (error) {
    if (replacesAll && error instanceof DamagedBaselineError) return undefined;
    throw error;
  }
}
