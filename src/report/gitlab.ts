/** GitLab Code Quality, a subset of the Code Climate format. */
import { createHash } from "node:crypto";
import type { Finding, LintResult, Location, Problem } from "../lint/result.js";
import type { Severity } from "../project/config/options.js";
import { markdownComment } from "./comment.js";
import { inlineText, jsonText } from "./escape.js";
import { fileProblems, problemSeverity } from "./problems.js";
import { oneLine } from "./wording.js";

const SEVERITIES: Record<Severity, string> = { error: "major", warning: "minor", info: "info" };

function locationOf({ path, start, end }: Location): object {
  return { path, lines: { begin: start.line, end: end.line } };
}

function findingIssue(finding: Finding, result: LintResult): object {
  return {
    type: "issue",
    check_name: finding.rule,
    description: inlineText(oneLine(finding)),
    content: { body: markdownComment(finding, result) },
    categories: [finding.severity === "error" ? "Bug Risk" : "Clarity"],
    severity: SEVERITIES[finding.severity],
    fingerprint: finding.fingerprint,
    location: locationOf(finding),
    other_locations: finding.related.filter(({ inGem }) => !inGem).map(locationOf),
  };
}

function problemIssues(problems: Problem[]): object[] {
  const ordinals = new Map<string, number>();
  return problems.map((problem) => {
    // GitLab drops an issue whose fingerprint it has seen, and calls one new if its fingerprint moves with its line.
    const key = `${problem.kind}\0${problem.path}`;
    const ordinal = (ordinals.get(key) ?? 0) + 1;
    ordinals.set(key, ordinal);
    return {
      type: "issue",
      check_name: problem.kind,
      description: inlineText(problem.message),
      categories: ["Compatibility"],
      severity: SEVERITIES[problemSeverity(problem)],
      fingerprint: createHash("sha256").update(`${key}\0${ordinal}`).digest("hex"),
      location: { path: problem.path, lines: { begin: problem.line ?? 1 } },
    };
  });
}

export function format(result: LintResult): string {
  const { findings, problems } = result;
  return jsonText([
    ...findings.map((finding) => findingIssue(finding, result)),
    ...problemIssues(fileProblems(problems)),
  ]);
}
