/** Turns an analysis into the result that reports are made from. Only here are suggestions and fixes built. */

import { compareText } from "../base/paths.js";
import { causeOf } from "../base/user-error.js";
import type { Finding, LintResult, Problem } from "../lint/result.js";
import { assertSuggestion } from "../lint/rule-shape.js";
import { fingerprintOf, type Status, type TriagedFinding } from "../lint/triage.js";
import { withoutStrayBytes } from "../project/files/stray-bytes.js";
import type { Remedy, Suggestion } from "../refactor/remedy.js";
import { finished } from "../refactor/write.js";
import type { Analysis } from "./analysis.js";
import { fixGrader, type Grade, type GradedFix } from "./fix-grade.js";
import { Locator } from "./locator.js";
import { forDisplay, problemsOf, ruleError } from "./problems.js";

export interface FixableFinding {
  readonly finding: Finding;
  readonly fix: GradedFix;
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

  const pending = findings.filter((finding) => finding.pending).length;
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
      ...(pending > 0 && { pending }),
    },
    paths: linted.map(({ path }) => workspace.displayPath(path)).sort(compareText),
    rules: plan.active.map(({ rule }) => rule),
    sourceLine: (path, line) => presenter.locator.sourceLine(path, line),
  };
  return { result, fixes: presenter.fixes };
}

export class Presenter {
  readonly fixes: FixableFinding[] = [];
  readonly problems: Problem[] = [];
  readonly locator: Locator;
  readonly #grade: (remedy: Remedy) => Grade;

  constructor(analysis: Analysis) {
    this.locator = new Locator(analysis.workspace);
    this.#grade = fixGrader(analysis);
  }

  finding(triaged: TriagedFinding): Finding {
    const { by, symbol, detail } = triaged;
    const { locator } = this;
    const { fix, whyNoFix } = this.#attempt(triaged, "fix", () => this.#grade(detail)) ?? {};
    const suggestion = this.#attempt(triaged, "suggest code for", () => suggestionOf(detail));
    const location = locator.locate(detail.place);
    const finding: Finding = {
      rule: by.rule.id,
      severity: by.severity,
      symbol: withoutStrayBytes(symbol),
      message: withoutStrayBytes(detail.message),
      ...location,
      related: (detail.related ?? []).map((evidence) => locator.related(evidence, location)),
      suggestion: suggestion ?? { summary: by.rule.summary, code: "" },
      fix: fix && !whyNoFix ? locator.fix(fix) : null,
      ...(whyNoFix && { whyNoFix: locator.reason(whyNoFix) }),
      ...(triaged.isPending && { pending: true }),
      fingerprint: fingerprintOf(triaged),
    };
    if (fix) this.fixes.push({ finding, fix });
    return finding;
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

function suggestionOf(remedy: Remedy): Suggestion {
  const suggestion = remedy.suggest();
  assertSuggestion(suggestion);
  const { summary, code, caveat } = suggestion;
  return {
    summary: withoutStrayBytes(summary),
    code: withoutStrayBytes(finished(code)),
    ...(caveat ? { caveat: withoutStrayBytes(caveat) } : {}),
  };
}
