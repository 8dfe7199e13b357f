import type { Settings } from "../analysis/settings.js";
import { causeOf } from "../base/user-error.js";
import type { Declaration, Evidence, Graph } from "../graph/model.js";
import type { Options, Severity } from "../project/config/options.js";
import type { Rule, RuleFinding } from "./rule-api.js";
import { assertFinding } from "./rule-shape.js";

export interface ActiveRule {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly options: Options;
  readonly reportsInTests: boolean;
  /** The config or `--only` names it, so it is never pending. */
  readonly isNamed: boolean;
  allows(symbol: string): boolean;
}

/** A finding as its rule gave it, before anything has decided whether it is shown. */
export interface RawFinding {
  readonly by: ActiveRule;
  readonly symbol: string;
  readonly detail: RuleFinding;
}

export interface Spared {
  readonly ruleId: string;
  readonly subject: Declaration;
  readonly reason: Evidence;
}

export interface RuleOutput {
  readonly findings: readonly RawFinding[];
  readonly spared: readonly Spared[];
  /** Why a rule stopped, by its id. What it reported until then is kept. */
  readonly failures: ReadonlyMap<string, string>;
}

export interface RuleInput {
  readonly graph: Graph;
  readonly settings: Settings;
  declarationsFor(rule: Rule): readonly Declaration[];
}

/** Reasons for sparing are kept only for `explained`: a large project has tens of thousands. */
export function runRules(rules: readonly ActiveRule[], input: RuleInput, explained?: Declaration): RuleOutput {
  const { graph, settings } = input;
  const findings: RawFinding[] = [];
  const spared: Spared[] = [];
  const failures = new Map<string, string>();
  for (const by of rules) {
    const ruleId = by.rule.id;
    const report = (detail: RuleFinding): void => {
      assertFinding(detail);
      findings.push({ by, symbol: detail.symbol ?? detail.subject.name, detail });
    };
    const spare = (subject: Declaration, reason: Evidence): void => {
      if (subject === explained) spared.push({ ruleId, subject, reason });
    };
    try {
      const declarations = input.declarationsFor(by.rule);
      const returned: unknown = by.rule.check({ graph, settings, declarations, options: by.options, report, spare });
      if (returned instanceof Promise) {
        returned.catch(() => {});
        throw new TypeError("check must not be async");
      }
    } catch (error) {
      failures.set(ruleId, causeOf(error));
    }
  }
  return { findings, spared, failures };
}
