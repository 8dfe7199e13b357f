/** The facts that rules see as they are: what a piece of Ruby says, and where. No name is resolved. */

import type { Span } from "../base/span.js";
import type { Side, Visibility } from "../knowledge/library.js";

export type { Side, Span, Visibility };
export type MixinKind = "include" | "prepend" | "extend";

/** A receiver, an argument or an assigned value, described one level deep. */
export interface Operand extends Span {
  /**
   * `variable` is `@a`, `@@a` or `$a`. `local` is a local variable or parameter. `call` is a call on
   * self with no arguments (`target`, `self.target`, `self.class`). `forward` is `...`.
   */
  kind:
    | "self"
    | "constant"
    | "variable"
    | "local"
    | "call"
    | "symbol"
    | "string"
    | "literal"
    | "splat"
    | "double-splat"
    | "block"
    | "forward"
    | "pair"
    | "other";
  /** The name, path or text. For a splat or block, the local that it spreads; for a pair, its key. */
  name?: string;
}

/** The span runs from the receiver to the end of the arguments, and leaves out a `do` or `{ }` block. */
export interface Call extends Span {
  /** `call` for `.()`, and `[]`, `<<` or `name=` for those forms. */
  name: string;
  /** Where the name stands, if that is not `start`. For `.()`, just after the dot. */
  nameStart?: number;
  /** Absent where self is implicit. */
  receiver?: Operand;
  /** The argument list, with its parentheses if it has them. */
  argumentList?: Span;
  /**
   * Kept for `new` and the call chained to it, for `send`, `bind` and their kin, within `method_missing`, and where
   * a constant is called with a symbol first.
   */
  arguments?: Operand[];
  block?: Span;
  /** The value in `a.name = value` or `a[key] = value`. It lies beyond `end`. */
  assigned?: Span;
  /** Written with `&.`. */
  isSafe?: true;
  /** Within a block whose self may differ: `instance_eval`, `class_eval`, `define_method` and their kin. */
  isRebound?: true;
}

export interface Parameter extends Span {
  kind: "required" | "optional" | "rest" | "keyword" | "keyword-rest" | "block" | "forward" | "destructured";
  /** Empty for an anonymous one. */
  name: string;
  defaultValue?: Span;
}

/** An instance or class variable. The name has its `@` or `@@`. */
export interface VariableUse extends Span {
  name: string;
  /** `assign` is `=`; `memoize` is `||=`; `update` is any other write. Absent for a read. */
  write?: "assign" | "memoize" | "update";
  value?: Operand;
  /** The whole assignment. */
  assignment?: Span;
}

/** `self` as a value. As a receiver it appears in `calls` instead. */
export interface SelfUse extends Span {
  role: "returned" | "passed";
}

export interface SuperCall extends Span {
  argumentList?: Span;
}

/** What a `def` or a `define_method` block holds. */
export interface MethodBody {
  /** The `self.` or `Time.` of a singleton `def`, dot included. */
  receiver?: Span;
  /** With its parentheses or bars, if it has them. */
  parameterList?: Span;
  parameters: Parameter[];
  /** The top-level statements, then any `rescue`, `else` and `ensure` clauses. Heredoc bodies are not among them. */
  statements: Span[];
  isEndless?: true;
  variables: VariableUse[];
  /**
   * In source order: calls on self, a variable, a bare call or, in `initialize`, a local; and `send`, `bind`,
   * `bind_call` and kin on anything.
   */
  calls: Call[];
  selfUses: SelfUse[];
  supers: SuperCall[];
  /** Every local variable and block parameter, besides `parameters`. */
  locals: string[];
  yields?: true;
  /** It holds a `def`, or a heredoc, whose lines must not be indented again. */
  hasNestedDef?: true;
  heredocs?: Span[];
}

export type UseKind =
  /** `new` or `allocate`: see `instance`. */
  | "new"
  /** The receiver of any other call. */
  | "call"
  | "subclassed"
  | "mixed-in"
  /** `is_a?`, `kind_of?`, `instance_of?`, `when`, `in`, `rescue`, `raise`. */
  | "tested"
  /** An argument, a return value or an element, or stored in a variable. */
  | "escaped"
  /** `Other = Name`. Uses of `Other` count as uses of `Name`. */
  | "aliased"
  /** In a Sorbet `sig`, `T.let` or the like. */
  | "typed"
  /** The argument of `describe`. */
  | "described"
  /** RSpec builds an instance: an implicit subject, or shared examples that may use one. */
  | "subject"
  /** Its name is the whole of a string or a YAML value, or stands in a template's code. */
  | "named"
  /** A symbol or a string ends like its name. */
  | "maybe-named"
  /** Its name stands in code that the grammar could not read, so anything may be done with it there. */
  | "unread"
  /** It is a namespace searched by computed name: `const_get(kind)`, `constants`, `"Formats::#{kind}"`. */
  | "searched";

export interface Instance {
  /**
   * `chained`: at once the receiver of `next`. `passed`: an argument. `assigned`: to `variable`, if
   * that is plain. `kept`: returned or otherwise used. `dropped`: a statement whose value is unused.
   */
  fate: "chained" | "passed" | "assigned" | "kept" | "dropped";
  /** The call made on it. Its receiver covers any parentheses around the `new`. */
  next?: Call;
  /** The call that it is passed to, by name: at once, or first through its `variable`. */
  passedTo?: string;
  variable?: string;
  /** Calls on `variable` in the same scope, where nothing else is assigned to it. */
  laterCalls?: Call[];
}

export interface Comment extends Span {
  text: string;
  /** Nothing but white space stands before it on its line. */
  isAlone: boolean;
}
