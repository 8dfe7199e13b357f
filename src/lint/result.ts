/** What a run gives. `Finding`, `Problem` and `Summary` are also the JSON report's shapes. */
import type { Severity } from "../project/config/options.js";
import type { Suggestion } from "../refactor/remedy.js";
import type { Rule } from "./rule-api.js";

/** Both count from 1, the column in code points. */
export interface Position {
  line: number;
  column: number;
}

/** The path is from the working directory, with `/`. `end` is exclusive. */
export interface Location {
  path: string;
  start: Position;
  end: Position;
}

/** The path is from the gem's own root. */
export interface GemLocation extends Location {
  gem: string;
}

/** With `inGem`, the message starts with that place. */
export interface Reason {
  message: string;
  location?: Location;
  inGem?: GemLocation;
}

/** With `inGem`, the message starts with that place, and the location is the finding's own. */
export interface Related extends Location {
  message: string;
  inGem?: GemLocation;
}

export interface FindingFix {
  safety: "safe" | "unsafe";
  /** The gravest reason why it is unsafe, with its place. */
  reason?: string;
  /** All the reasons why it is unsafe, the gravest first. */
  reasons?: Reason[];
  edits: (Location & { text: string })[];
}

export interface Finding extends Location {
  rule: string;
  severity: Severity;
  symbol: string;
  message: string;
  related: Related[];
  suggestion: Suggestion;
  fix: FindingFix | null;
  /** Why `fix` is null, where the rule or the run has a reason. */
  whyNoFix?: Reason;
  /** Its rule is newer than the baseline, so it does not count for the exit code. */
  pending?: true;
  fingerprint: string;
}

export type ProblemKind =
  /** These three mean that the run could not do all that was asked. */
  | "unreadable"
  | "limit"
  | "rule-error"
  /** The rest are notices. */
  | "partial-parse"
  | "unused-suppression"
  | "invalid-suppression"
  | "stale-baseline"
  | "gems-not-found";

export interface Problem {
  path: string;
  line?: number;
  kind: ProblemKind;
  message: string;
  /** A notice that gives exit code 1, as a stale entry does with `--fail-on-stale`. */
  failing?: true;
}

export interface Summary {
  /** Ruby files that were linted. */
  files: number;
  findings: number;
  /** Findings with a safe fix, and with an unsafe one. */
  fixable: number;
  unsafeFixable: number;
  /** Findings left out: in test files, by a comment, by the baseline. */
  heldBack: number;
  suppressed: number;
  baselined: number;
  /** How many of the findings are pending. Absent where none is. */
  pending?: number;
  /** Findings that this run fixed. Present only with `--fix`. */
  fixed?: number;
}

export interface LintResult {
  findings: Finding[];
  problems: Problem[];
  summary: Summary;
  /** The linted files' paths. */
  paths: string[];
  /** The rules that ran. */
  rules: readonly Rule[];
  /** A line of any file that a finding names, without its line end. */
  sourceLine(path: string, line: number): string;
}
