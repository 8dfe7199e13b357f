import type { Declaration, Evidence, Graph, Place } from "../graph/model.js";

export type Severity = "info" | "warning" | "error";
export type Preset = "recommended" | "strict";
export type ModuleStyle = "auto" | "module_function" | "extend_self" | "def_self";
export type OptionValue = boolean | number | string | readonly string[];
export type Options = Record<string, OptionValue>;

export interface OptionSpec<Value extends OptionValue = OptionValue> {
  description: string;
  default: Value;
  /** Its value under the `strict` preset, where that differs. */
  strict?: Value;
  choices?: readonly string[];
}

/** Project-wide settings that bear on rules. */
export interface Settings {
  readonly preset: Preset;
  readonly moduleStyle: ModuleStyle;
  /** Class-level macros that the config declares not to need a class. */
  readonly inertMacros: readonly string[];
  /** Whether code that we cannot see may use what this file defines: it ships in a gem. */
  isPublicApi(path: string): boolean;
  /** Whether the project is known to run on a Ruby before this one, such as "2.7". */
  isRubyOlderThan(version: string): boolean;
}

export interface Suggestion {
  summary: string;
  /** Valid Ruby, made from the user's own code. */
  code: string;
}

/** Replaces a place with `text`. Write line ends as `\n`: they are changed to the file's own. */
export interface Edit {
  place: Place;
  text: string;
}

export interface Fix {
  edits: readonly Edit[];
  /** Why it may change what the program does. Absent for a safe fix. */
  unsafeBecause?: string;
}

export interface RuleFinding {
  /** The class or module that it is about. */
  subject: Declaration;
  /** `A::B`, `A::B#name` or `A::B.name`. The subject's name by default. */
  symbol?: string;
  /** The symbol's name in the source. */
  place: Place;
  message: string;
  related?: readonly Required<Evidence>[];
  /** These two are called only for a finding that is reported. */
  suggest(): Suggestion;
  fix?(): Fix | undefined;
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
  /** A rule whose finding on the same symbol stands for this one's. */
  coveredBy?: string;
  docs: RuleDocs;
  /** Every rule also takes `severity` and `allow`. */
  options?: { [Name in keyof RuleOptions]: OptionSpec<RuleOptions[Name]> };
  check(context: RuleContext<RuleOptions>): void;
}

export function defineRule<RuleOptions extends Options = Options>(rule: Rule<RuleOptions>): Rule<RuleOptions> {
  return rule;
}
