/** Turns an analysis into the result that reports are made from. Only here are suggestions and fixes built. */

import { compareText } from "../base/paths.js";
import { causeOf } from "../base/user-error.js";
import type { Place, SourceFile } from "../graph/model.js";
import { linesOf } from "../lint/line-index.js";
import type { Finding, FindingFix, LintResult, Location, Problem } from "../lint/result.js";
import { assertFix, assertSuggestion } from "../lint/rule-shape.js";
import { fingerprintOf, type Status, type TriagedFinding } from "../lint/triage.js";
import { withoutStrayBytes } from "../project/files/stray-bytes.js";
import type { Fix, Suggestion } from "../refactor/remedy.js";
import type { Analysis } from "./analysis.js";
import { fixGrader, isWithheld } from "./fix-grade.js";
import { forDisplay, problemsOf, ruleError } from "./problems.js";

export interface FixableFinding {
  readonly finding: Finding;
  readonly fix: Fix;
}

export interface Presentation {
  readonly result: LintResult;
  /** Withheld fixes too, so that `--fix` can say what stands in their way. */
  readonly fixes: readonly FixableFinding[];
}

export function present(analysis: Analysis): Presentation {
  const { workspace, plan, linted } = analysis;
  const presenter = new Presenter(analysis);
  const having = (wanted: Status): TriagedFinding[] => analysis.findings.filter(({ status }) => status === wanted);
  const findings = having("reported")
    .map((finding) => presenter.finding(finding))
    .sort((a, b) => compareText(a.path, b.path));

  const result: LintResult = {
    findings,
    problems: forDisplay([...problemsOf(analysis), ...presenter.problems], workspace),
    summary: {
      files: linted.length,
      findings: findings.length,
      fixable: findings.filter(({ fix }) => fix?.safety === "safe").length,
      unsafeFixable: findings.filter(({ fix }) => fix?.safety === "unsafe").length,
      heldBack: having("held-back").length,
      suppressed: having("suppressed").length,
      baselined: having("baselined").length,
    },
    paths: linted.map(({ path }) => workspace.displayPath(path)).sort(compareText),
    rules: plan.active.map(({ rule }) => rule),
    sourceLine: (path, line) => presenter.sourceLine(path, line),
  };
  return { result, fixes: presenter.fixes };
}

class Presenter {
  readonly fixes: FixableFinding[] = [];
  readonly problems: Problem[] = [];
  readonly #analysis: Analysis;
  readonly #grade: (fix: Fix) => Fix;
  readonly #filesByDisplayPath = new Map<string, SourceFile>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
    this.#grade = fixGrader(analysis);
  }

  finding(triaged: TriagedFinding): Finding {
    const { by, symbol, detail } = triaged;
    const fix = this.#attempt(triaged, "fix", () => this.#fix(triaged));
    const suggestion = this.#attempt(triaged, "suggest code for", () => suggestionOf(triaged));
    const finding: Finding = {
      rule: by.rule.id,
      severity: by.severity,
      symbol: withoutStrayBytes(symbol),
      message: withoutStrayBytes(detail.message),
      ...this.#locate(detail.place),
      // A place in a gem is no path in the repository, and differs from one machine to the next.
      related: (detail.related ?? [])
        .filter(({ place }) => place.file.gem === undefined)
        .map(({ place, message }) => ({ ...this.#locate(place), message: withoutStrayBytes(message) })),
      suggestion: suggestion ?? { summary: by.rule.summary, code: "" },
      fix: fix && !isWithheld(fix) ? this.#describe(fix) : null,
      fingerprint: fingerprintOf(triaged),
    };
    if (fix) this.fixes.push({ finding, fix });
    return finding;
  }

  sourceLine(path: string, line: number): string {
    const file = this.#filesByDisplayPath.get(path);
    return file ? withoutStrayBytes(linesOf(file).lineText(line)) : "";
  }

  #fix({ detail }: TriagedFinding): Fix | undefined {
    const fix = detail.fix?.();
    if (!fix) return undefined;
    assertFix(fix);
    return fix.edits.length > 0 ? this.#grade(fix) : undefined;
  }

  #describe({ edits, unsafeBecause }: Fix): FindingFix {
    const located = edits
      .map(({ place, text }) => ({ ...this.#locate(place), text: withoutStrayBytes(text) }))
      .sort((a, b) => compareText(a.path, b.path) || a.start.line - b.start.line || a.start.column - b.start.column);
    if (unsafeBecause === undefined) return { safety: "safe", edits: located };
    return { safety: "unsafe", reason: unsafeBecause, edits: located };
  }

  #locate({ file, start, end }: Place): Location {
    const path = this.#analysis.workspace.displayPath(file.path);
    this.#filesByDisplayPath.set(path, file);
    return { path, start: linesOf(file).positionAt(start), end: linesOf(file).positionAt(end) };
  }

  /** The finding itself is sound, so it stays when a rule fails at the rest. */
  #attempt<Value>({ by, symbol }: TriagedFinding, action: string, step: () => Value): Value | undefined {
    try {
      return step();
    } catch (error) {
      this.problems.push(ruleError(`the rule ${by.rule.id} failed to ${action} ${symbol}: ${causeOf(error)}`));
      return undefined;
    }
  }
}

function suggestionOf({ detail }: TriagedFinding): Suggestion {
  const suggestion = detail.suggest();
  assertSuggestion(suggestion);
  return { summary: withoutStrayBytes(suggestion.summary), code: withoutStrayBytes(suggestion.code) };
}
