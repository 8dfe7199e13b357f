import type { Finding, Problem } from "../lint/result.js";
import { SEVERITIES } from "../project/config/config.js";
import type { Severity } from "../project/config/options.js";
import { problemSeverity } from "../report/problems.js";

export const ExitCode = {
  Clean: 0,
  Findings: 1,
  /** It could not do all that was asked. */
  Failure: 2,
} as const;

export function exitCodeOf(problems: readonly Problem[], failing: readonly (Finding | Problem)[] = []): number {
  if (problems.some((problem) => problemSeverity(problem) === "error")) return ExitCode.Failure;
  return failing.length > 0 ? ExitCode.Findings : ExitCode.Clean;
}

export function reaches(level: Severity): (finding: Finding) => boolean {
  return ({ severity, pending }) => !pending && SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(level);
}
