import type { Settings } from "../analysis/settings.js";
import type { Declaration, Evidence, Graph, Place } from "../graph/model.js";
import type { OptionSpec, Options, Severity } from "../project/config/options.js";
import type { Remedy } from "../refactor/remedy.js";

export interface RuleFinding extends Remedy {
  /** The class or module that it is about. */
  subject: Declaration;
  /** `A::B`, `A::B#name` or `A::B.name`. The subject's name by default. */
  symbol?: string;
  /** The symbol's name in the source. */
  place: Place;
  message: string;
  related?: readonly Required<Evidence>[];
  /** Findings at these places follow from this one, whatever their symbols. See `coveredBy`. */
  covers?: readonly Place[];
}

export interface RuleContext<RuleOptions extends Options = Options> {
  readonly graph: Graph;
  /** The declarations to judge: all the project's, or those that the named files touch. */
  readonly declarations: readonly Declaration[];
  readonly options: Readonly<RuleOptions>;
  readonly settings: Settings;
  report(finding: RuleFinding): void;
  /** Says why a declaration is not flagged, for `mixlint why`. */
  spare(subject: Declaration, reason: Evidence): void;
}

export interface RuleDocs {
  why: string;
  /** Whole Ruby programs: the first must give a finding of this rule, and the second must not. */
  flagged: string;
  preferred: string;
  /** Other files that both examples need, by path. */
  files?: Readonly<Record<string, string>>;
  /** What it leaves alone, one sentence each. */
  spares?: readonly string[];
  /** What `--fix` does, and when that is safe. */
  fix?: string;
  whenToIgnore?: string;
}

export interface Rule<RuleOptions extends Options = Options> {
  id: string;
  summary: string;
  /** `warning` by default. */
  severity?: Severity;
  /** Why it is off under `recommended`. Absent for a rule that is on. */
  offByDefault?: string;
  /** It reports in test files under `recommended` too. */
  reportsInTests?: boolean;
  /** A gem's upgrade can cause its findings. So a run that covers the lockfile reports them in every file. */
  followsLockfile?: boolean;
  /** The rules whose finding stands for this one's, if it has the same symbol or `covers` its place. */
  coveredBy?: string | readonly string[];
  docs: RuleDocs;
  /** Every rule also takes `severity` and `allow`. */
  options?: { [Name in keyof RuleOptions]: OptionSpec<RuleOptions[Name]> };
  check(context: RuleContext<RuleOptions>): void;
}

export function defineRule<RuleOptions extends Options = Options>(rule: Rule<RuleOptions>): Rule<RuleOptions> {
  return rule;
}

/** An option that spares something, and that `strict` turns off. */
export function exemption(description: string): OptionSpec<boolean> {
  return { description, default: true, strict: false };
}
