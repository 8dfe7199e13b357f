/**
 * Copies a tree-sitter tree out of WebAssembly memory in one pass.
 *
 * The public cursor crosses into WebAssembly several times a node, which costs nearly as much as
 * parsing. Reading the structs costs a tenth of that, but ties this file to their layout: so
 * web-tree-sitter is pinned, and a test compares the result with the cursor's.
 */
import type { Language, Tree } from "web-tree-sitter";
import type { Span } from "../base/span.js";
import { addressOf, type GrammarTables, readTables } from "./grammar-tables.js";
import { ParseLimitError } from "./limit-error.js";
import { interned, ParsedNode, type ParsedTree } from "./syntax-tree.js";

// The layout of SubtreeHeapData and SubtreeInlineData (subtree.h) on wasm32, in words of 32 bits.
const PADDING = 1;
const SIZE = 4;
const CHILD_COUNT = 9;
const SYMBOL = 10;
const FLAGS = 11;
const PRODUCTION = 16;
const HEAP_VISIBLE = 1;
const HEAP_EXTRA = 4;
const HEAP_MISSING = 512;
const INLINE = 1;
const INLINE_VISIBLE = 2;
const INLINE_EXTRA = 8;
const INLINE_MISSING = 32;
const SUBTREE_WORDS = 2;
const ERROR_SYMBOL = 0xffff;

export class TreeReader {
  private words = new Int32Array();
  private comments: Span[] = [];
  private fault: Span | undefined;
  private openHeredocs: ParsedNode[] = [];
  private isInHeredoc = false;
  private maxDepth = 0;
  private readonly tables: GrammarTables;

  constructor(
    language: Language,
    private readonly currentMemory: () => DataView,
  ) {
    this.tables = readTables(language, currentMemory());
  }

  read(tree: Tree, maxDepth: number): ParsedTree {
    this.words = new Int32Array(this.currentMemory().buffer as ArrayBuffer);
    this.comments = [];
    this.fault = undefined;
    this.openHeredocs = [];
    this.isInHeredoc = false;
    this.maxDepth = maxDepth;

    const { startIndex, endIndex, type, hasError } = tree.rootNode;
    const root = new ParsedNode(interned(type), undefined, startIndex, endIndex, undefined);
    const pointer = this.words[addressOf(tree) >> 2] as number;
    if (!(pointer & INLINE)) this.readChildren(pointer >>> 2, 0, root, 0, 0);
    const fault = this.fault ?? this.openHeredocs[0] ?? (hasError ? root : undefined);
    return { root, comments: this.comments, fault: fault && { start: fault.start, end: fault.end } };
  }

  /** `node` is the index of its first word. Hidden nodes pass their children, and their field, up to `parent`. */
  private readChildren(node: number, offset: number, parent: ParsedNode, outerField: number, depth: number): void {
    const { words } = this;
    const count = words[node + CHILD_COUNT] as number;
    if (count === 0) return;
    const { aliases, fields, width, types, fieldNames, isKept, operatorField } = this.tables;
    let cell = ((words[node + PRODUCTION] as number) >>> 16) * width;
    const lastCell = cell + width;
    let end = offset;

    for (let slot = node - count * SUBTREE_WORDS; slot < node; slot += SUBTREE_WORDS) {
      const word = words[slot] as number;
      const isInline = (word & INLINE) !== 0;
      const child = word >>> 2;
      const flags = isInline ? word : (words[child + FLAGS] as number);
      const lengths = words[slot + 1] as number;
      const before = end;
      // The lengths are in bytes of UTF-16.
      const start = before + ((isInline ? (lengths >>> 16) & 0xff : (words[child + PADDING] as number)) >> 1);
      end = start + ((isInline ? lengths >>> 24 : (words[child + SIZE] as number)) >> 1);
      if (flags & (isInline ? INLINE_MISSING : HEAP_MISSING)) this.fault ??= { start, end };

      let symbol = 0;
      let field = 0;
      if (!(flags & (isInline ? INLINE_EXTRA : HEAP_EXTRA)) && cell < lastCell) {
        symbol = aliases[cell] as number;
        field = (fields[cell++] as number) || outerField;
      }
      if (symbol === 0 && !(flags & (isInline ? INLINE_VISIBLE : HEAP_VISIBLE))) {
        if (!isInline) this.readChildren(child, before, parent, field, depth);
        continue;
      }

      symbol ||= isInline ? (word >>> 8) & 0xff : (words[child + SYMBOL] as number) & 0xffff;
      if (symbol === ERROR_SYMBOL) this.fault ??= { start, end };
      else if (isKept[symbol] === 1 || field === operatorField) {
        const type = types[symbol] as string;
        if (type === "comment") this.comments.push({ start, end });
        else if (type === "heredoc_body") this.readHeredoc(child, before, { start, end }, depth);
        else if (type === "heredoc_end") this.fault ??= start === end ? { start, end } : undefined;
        else {
          const made = new ParsedNode(type, fieldNames[field], start, end, parent);
          parent.adopt(made);
          if (type === "heredoc_beginning") this.openHeredoc(made);
          if (depth >= this.maxDepth) throw new ParseLimitError("depth");
          if (!isInline) this.readChildren(child, before, made, 0, depth + 1);
        }
      }
    }
  }

  private openHeredoc(opener: ParsedNode): void {
    // The grammar may end the outer heredoc at the inner one's terminator, with no error.
    if (this.isInHeredoc) this.fault ??= opener;
    this.openHeredocs.push(opener);
  }

  private readHeredoc(node: number, offset: number, span: Span, depth: number): void {
    const opener = this.openHeredocs.shift();
    const body = new ParsedNode("heredoc_body", undefined, span.start, span.end, opener);
    opener?.adopt(body);
    const wasInHeredoc = this.isInHeredoc;
    this.isInHeredoc = true;
    this.readChildren(node, offset, body, 0, depth + 1);
    this.isInHeredoc = wasInHeredoc;
  }
}
