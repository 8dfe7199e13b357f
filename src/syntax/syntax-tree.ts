import type { Span } from "../base/span.js";

export const NO_CHILDREN: SyntaxNode[] = [];

/** A named node, or an operator. A heredoc's body is the child of the `<<~NAME` that opens it. */
export class SyntaxNode implements Span {
  children: SyntaxNode[] = NO_CHILDREN;

  constructor(
    readonly type: string,
    readonly field: string | undefined,
    public start: number,
    public end: number,
    readonly parent: SyntaxNode | undefined,
  ) {}

  child(field: string): SyntaxNode | undefined {
    for (const child of this.children) if (child.field === field) return child;
    return undefined;
  }

  adopt(child: SyntaxNode): void {
    if (this.children === NO_CHILDREN) this.children = [child];
    else this.children.push(child);
  }
}

export interface SyntaxTree {
  root: SyntaxNode;
  comments: Span[];
  /** Where the grammar first reported an error, or showed the signs of a misread heredoc. */
  fault?: Span;
}

/** A plain copy of a node's offsets, fit to keep in facts. */
export function spanOf({ start, end }: Span): Span {
  return { start, end };
}
