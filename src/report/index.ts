import type { LintResult } from "../lint/result.js";
import { annotationsOf } from "./items.js";
import type { ReportOptions } from "./options.js";

type Formatter = (result: LintResult, options: ReportOptions) => string;

export const FORMATS = ["text", "concise", "json", "sarif", "github", "gitlab", "rdjson", "rubocop"] as const;
export type Format = (typeof FORMATS)[number];

const FOR_BOTS: readonly Format[] = ["sarif", "github", "gitlab", "rdjson", "rubocop"];

// A run loads only the format that it prints.
const LOADERS: Record<Format, () => Promise<{ format: Formatter }>> = {
  text: () => import("./text.js"),
  concise: () => import("./concise.js"),
  json: () => import("./json.js"),
  sarif: () => import("./sarif.js"),
  github: () => import("./github.js"),
  gitlab: () => import("./gitlab.js"),
  rdjson: () => import("./rdjson.js"),
  rubocop: () => import("./rubocop.js"),
};

/** The whole report, with its final line end. The `text` format leaves problems to `formatProblems`. */
export async function formatReport(
  format: Format,
  result: LintResult,
  options: ReportOptions = { color: false },
): Promise<string> {
  const shown = FOR_BOTS.includes(format) ? { ...result, findings: annotationsOf(result.findings) } : result;
  return (await LOADERS[format]()).format(shown, options);
}

export { formatProblems } from "./problems.js";
