/** What a piece of Ruby does, as a tree with one shape for each meaning. Comments and layout are not in it. */
import type { Span } from "../base/span.js";
import type { Parameter } from "./syntax-facts.js";

/** Each kind's children are given by role. */
export type CodeKind =
  /** `body`. A class or module has a `name`, and a class perhaps a `superclass`. `class << x` has a `receiver`. */
  | "program"
  | "class"
  | "module"
  | "singleton-class"
  /** `parameter`s and a `body`. A `def` may have a `receiver`. The block of a lambda literal is named `->`. */
  | "def"
  | "block"
  /** A `default`, or the `parameter`s that it destructures. */
  | "parameter"
  /** `statement`s, then `clause`s and an `else`: any body, `begin`, parentheses, `#{ }`, and `a rescue b`. */
  | "body"
  /** `pattern`s, a `target` and a `body`. */
  | "rescue"
  | "ensure"
  /** `condition`, `then` and `else`, in any spelling. It is named `if` or `unless`. */
  | "if"
  /** A `condition`, `clause`s and an `else`. `x in pattern` is one too. */
  | "case"
  /** A `when` or an `in`: `pattern`s, a guard as `condition`, and a `body`. */
  | "when"
  /** `condition` and `body`. A `for` has a `target`. */
  | "loop"
  /** `left` and `right`. */
  | "and"
  | "or"
  /** `value`. */
  | "not"
  | "defined"
  /** `return`, `break`, `next`, `redo` or `retry`, by name, with `argument`s. */
  | "jump"
  /** `receiver`, `argument`s and `block`. Operators, `a[i]`, `a.()` and `a.b = c` (named `b=`) are calls too. */
  | "call"
  | "super"
  | "yield"
  /** Their `argument`s are symbols. */
  | "alias"
  | "undef"
  /** `target` and `value`. It is named by its operator, such as `=` or `||=`. Several targets are an `array`. */
  | "assign"
  | "local"
  /** `@a`, `@@a` or `$a`. */
  | "variable"
  /** Named by its path as written. With a computed `scope`, as in `self::A`, by its last part. */
  | "constant"
  | "self"
  /** Named by their text. With interpolation they have `pieces` and `part`s instead. */
  | "symbol"
  | "string"
  /** A number, `nil`, `true` or `false`, named as it is written. */
  | "literal"
  /** `part`s. A target's or a pattern's parts have that role themselves. */
  | "array"
  | "hash"
  /** `key` and `value`. Keyword arguments are pairs among the arguments. */
  | "pair"
  /** `*a`, `**a` and `&a`, with a `value` unless they are anonymous. */
  | "splat"
  | "double-splat"
  | "block-argument"
  /** The argument `...`. */
  | "forward"
  /** A range, a regexp, a pattern or the like, with `part`s. */
  | "other";

export type CodeRole =
  | "name"
  | "superclass"
  | "scope"
  | "receiver"
  | "argument"
  | "block"
  | "parameter"
  | "default"
  | "body"
  | "statement"
  | "clause"
  | "pattern"
  | "condition"
  | "then"
  | "else"
  | "left"
  | "right"
  | "target"
  | "key"
  | "value"
  | "part";

/** One local variable or parameter. */
export interface LocalBinding<File> {
  readonly name: string;
  /** The `def`, block, class body or program that it belongs to. */
  readonly scope: CodeNode<File>;
  /** Its parameter, reads and writes, in source order. A write has the role `target`. */
  readonly occurrences: CodeNode<File>[];
}

const NO_CHILDREN: readonly never[] = [];
const FEW_CHILDREN = 6;

export class CodeNode<File> implements Span {
  readonly file: File;
  start: number;
  end: number;
  kind: CodeKind = "other";
  name: string | undefined;
  /** Where the name stands, for a call, `def`, parameter or local. */
  nameSpan: Span | undefined;
  /** The argument or parameter list, with any parentheses or bars. A bare `super` has none. */
  listSpan: Span | undefined;
  /** For a local or a named parameter. */
  binding: LocalBinding<File> | undefined;
  parameterKind: Parameter["kind"] | undefined;
  /** The text around the interpolations of a string or symbol: one more than its parts. */
  pieces: readonly string[] | undefined;
  /** A heredoc's lines, which lie beyond `end`. */
  heredoc: Span | undefined;
  /** A call that is written with `&.`. */
  isSafe = false;
  #children: readonly CodeNode<File>[] = NO_CHILDREN;
  #readChildren: (() => void) | undefined;

  constructor(
    { file, start, end }: Span & { file: File },
    /** How it is spelled: the grammar's name, such as `if_modifier`, or `shorthand` for the value in `{ name: }`. */
    readonly form: string,
    readonly role: CodeRole,
    readonly parent: CodeNode<File> | undefined,
  ) {
    this.file = file;
    this.start = start;
    this.end = end;
    if (parent) parent.#adopt(this);
  }

  /** An array that is pushed to makes room for sixteen more, and most nodes have two or three children. */
  #adopt(child: CodeNode<File>): void {
    if (this.#children.length < FEW_CHILDREN) this.#children = this.#children.concat([child]);
    else (this.#children as CodeNode<File>[]).push(child);
  }

  /** A method's tree is built when it is first looked into. */
  deferChildren(read: () => void): void {
    this.#readChildren = read;
  }

  /** In source order. */
  get children(): readonly CodeNode<File>[] {
    const read = this.#readChildren;
    this.#readChildren = undefined;
    read?.();
    return this.#children;
  }

  child(role: CodeRole): CodeNode<File> | undefined {
    return this.children.find((child) => child.role === role);
  }

  all(role: CodeRole): CodeNode<File>[] {
    return this.children.filter((child) => child.role === role);
  }

  /** Absent where self is implicit. */
  get receiver(): CodeNode<File> | undefined {
    return this.child("receiver");
  }

  get arguments(): CodeNode<File>[] {
    return this.all("argument");
  }

  get parameters(): CodeNode<File>[] {
    return this.all("parameter");
  }

  /** Those of a body, or of anything that has one. */
  get statements(): CodeNode<File>[] {
    const body = this.child("body");
    return body ? body.statements : this.all("statement");
  }

  /** The nearest node around it of one of these kinds. */
  enclosing(...kinds: CodeKind[]): CodeNode<File> | undefined {
    let outer = this.parent;
    while (outer && !kinds.includes(outer.kind)) outer = outer.parent;
    return outer;
  }

  /** What runs as a part of it, in source order. A nested `def` or class is given, but not what that holds. */
  inside(...kinds: CodeKind[]): CodeNode<File>[] {
    return this.#gather(kinds, false, []);
  }

  /** Like `inside`, but within nested methods and classes too. */
  everywhere(...kinds: CodeKind[]): CodeNode<File>[] {
    return this.#gather(kinds, true, []);
  }

  #gather(kinds: readonly CodeKind[], entersScopes: boolean, found: CodeNode<File>[]): CodeNode<File>[] {
    for (const child of this.children) {
      if (kinds.length === 0 || kinds.includes(child.kind)) found.push(child);
      if (entersScopes || !child.isScope) child.#gather(kinds, entersScopes, found);
    }
    return found;
  }

  /** It has a self and locals of its own. */
  get isScope(): boolean {
    const { kind } = this;
    return kind === "def" || kind === "class" || kind === "module" || kind === "singleton-class" || kind === "program";
  }

  /** A call with no receiver, or on `self`. */
  get isSelfCall(): boolean {
    return this.kind === "call" && (this.receiver?.kind ?? "self") === "self";
  }

  /** The text of a symbol or string with no interpolation. */
  get literalText(): string | undefined {
    return this.kind === "symbol" || this.kind === "string" ? this.name : undefined;
  }
}
