/** All that a run has to say besides its findings. */

import { compareText } from "../base/paths.js";
import type { SourceUnit } from "../facts/source-unit.js";
import { linesOf } from "../lint/line-index.js";
import type { Problem } from "../lint/result.js";
import { type Analysis, staleEntries } from "./analysis.js";
import type { Gap } from "./project.js";
import type { Workspace } from "./workspace.js";

const CONFLICT_MARKER = /^<{7} /m;
const GEMS_NAMED = 3;

/** Paths are from the root, and empty for a problem of the whole run. */
export function problemsOf(analysis: Analysis): Problem[] {
  const { project, scope, linted, ruleFailures } = analysis;
  return [
    ...project.gaps.filter(({ path }) => scope.reportsOn(path)).map(gapProblem),
    ...linted.flatMap(partialParse),
    ...[...ruleFailures].map(([id, cause]) => ruleError(`the rule ${id} failed: ${cause}`)),
    ...suppressionProblems(analysis),
    ...staleEntries(analysis).map(({ path, rule, symbol }): Problem => {
      const message = `the baseline lists ${rule} for ${symbol}, which is gone: run "mixlint baseline --prune"`;
      return { path, kind: "stale-baseline", message };
    }),
    // It would repeat on every commit.
    ...(scope.isFileByFile && !scope.coversGems ? [] : missingGems(project.missingGems)),
  ];
}

export function gapProblem({ path, kind, message, isFolder }: Gap): Problem {
  return { path: path || ".", kind, message: `this ${isFolder ? "folder" : "file"} was left out: ${message}` };
}

export function ruleError(message: string): Problem {
  return { path: "", kind: "rule-error", message };
}

/** Sorted, and with paths from the working directory. */
export function forDisplay(problems: readonly Problem[], workspace: Workspace): Problem[] {
  return problems
    .map((problem) => ({ ...problem, path: problem.path && workspace.displayPath(problem.path) }))
    .sort((a, b) => compareText(a.path, b.path) || (a.line ?? 0) - (b.line ?? 0) || compareText(a.message, b.message));
}

export function partialParse(unit: SourceUnit): Problem[] {
  const { misread } = unit.facts.outline;
  if (!misread) return [];
  const { cause, at = misread.start } = misreadCause(unit.text);
  const message = `${cause}, so the file was read only in part and gets no fixes`;
  return [{ path: unit.path, line: linesOf(unit).lineAt(at), kind: "partial-parse", message }];
}

function misreadCause(text: string): { cause: string; at?: number } {
  const conflict = text.search(CONFLICT_MARKER);
  if (conflict !== -1) return { cause: "this is a merge conflict marker", at: conflict };
  if (text.includes("\r") && !text.includes("\n"))
    return { cause: "its lines end in CR alone, which Ruby takes for a space" };
  return { cause: "the parser could not follow the code here" };
}

function suppressionProblems({ suppressions, plan, project, ruleFailures, workspace }: Analysis): Problem[] {
  const finished = new Set(plan.active.map(({ rule }) => rule.id).filter((id) => !ruleFailures.has(id)));
  const isFullRun = ruleFailures.size === 0 && !workspace.skipsPlugins && ![...plan.off.values()].includes("flag");
  return [...suppressions].flatMap(([path, comments]) => {
    if (!comments) return [];
    const isWhole = !project.units.get(path)?.facts.outline.misread;
    const canJudge = (id: string): boolean => isWhole && (id === "all" ? isFullRun : finished.has(id));
    return comments.problems(canJudge).map((problem) => ({ path, ...problem }));
  });
}

export function missingGems(gems: readonly string[]): Problem[] {
  if (gems.length === 0) return [];
  const more = gems.length > GEMS_NAMED ? ` and ${gems.length - GEMS_NAMED} more` : "";
  const names = gems.slice(0, GEMS_NAMED).join(", ") + more;
  const message =
    `no source was found for the locked ${gems.length === 1 ? "gem" : "gems"} ${names}, ` +
    'so some monkey patches may be missed: run "bundle install", or set gemPaths in .mixlint.yml';
  return [{ path: "", kind: "gems-not-found", message }];
}
