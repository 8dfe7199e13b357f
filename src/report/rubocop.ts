/** RuboCop's JSON, for the bots and editors that read it. */
import type { Finding, LintResult, Location, Problem } from "../lint/result.js";
import { sourceText } from "./columns.js";
import { jsonText, markdownCell, markdownText } from "./escape.js";
import { fileProblems, problemSeverity } from "./problems.js";
import { tool } from "./tool.js";
import { oneLine } from "./wording.js";

/** Danger puts a message in a cell of a Markdown table. */
function messageOf(text: string): string {
  return markdownCell(markdownText(text));
}

function locationOf({ start, end }: Location, length: number): object {
  return {
    start_line: start.line,
    start_column: start.column,
    last_line: end.line,
    last_column: Math.max(1, end.column - 1),
    length,
    line: start.line,
    column: start.column,
  };
}

function findingOffense(finding: Finding, result: LintResult): object {
  return {
    severity: finding.severity,
    message: messageOf(oneLine(finding)),
    cop_name: finding.rule,
    corrected: false,
    correctable: finding.fix !== null,
    location: locationOf(finding, Array.from(sourceText(result, finding)).length),
  };
}

function problemOffense(problem: Problem): object {
  const position = { line: problem.line ?? 1, column: 1 };
  return {
    severity: problemSeverity(problem),
    message: messageOf(problem.message),
    cop_name: problem.kind,
    corrected: false,
    correctable: false,
    location: locationOf({ path: problem.path, start: position, end: position }, 0),
  };
}

export function format(result: LintResult): string {
  const problems = fileProblems(result.problems);
  const paths = new Set([...result.paths, ...[...result.findings, ...problems].map(({ path }) => path)]);
  const offenses = new Map([...paths].sort().map((path): [string, object[]] => [path, []]));
  for (const finding of result.findings) offenses.get(finding.path)?.push(findingOffense(finding, result));
  for (const problem of problems) offenses.get(problem.path)?.push(problemOffense(problem));
  const { name, version } = tool();
  return jsonText({
    // No Ruby runs, but readers of this format expect all five keys.
    metadata: { rubocop_version: version, ruby_engine: name, ruby_version: "", ruby_patchlevel: "", ruby_platform: "" },
    files: Array.from(offenses, ([path, inFile]) => ({ path, offenses: inFile })),
    summary: {
      offense_count: result.findings.length + problems.length,
      target_file_count: paths.size,
      inspected_file_count: result.summary.files,
    },
  });
}
