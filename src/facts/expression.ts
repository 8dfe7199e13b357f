/**
 * The code that runs as a file loads, as the loader follows it. It is a small part of Ruby: what we cannot follow is
 * `unknown`, every way to branch is an `if`, and there are no jumps. Fields that are not needed are left out.
 */
import type { Span } from "../base/span.js";

export type Expression =
  | Plain
  | Literal
  | Words
  | Template
  | Pattern
  | Name
  | Collection
  | Wrapped
  | Pair
  | Assignment
  | Branch
  | Attempt
  | CallStep
  | DefStep
  | OpenStep
  | MembersStep;

/** Offsets are kept only where a place may be made of them. */
interface Node extends Partial<Span> {
  /** The source text of a parent or mix-in that is computed, or of a factory call. */
  label?: string;
}

/** `raise` never gives a value. `unread` stands where the grammar could not read the statements. */
export interface Plain extends Node {
  op: "self" | "unknown" | "raise" | "unread";
}

export interface Literal extends Node {
  op: "literal";
  value: number | boolean | null;
}

export interface Words extends Node {
  op: "symbol" | "string";
  name: string;
}

export interface Template extends Node {
  op: "template";
  items: Expression[];
  isSymbol?: true;
}

export interface Pattern extends Node {
  op: "regexp";
  /** With its slashes and flags. */
  name: string;
}

/** A constant's path, a local, or `@a`, `@@a` or `$a`. */
export interface Name extends Node {
  op: "constant" | "local" | "variable";
  name: string;
}

/** `steps` are run in order, and give the last value. A range has its two ends. */
export interface Collection extends Node {
  op: "array" | "hash" | "steps" | "range" | "open-range";
  items: Expression[];
}

export interface Wrapped extends Node {
  op: "splat" | "double-splat" | "block-argument" | "defined";
  value: Expression;
}

export interface Pair extends Node {
  op: "pair";
  key: Expression;
  value: Expression;
}

export interface Assignment extends Node {
  op: "assign";
  /** A name, or an array of names. */
  target: Expression;
  value: Expression;
  /** For a constant, its index in `Outline.constants`. */
  constant?: number;
  /** Written `||=`. */
  ifUnset?: true;
  /** The value is `instance_method(:name)` or `method(:name)`, asked of `receiver` or else of self. */
  saves?: { name: string; isBound?: true; receiver?: Expression };
}

/** A branch that is absent gives the value of the test, as in `a && b`. */
export interface Branch extends Node {
  op: "if";
  test: Expression;
  yes?: Expression[];
  no?: Expression[];
  /** It asks whether a method exists. */
  isGuard?: true;
  /** For a guard clause: the answer on which it leaves, and what runs on the other. */
  exit?: { on: boolean; rest: Expression[] };
}

/** A body with `rescue` clauses. */
export interface Attempt extends Node {
  op: "attempt";
  items: Expression[];
  rescued: Expression[];
}

export interface Parameter {
  name: string;
  /** Absent for a positional one. `options` is `**name`, and a `group` is `(a, b)`. */
  kind?: "rest" | "keyword" | "options" | "block" | "group";
  value?: Expression;
  parts?: Parameter[];
}

/** A block, or the body of a method. */
export interface Block {
  parameters?: Parameter[];
  steps?: Expression[];
  /** No statement that may matter was left out of `steps`. */
  isWhole?: true;
  /** It changes a class by itself, whoever runs it. */
  isLoud?: true;
  /** It does so whoever self is. */
  patches?: true;
  /** It may end the loop that runs it. */
  mayBreak?: true;
  /** Its index among the scopes, if it is a class body under another name. */
  scope?: number;
}

export interface CallStep extends Node {
  op: "call";
  /** `send(:include, A)` has the name `include`. Operators, `alias`, `undef`, `super`, `yield` and `->` are calls too. */
  name: string;
  start: number;
  end: number;
  /** Absent for self. */
  receiver?: Expression;
  arguments?: Expression[];
  block?: Block;
  /** It evaluates a string in which a line starts with `include` or `prepend`. */
  mayMix?: true;
  /** For `define_method`, its block's index in `Detail.bodies`. */
  body?: number;
}

export interface DefStep extends Node {
  op: "def";
  name: string;
  start: number;
  end: number;
  nameStart: number;
  receiver?: Expression;
  /** An index into `Detail.bodies`. */
  body: number;
  /** Where loading may call it: the index in `FileFacts.members` of a lambda that has its body. */
  run?: number;
  /** Where it may change a class: an index into `Outline.macros`. */
  macro?: number;
}

export interface OpenStep extends Node {
  op: "open";
  scope: number;
}

/** A run of statements that change only the class's own methods, unless one of `calls` is a macro that does more. */
export interface MembersStep extends Node {
  op: "members";
  /** An index into `FileFacts.members`. */
  run: number;
  calls?: string[];
  /** One of them has a block that changes a class, so only in a test can it wait. */
  hasLoudBlock?: true;
}

/** The span of an expression, or of the statement that holds it. */
export function spanWithin({ start, end }: Expression, statement: Span): Span {
  return start === undefined || end === undefined ? statement : { start, end };
}
