/**
 * A syntax tree as bytes, which cross threads and lie in the cache. Nodes are made only for the parts that are read.
 *
 *     header     the size of a cell in bytes, and the numbers of nodes and of comments, in 32 bits each
 *     nodes      in source order, four cells each: kind, start, end, and the index of the node after its last descendant
 *     comments   two cells each: start and end
 *     kinds      a line for each: its type, and its field if it has one
 */
import type { Span } from "../base/span.js";
import { interned, type SyntaxNode, type SyntaxTree } from "./syntax-tree.js";

type Cells = Uint16Array | Uint32Array;
type Kind = Pick<SyntaxNode, "type" | "field">;

const HEADER_SIZE = 12;
const KIND = 0;
const START = 1;
const END = 2;
const NEXT = 3;
const NODE_CELLS = 4;

let scratch = new Uint32Array(1 << 16);

export function packTree({ root, comments }: SyntaxTree): Uint8Array {
  const idsByType = new Map<string, Map<string | undefined, number>>();
  const kinds: string[] = [];
  let length = 0;
  let lastOffset = comments.at(-1)?.end ?? 0;
  const reserve = (count: number): number => {
    length += count;
    if (length > scratch.length) {
      const smaller = scratch;
      scratch = new Uint32Array(length * 2);
      scratch.set(smaller);
    }
    return length - count;
  };
  const addKind = (type: string, field: string | undefined): number => {
    idsByType.set(type, (idsByType.get(type) ?? new Map()).set(field, kinds.length));
    return kinds.push(field ? `${type} ${field}` : type) - 1;
  };
  const add = ({ type, field, start, end, children }: SyntaxNode): void => {
    const at = reserve(NODE_CELLS);
    scratch[at + KIND] = idsByType.get(type)?.get(field) ?? addKind(type, field);
    scratch[at + START] = start;
    scratch[at + END] = end;
    if (end > lastOffset) lastOffset = end;
    for (let index = 0; index < children.length; index++) add(children[index] as SyntaxNode);
    scratch[at + NEXT] = length / NODE_CELLS;
  };
  add(root);
  const nodeCount = length / NODE_CELLS;
  for (const { start, end } of comments) {
    const at = reserve(2);
    scratch[at] = start;
    scratch[at + 1] = end;
  }

  const cellSize = Math.max(lastOffset, nodeCount) <= 0xffff ? 2 : 4;
  const names = kinds.join("\n");
  const bytes = Buffer.allocUnsafeSlow(HEADER_SIZE + length * cellSize + names.length);
  new Uint32Array(bytes.buffer, 0, 3).set([cellSize, nodeCount, comments.length]);
  cellsIn(bytes.buffer, cellSize, length).set(scratch.subarray(0, length));
  bytes.write(names, HEADER_SIZE + length * cellSize, "latin1");
  return bytes;
}

function cellsIn(buffer: ArrayBufferLike, cellSize: number, length: number): Cells {
  return cellSize === 2 ? new Uint16Array(buffer, HEADER_SIZE, length) : new Uint32Array(buffer, HEADER_SIZE, length);
}

const KINDS = new Map<string, Kind>();

function kindNamed(line: string): Kind {
  let kind = KINDS.get(line);
  if (!kind) {
    const [type = "", field] = line.split(" ").map(interned);
    kind = { type, field };
    KINDS.set(line, kind);
  }
  return kind;
}

export class PackedTree implements SyntaxTree {
  readonly #cells: Cells;
  readonly #nodeCount: number;
  readonly #kinds: readonly Kind[];

  constructor(bytes: Uint8Array) {
    // The copy is aligned, wherever the bytes lay.
    const { buffer } = new Uint8Array(bytes);
    const [cellSize = 0, nodeCount = 0, commentCount = 0] = new Uint32Array(buffer, 0, 3);
    this.#cells = cellsIn(buffer, cellSize, nodeCount * NODE_CELLS + commentCount * 2);
    this.#nodeCount = nodeCount;
    const names = Buffer.from(buffer).toString("latin1", HEADER_SIZE + this.#cells.byteLength);
    this.#kinds = names.split("\n").map(kindNamed);
  }

  /** Made anew each time, so that the nodes last only as long as the caller needs them. */
  get root(): SyntaxNode {
    return this.#node(0, undefined);
  }

  get comments(): Span[] {
    const cells = this.#cells;
    const comments: Span[] = [];
    for (let at = this.#nodeCount * NODE_CELLS; at < cells.length; at += 2) {
      comments.push({ start: cells[at] as number, end: cells[at + 1] as number });
    }
    return comments;
  }

  /** Goes through all nodes without making any. `visitorFor` is asked once for each kind of node. */
  scan(visitorFor: (type: string, field?: string) => ((start: number, end: number) => unknown) | undefined): void {
    const cells = this.#cells;
    const visitors = this.#kinds.map(({ type, field }) => visitorFor(type, field));
    for (let at = 0, stop = this.#nodeCount * NODE_CELLS; at < stop; at += NODE_CELLS) {
      visitors[cells[at + KIND] as number]?.(cells[at + START] as number, cells[at + END] as number);
    }
  }

  childrenOf(parent: PackedNode): SyntaxNode[] {
    const children: SyntaxNode[] = [];
    const stop = this.#cell(parent.index, NEXT);
    for (let index = parent.index + 1; index < stop; index = this.#cell(index, NEXT)) {
      children.push(this.#node(index, parent));
    }
    return children;
  }

  #node(index: number, parent: SyntaxNode | undefined): SyntaxNode {
    const { type, field } = this.#kinds[this.#cell(index, KIND)] as Kind;
    return new PackedNode(this, index, type, field, this.#cell(index, START), this.#cell(index, END), parent);
  }

  #cell(index: number, offset: number): number {
    return this.#cells[index * NODE_CELLS + offset] as number;
  }
}

class PackedNode implements SyntaxNode {
  #children: SyntaxNode[] | undefined;

  constructor(
    private readonly tree: PackedTree,
    readonly index: number,
    readonly type: string,
    readonly field: string | undefined,
    readonly start: number,
    readonly end: number,
    readonly parent: SyntaxNode | undefined,
  ) {}

  get children(): readonly SyntaxNode[] {
    this.#children ??= this.tree.childrenOf(this);
    return this.#children;
  }

  child(field: string): SyntaxNode | undefined {
    for (const child of this.children) if (child.field === field) return child;
    return undefined;
  }

  detached(): SyntaxNode {
    return new PackedNode(this.tree, this.index, this.type, this.field, this.start, this.end, undefined);
  }
}
