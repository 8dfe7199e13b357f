/** Counts by rule, the most frequent first. */
import picocolors from "picocolors";
import { append } from "../base/list-map.js";
import { compareText } from "../base/paths.js";
import type { Finding, LintResult } from "../lint/result.js";
import { inlineText, jsonText } from "./escape.js";
import { summaryLine } from "./headlines.js";
import type { ReportOptions } from "./options.js";
import { tool } from "./tool.js";

interface RuleCount {
  rule: string;
  findings: number;
  fixable: number;
  unsafeFixable: number;
  pending: number;
}

function countsOf(result: LintResult): RuleCount[] {
  const byRule = new Map<string, Finding[]>();
  for (const finding of result.findings) append(byRule, finding.rule, finding);
  return Array.from(byRule, ([rule, findings]) => ({
    rule,
    findings: findings.length,
    fixable: findings.filter(({ fix }) => fix?.safety === "safe").length,
    unsafeFixable: findings.filter(({ fix }) => fix?.safety === "unsafe").length,
    pending: findings.filter(({ pending }) => pending).length,
  })).sort((a, b) => b.findings - a.findings || compareText(a.rule, b.rule));
}

export function statisticsText(result: LintResult, { color }: ReportOptions): string {
  const colors = picocolors.createColors(color);
  const counts = countsOf(result);
  const countWidth = String(counts[0]?.findings).length;
  const ruleWidth = Math.max(...counts.map(({ rule }) => rule.length));
  const rows = counts.map(({ rule, findings, fixable, unsafeFixable, pending }) => {
    const notes = Object.entries({ fixable, "fixable unsafely": unsafeFixable, pending })
      .filter(([, count]) => count > 0)
      .map(([what, count]) => `${count} ${what}`);
    return `${String(findings).padStart(countWidth)}  ${inlineText(rule).padEnd(ruleWidth)}  ${notes.join(", ")}`.trimEnd();
  });
  return `${[...rows, summaryLine(result, colors)].join("\n")}\n`;
}

export function statisticsJson(result: LintResult): string {
  const { problems, summary } = result;
  return jsonText({ version: 1, tool: tool(), statistics: countsOf(result), problems, summary });
}
