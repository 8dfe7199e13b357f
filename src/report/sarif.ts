/** SARIF 2.1.0, within the limits of GitHub code scanning. */
import type * as Sarif from "sarif";
import type { Finding, FindingFix, LintResult, Location, Problem } from "../lint/result.js";
import type { Rule } from "../lint/rule-api.js";
import type { Severity } from "../project/config/options.js";
import { utf16Column } from "./columns.js";
import { markdownComment } from "./comment.js";
import { jsonText, markdownText } from "./escape.js";
import { problemSeverity } from "./problems.js";
import { formatRulePage, rulePageMarkdown } from "./rule-page.js";
import { tool } from "./tool.js";
import { describeFix, firstOf, oneLine, placeLabel, reasonText } from "./wording.js";

const LEVELS = { error: "error", warning: "warning", info: "note" } as const satisfies Record<Severity, string>;
const MAX_RESULTS = 25_000;
const MAX_RELATED = 100;
const MAX_LINKS = 5;
const MAX_DESCRIPTION = 1024;
const STALE_DESCRIPTOR: Sarif.ReportingDescriptor = {
  id: "stale-baseline",
  shortDescription: { text: "The baseline lists a finding that is gone." },
  fullDescription: { text: "An entry that outlives its finding would hide that finding, should it come back." },
  help: { text: 'Run "mixlint baseline --prune", and commit the baseline.' },
};

function artifactOf(path: string): Sarif.ArtifactLocation {
  // The round trip replaces lone surrogates, on which encodeURIComponent throws.
  return { uri: Buffer.from(path).toString().split("/").map(encodeURIComponent).join("/") };
}

function regionOf({ path, start, end }: Location, result: LintResult): Sarif.Region {
  return {
    startLine: start.line,
    startColumn: utf16Column(result, path, start),
    endLine: end.line,
    endColumn: utf16Column(result, path, end),
  };
}

function physicalLocationOf(location: Location, result: LintResult): Sarif.PhysicalLocation {
  return { artifactLocation: artifactOf(location.path), region: regionOf(location, result) };
}

/** In a message, `{0}` is a placeholder. */
function withLiteralBraces(text: string): string {
  return text.replace(/[{}]/g, "$&$&");
}

/** Even a plain message can hold a `[link](target)`, and GitHub renders it as Markdown. */
function messageText(text: string): string {
  return withLiteralBraces(markdownText(text)).replaceAll("](", "]\\(");
}

/** GitHub shows a related location only where the message links to its id. */
function linksTo(related: Finding["related"]): string[] {
  const { shown, more } = firstOf(related, MAX_LINKS);
  const links = shown.map(({ path, start, message, inGem }, index) => {
    if (inGem) return messageText(message);
    const label = withLiteralBraces(placeLabel(path, start.line).replace(/[\\[\]<>`*&]/g, "\\$&"));
    return `[${label}](${index + 1}): ${messageText(message)}`;
  });
  return more > 0 ? [...links, `… and ${more} more places`] : links;
}

function fixOf(fix: FindingFix, result: LintResult): Sarif.Fix {
  const paths = new Set(fix.edits.map((edit) => edit.path));
  return {
    description: { text: messageText(`Fix: ${describeFix(fix)}`) },
    artifactChanges: Array.from(paths, (path) => ({
      artifactLocation: artifactOf(path),
      replacements: fix.edits
        .filter((edit) => edit.path === path)
        .map((edit) => ({ deletedRegion: regionOf(edit, result), insertedContent: { text: edit.text } })),
    })),
    properties: { safety: fix.safety, reasons: fix.reasons?.map(reasonText) },
  };
}

function resultOf(finding: Finding, result: LintResult): Sarif.Result {
  const { fix, related, suggestion } = finding;
  return {
    ruleId: finding.rule,
    ruleIndex: result.rules.findIndex((rule) => rule.id === finding.rule),
    level: LEVELS[finding.severity],
    message: {
      text: [messageText(oneLine(finding)), ...linksTo(related)].join("\n"),
      markdown: withLiteralBraces(markdownComment(finding, result)),
    },
    locations: [
      {
        physicalLocation: physicalLocationOf(finding, result),
        logicalLocations: [{ fullyQualifiedName: finding.symbol }],
      },
    ],
    relatedLocations: related.slice(0, MAX_RELATED).map((place, index) => ({
      id: index + 1,
      physicalLocation: physicalLocationOf(place, result),
      message: { text: messageText(place.message) },
    })),
    partialFingerprints: { "mixlint/v1": finding.fingerprint },
    ...(fix?.edits.length ? { fixes: [fixOf(fix, result)] } : {}),
    properties: { suggestion, pending: finding.pending, whyNoFix: finding.whyNoFix && reasonText(finding.whyNoFix) },
  };
}

function descriptorOf(rule: Rule): Sarif.ReportingDescriptor {
  return {
    id: rule.id,
    name: rule.id.replace(/(?:^|\W)(\w)/g, (_, initial: string) => initial.toUpperCase()),
    shortDescription: { text: rule.summary.slice(0, MAX_DESCRIPTION) },
    fullDescription: { text: (rule.docs.why || rule.summary).slice(0, MAX_DESCRIPTION) },
    help: { text: formatRulePage(rule), markdown: rulePageMarkdown(rule) },
    defaultConfiguration: { level: LEVELS[rule.severity ?? "warning"] },
    properties: { tags: [rule.severity === "error" ? "correctness" : "maintainability"] },
  };
}

function notificationOf(problem: Problem): Sarif.Notification {
  const region = problem.line === undefined ? {} : { region: { startLine: problem.line } };
  const location = { physicalLocation: { artifactLocation: artifactOf(problem.path), ...region } };
  return {
    descriptor: { id: problem.kind },
    level: LEVELS[problemSeverity(problem)],
    message: { text: messageText(problem.message) },
    locations: problem.path === "" ? [] : [location],
  };
}

/** Code scanning shows no notifications, so what fails the run is a result too. */
function failingResult({ kind, path, message }: Problem): Sarif.Result {
  return {
    ruleId: kind,
    level: "warning",
    message: { text: messageText(message) },
    locations: [{ physicalLocation: { artifactLocation: artifactOf(path), region: { startLine: 1 } } }],
  };
}

/** GitHub rejects a whole run that has too many results, so the least severe give way. */
function withinLimit(findings: Finding[]): Finding[] {
  if (findings.length <= MAX_RESULTS) return findings;
  const bySeverity = Object.keys(LEVELS).flatMap((level) => findings.filter(({ severity }) => severity === level));
  const kept = new Set(bySeverity.slice(0, MAX_RESULTS));
  return findings.filter((finding) => kept.has(finding));
}

export function format(result: LintResult): string {
  const findings = withinLimit(result.findings);
  const failing = result.problems.filter((problem) => problem.failing);
  const notifications = result.problems.map(notificationOf);
  if (findings.length < result.findings.length) {
    const text = `Only ${MAX_RESULTS} of ${result.findings.length} findings are listed, the most that GitHub takes.`;
    notifications.push({ level: "warning", message: { text } });
  }
  const log: Sarif.Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: {
          driver: {
            ...tool(),
            rules: [...result.rules.map(descriptorOf), ...(failing.length > 0 ? [STALE_DESCRIPTOR] : [])],
          },
        },
        columnKind: "utf16CodeUnits",
        results: [...findings.map((finding) => resultOf(finding, result)), ...failing.map(failingResult)],
        invocations: [
          {
            executionSuccessful: notifications.every(({ level }) => level !== "error"),
            toolExecutionNotifications: notifications,
          },
        ],
      },
    ],
  };
  return jsonText(log);
}
