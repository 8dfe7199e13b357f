/** GitHub Actions workflow commands, which become annotations. Their messages are plain text. */
import type { Finding, LintResult, Problem } from "../lint/result.js";
import type { Severity } from "../project/config/options.js";
import { commentChange } from "./comment.js";
import { inlineText } from "./escape.js";
import { fileProblems, problemSeverity } from "./problems.js";
import { caveatNotes, firstOf, fixNotes, locationLabel, type Note, relatedLine } from "./wording.js";

const COMMANDS: Record<Severity, string> = { error: "error", warning: "warning", info: "notice" };
const MAX_RELATED = 10;

type Properties = Record<string, string | number | undefined>;

function propertyValue(value: string | number): string {
  // The runner decodes line ends again, so a file with one in its name is still found.
  const encoded = String(value).replace(/[%\r\n:,]/g, encodeURIComponent);
  return inlineText(encoded);
}

function command(severity: Severity, properties: Properties, lines: string[]): string {
  const pairs = Object.entries(properties).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${propertyValue(value)}`],
  );
  const message = lines.map((line) => inlineText(line).replaceAll("%", "%25")).join("%0A");
  return `::${COMMANDS[severity]} ${pairs.join(",")}::${message}\n`;
}

function noteLine({ label, text }: Note): string {
  return `${label}: ${text}`;
}

function findingCommand(finding: Finding, result: LintResult): string {
  const { path, start, end } = finding;
  // GitHub rejects columns on a range that spans lines.
  const columns = start.line === end.line ? { col: start.column, endColumn: end.column } : {};
  const { shown, more } = firstOf(finding.related, MAX_RELATED);
  const properties = {
    file: path,
    line: start.line,
    endLine: end.line,
    ...columns,
    title: `mixlint (${finding.rule})`,
  };
  return command(finding.severity, properties, [
    // The job's log shows the message alone, so it names the place too.
    `${locationLabel(finding)}: ${finding.message}`,
    ...shown.map(relatedLine),
    ...(more > 0 ? [`… and ${more} more places`] : []),
    ...fixNotes(finding).map(noteLine),
    `help: ${finding.suggestion.summary}`,
    ...caveatNotes(finding).map(noteLine),
    "",
    ...commentChange(finding, result).lines,
  ]);
}

function problemCommand(problem: Problem): string {
  const properties = { file: problem.path, line: problem.line, title: `mixlint (${problem.kind})` };
  return command(problemSeverity(problem), properties, [problem.message]);
}

export function format(result: LintResult): string {
  const { findings, problems } = result;
  return [
    ...findings.map((finding) => findingCommand(finding, result)),
    ...fileProblems(problems).map(problemCommand),
  ].join("");
}
