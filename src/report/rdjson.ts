/** The Reviewdog Diagnostic Format. reviewdog rejects keys that it does not know, and posts messages as Markdown. */
import type { Finding, LintResult, Location, Problem } from "../lint/result.js";
import { editedLines, utf8Column } from "./columns.js";
import { markdownComment } from "./comment.js";
import { jsonText, markdownText } from "./escape.js";
import { fileProblems, problemSeverity } from "./problems.js";

function rangeOf({ path, start, end }: Location, result: LintResult): object {
  return {
    start: { line: start.line, column: utf8Column(result, path, start) },
    end: { line: end.line, column: utf8Column(result, path, end) },
  };
}

/**
 * A reviewer commits each suggestion with one click and apart from the others. So only a safe fix within the
 * finding's own file is offered, and as one replacement, which cannot be applied by halves.
 */
function suggestionsOf({ fix, path }: Finding, result: LintResult): object[] {
  if (fix?.safety !== "safe" || fix.edits.some((edit) => edit.path !== path)) return [];
  const edited = editedLines(result, fix.edits);
  // With no columns, a range is whole lines, which is all that GitHub and GitLab can replace.
  return edited ? [{ range: { start: { line: edited.first }, end: { line: edited.last } }, text: edited.text }] : [];
}

function findingDiagnostic(finding: Finding, result: LintResult): object {
  return {
    message: markdownComment(finding, result),
    location: { path: finding.path, range: rangeOf(finding, result) },
    severity: finding.severity.toUpperCase(),
    code: { value: finding.rule },
    suggestions: suggestionsOf(finding, result),
    related_locations: finding.related.map((related) => ({
      message: markdownText(related.message),
      location: { path: related.path, range: rangeOf(related, result) },
    })),
  };
}

function problemDiagnostic(problem: Problem): object {
  return {
    message: markdownText(problem.message),
    location: { path: problem.path, range: { start: { line: problem.line ?? 1 } } },
    severity: problemSeverity(problem).toUpperCase(),
    code: { value: problem.kind },
  };
}

export function format(result: LintResult): string {
  const diagnostics = [
    ...result.findings.map((finding) => findingDiagnostic(finding, result)),
    ...fileProblems(result.problems).map(problemDiagnostic),
  ];
  return jsonText({ source: { name: "mixlint" }, diagnostics });
}
