import { type Diagnostic, DiagnosticSeverity, Range } from "vscode-languageserver";
import type { TriagedFinding } from "../lint/triage.js";
import { problemsOf } from "../session/problems.js";
import type { View } from "./view.js";

const SOURCE = "mixlint";
const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};
const SHOWN_PROBLEMS = new Set(["unused-suppression", "invalid-suppression", "limit", "unreadable"]);

export function findingsIn(view: View, path: string): TriagedFinding[] {
  return view.analysis.findings.filter(
    ({ status, detail }) => status === "reported" && detail.place.file.path === path,
  );
}

export function diagnosticOf({ by, detail, isPending }: TriagedFinding, view: View): Diagnostic {
  return {
    source: SOURCE,
    code: by.rule.id,
    severity: SEVERITIES[by.severity],
    range: view.rangeOf(detail.place),
    message: isPending ? `${detail.message} (pending: the baseline predates this rule)` : detail.message,
    relatedInformation: detail.related?.map(({ message, place }) => ({ message, location: view.locationOf(place) })),
  };
}

/** For each open file, by its URI. */
export function diagnosticsOf(view: View): Map<string, Diagnostic[]> {
  const problems = problemsOf(view.analysis).filter(({ kind }) => SHOWN_PROBLEMS.has(kind));
  return new Map(
    Array.from(view.buffers.values(), ({ path, document }) => [
      document.uri,
      [
        ...findingsIn(view, path).map((finding) => diagnosticOf(finding, view)),
        ...problems
          .filter((problem) => problem.path === path)
          .map(({ kind, line = 1, message }) => ({
            ...onLine(line, message, DiagnosticSeverity.Information),
            code: kind,
          })),
      ],
    ]),
  );
}

export function onLine(line: number, message: string, severity: DiagnosticSeverity): Diagnostic {
  return { source: SOURCE, severity, message, range: Range.create(line - 1, 0, line, 0) };
}
