/** What the walk notes about a file, so that its load-time code can be written without a second walk. */
import type { SyntaxNode } from "../syntax/syntax-tree.js";
import type { Scope } from "./facts.js";

export interface MethodMark {
  readonly name: string;
  /** Loading may call it: self in it may be a class or module. */
  readonly mayBeOnClass: boolean;
  /** The names that its statements call on self, a local or a constant. */
  readonly calls: Set<string>;
  does: "methods" | "more" | undefined;
}

export class LoadMarks {
  readonly scopes: Scope[] = [];
  /** The index of each node's scope. */
  readonly scopeIndexes = new Map<SyntaxNode, number>();
  /** The index in `Detail.bodies` of each `def`, and of each block of a `define_method`. */
  readonly bodyIndexes = new Map<SyntaxNode, number>();
  readonly methods = new Map<SyntaxNode, MethodMark>();
  /** The nodes that hold a statement that changes a class. */
  readonly loud = new Set<SyntaxNode>();
  /** Those among them that do so whoever self is, as `String.class_eval` does. */
  readonly patching = new Set<SyntaxNode>();

  addScope(node: SyntaxNode, form: Scope["form"], parent: number): number {
    const index = this.scopes.push({ form, parent, start: node.start, end: node.end, steps: [] }) - 1;
    this.scopeIndexes.set(node, index);
    return index;
  }

  /** It stops at a node that is marked already, such as the `def` around it. */
  markLoud(node: SyntaxNode): void {
    markUpwards(this.loud, node);
  }

  markPatching(node: SyntaxNode): void {
    markUpwards(this.loud, node);
    markUpwards(this.patching, node);
  }
}

function markUpwards(marked: Set<SyntaxNode>, start: SyntaxNode): void {
  for (let node: SyntaxNode | undefined = start; node && !marked.has(node); node = node.parent) marked.add(node);
}
