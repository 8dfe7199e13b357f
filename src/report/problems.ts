import picocolors from "picocolors";
import type { Problem, ProblemKind } from "../lint/result.js";
import type { Severity } from "../project/config/options.js";
import { inlineText } from "./escape.js";
import type { ReportOptions } from "./options.js";
import { placeLabel } from "./wording.js";

const FAILURES: readonly ProblemKind[] = ["unreadable", "limit", "rule-error"];
const ABOUT_THE_RUN: readonly ProblemKind[] = ["stale-baseline", "gems-not-found"];

/** `error` where the run could not do all that was asked, `warning` for a notice that fails it, and else `info`. */
export function problemSeverity(problem: Problem): Severity {
  if (FAILURES.includes(problem.kind)) return "error";
  return problem.failing ? "warning" : "info";
}

/** The problems worth a comment on a file. A notice about the run as a whole would repeat on every pull request. */
export function fileProblems(problems: readonly Problem[]): Problem[] {
  return problems.filter(
    (problem) => problem.failing || (problem.path !== "" && !ABOUT_THE_RUN.includes(problem.kind)),
  );
}

/** One line for each problem, for standard error. */
export function formatProblems(problems: readonly Problem[], { color }: ReportOptions = { color: false }): string {
  const { bold, cyan, dim, red, yellow } = picocolors.createColors(color);
  const labels = { error: red("error"), warning: yellow("warning"), info: cyan("notice") };
  return problems
    .map((problem) => {
      const place = problem.path === "" ? "mixlint" : placeLabel(problem.path, problem.line);
      const label = labels[problemSeverity(problem)];
      return `${bold(place)}: ${label}: ${inlineText(problem.message)} ${dim(`[${problem.kind}]`)}\n`;
    })
    .join("");
}
