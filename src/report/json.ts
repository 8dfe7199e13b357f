/** Our own report. schemas/report.schema.json describes it. */
import type { LintResult } from "../lint/result.js";
import { jsonText } from "./escape.js";
import { tool } from "./tool.js";

export function format({ findings, problems, summary }: LintResult): string {
  return jsonText({ version: 1, tool: tool(), findings, problems, summary });
}
