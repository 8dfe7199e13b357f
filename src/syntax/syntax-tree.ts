import type { Span } from "../base/span.js";

/** A named node, or an operator. A heredoc's body is the child of the `<<~NAME` that opens it. */
export interface SyntaxNode extends Span {
  readonly type: string;
  readonly field: string | undefined;
  readonly parent: SyntaxNode | undefined;
  readonly children: readonly SyntaxNode[];
  child(field: string): SyntaxNode | undefined;
  /** The same node, fit to be kept for long. It may lack its parent, and so keep no other node alive. */
  detached(): SyntaxNode;
}

export const NO_CHILDREN: ParsedNode[] = [];

/** A node as it comes from the grammar. */
export class ParsedNode implements SyntaxNode {
  declare readonly type: string;
  declare readonly field: string | undefined;
  declare start: number;
  declare end: number;
  declare readonly parent: ParsedNode | undefined;
  declare children: ParsedNode[];

  // There are millions, and V8 sets a field that is only declared faster than one that the class defines.
  constructor(type: string, field: string | undefined, start: number, end: number, parent: ParsedNode | undefined) {
    this.type = type;
    this.field = field;
    this.start = start;
    this.end = end;
    this.parent = parent;
    this.children = NO_CHILDREN;
  }

  child(field: string): ParsedNode | undefined {
    for (const child of this.children) if (child.field === field) return child;
    return undefined;
  }

  detached(): SyntaxNode {
    return this;
  }

  adopt(child: ParsedNode): void {
    if (this.children === NO_CHILDREN) this.children = [child];
    else this.children.push(child);
  }
}

export interface SyntaxTree {
  readonly root: SyntaxNode;
  readonly comments: readonly Span[];
  /** Where the grammar first reported an error, or showed the signs of a misread heredoc. */
  readonly fault?: Span;
}

export interface ParsedTree extends SyntaxTree {
  readonly root: ParsedNode;
}

/** A tree with no statement in it. */
export function emptyTree(length: number): ParsedTree {
  return { root: new ParsedNode("program", undefined, 0, length, undefined), comments: [] };
}

/** A plain copy of a node's offsets, fit to keep in facts. */
export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

/** Property keys are interned, so comparing the result with a string literal is comparing pointers. */
export function interned(name: string): string {
  return Object.keys({ [name]: 0 })[0] ?? name;
}
