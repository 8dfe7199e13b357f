/** One line a finding. */
import picocolors from "picocolors";
import type { LintResult } from "../lint/result.js";
import { headline, summaryLine } from "./headlines.js";
import type { ReportOptions } from "./options.js";

export function format(result: LintResult, { color }: ReportOptions): string {
  const colors = picocolors.createColors(color);
  const lines = result.findings.map((finding) => headline(finding, colors));
  return `${[...lines, summaryLine(result, colors)].join("\n")}\n`;
}
