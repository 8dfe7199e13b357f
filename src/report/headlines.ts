/** The lines that `text`, `concise` and `--statistics` share. */
import type picocolors from "picocolors";
import type { Finding, LintResult } from "../lint/result.js";
import { inlineText } from "./escape.js";
import { countOf, locationLabel } from "./wording.js";

export type Colors = ReturnType<typeof picocolors.createColors>;

export const SEVERITY_COLORS = { error: "red", warning: "yellow", info: "cyan" } as const;

export function headline(finding: Finding, colors: Colors): string {
  const severity = colors[SEVERITY_COLORS[finding.severity]](finding.severity);
  const message = `${finding.pending ? "(pending) " : ""}${inlineText(finding.message)}`;
  const rule = colors.dim(`[${inlineText(finding.rule)}]`);
  return `${colors.bold(locationLabel(finding))}: ${severity}: ${message} ${rule}`;
}

export function summaryLine({ summary, problems }: LintResult, colors: Colors): string {
  const counts: [number, string][] = [
    [summary.pending ?? 0, "pending"],
    [summary.fixable, "fixable with --fix"],
    [summary.unsafeFixable, `${summary.fixable > 0 ? "more" : "fixable"} with --fix --unsafe-fixes`],
    [summary.heldBack, "held back in test files"],
    [summary.suppressed, "disabled by comments"],
    [summary.baselined, "in the baseline"],
    [problems.filter(({ failing }) => failing).length, "stale in the baseline"],
  ];
  return [
    countOf(summary.files, "file"),
    ...(summary.fixed === undefined ? [] : [`${summary.fixed} fixed`]),
    summary.findings === 0 ? colors.green("no findings") : colors.bold(countOf(summary.findings, "finding")),
    ...counts.filter(([count]) => count > 0).map(([count, what]) => `${count} ${what}`),
  ].join(", ");
}
