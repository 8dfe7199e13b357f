/**
 * Copies a tree-sitter tree out of WebAssembly memory in one pass.
 *
 * The public cursor crosses into WebAssembly several times a node, which costs nearly as much as
 * parsing. Reading the structs costs a tenth of that, but ties this file to their layout: so
 * web-tree-sitter is pinned, and a test compares the result with the cursor's.
 */
import type { Language, Tree } from "web-tree-sitter";
import type { Span } from "../base/span.js";
import { ParseLimitError } from "./limit-error.js";
import { interned, ParsedNode, type ParsedTree } from "./syntax-tree.js";

// Byte offsets in TSLanguage (parser.h), SubtreeHeapData and SubtreeInlineData (subtree.h), on wasm32.
const LANGUAGE = { aliasLength: 36, fieldSlices: 64, fieldEntries: 68, aliases: 84 };
const HEAP = { padding: 4, size: 16, childCount: 36, symbol: 40, flags: 44, production: 66 };
const HEAP_FLAG = { visible: 1, extra: 4, missing: 512 };
const INLINE = { symbol: 1, padding: 6, size: 7 };
const INLINE_FLAG = { inline: 1, visible: 2, extra: 8, missing: 32 };
const SUBTREE_SIZE = 8;
const ERROR_SYMBOL = 0xffff;

/** Text that no fact is made from. Leaving it out saves a node for each piece of each string. */
const DROPPED = new Set(["string_content", "heredoc_content", "escape_sequence", "empty_statement", "uninterpreted"]);

/** The alias and the field that a grammar production gives each of its children. */
interface Production {
  aliases: number[];
  fields: (string | undefined)[];
}

const addressOf = (object: Tree | Language): number => (object as unknown as { 0: number })[0];

export class TreeReader {
  private memory!: DataView;
  private readonly types: string[];
  private readonly isKept: boolean[];
  private readonly productions: Production[] = [];

  private comments: Span[] = [];
  private fault: Span | undefined;
  private openHeredocs: ParsedNode[] = [];
  private isInHeredoc = false;
  private maxDepth = 0;

  constructor(
    private readonly language: Language,
    private readonly currentMemory: () => DataView,
  ) {
    this.types = Array.from({ length: language.nodeTypeCount }, (_, id) => interned(language.nodeTypeForId(id) ?? ""));
    this.isKept = this.types.map((type, id) => language.nodeTypeIsNamed(id) && !DROPPED.has(type));
    language.fields.forEach((name, id) => {
      if (name) language.fields[id] = interned(name);
    });
  }

  read(tree: Tree, maxDepth: number): ParsedTree {
    this.memory = this.currentMemory();
    this.comments = [];
    this.fault = undefined;
    this.openHeredocs = [];
    this.isInHeredoc = false;
    this.maxDepth = maxDepth;

    const { startIndex, endIndex, type, hasError } = tree.rootNode;
    const root = new ParsedNode(type, undefined, startIndex, endIndex, undefined);
    const pointer = this.memory.getUint32(addressOf(tree), true);
    if (!(pointer & INLINE_FLAG.inline)) this.readChildren(pointer, 0, root, undefined, 0);
    const fault = this.fault ?? this.openHeredocs[0] ?? (hasError ? root : undefined);
    return { root, comments: this.comments, fault: fault && { start: fault.start, end: fault.end } };
  }

  /** Hidden nodes pass their children, and their field, up to `parent`. */
  private readChildren(
    address: number,
    offset: number,
    parent: ParsedNode,
    outerField: string | undefined,
    depth: number,
  ): void {
    const memory = this.memory;
    const count = memory.getUint32(address + HEAP.childCount, true);
    if (count === 0) return;
    const production = this.production(memory.getUint16(address + HEAP.production, true));
    let index = 0;
    let end = offset;

    for (let slot = address - count * SUBTREE_SIZE; slot < address; slot += SUBTREE_SIZE) {
      const word = memory.getUint32(slot, true);
      const before = end;
      const isInline = word & INLINE_FLAG.inline;
      const flags = isInline ? word : memory.getUint16(word + HEAP.flags, true);
      const masks = isInline ? INLINE_FLAG : HEAP_FLAG;
      const padding = isInline ? memory.getUint8(slot + INLINE.padding) : memory.getUint32(word + HEAP.padding, true);
      const size = isInline ? memory.getUint8(slot + INLINE.size) : memory.getUint32(word + HEAP.size, true);
      const start = before + (padding >> 1);
      end = start + (size >> 1);
      if (flags & masks.missing) this.fault ??= { start, end };

      let alias = 0;
      let field: string | undefined;
      if (!(flags & masks.extra)) {
        alias = production.aliases[index] ?? 0;
        field = production.fields[index++] ?? outerField;
      }
      if (!alias && !(flags & masks.visible)) {
        if (!isInline) this.readChildren(word, before, parent, field, depth);
        continue;
      }

      const symbol =
        alias || (isInline ? memory.getUint8(slot + INLINE.symbol) : memory.getUint16(word + HEAP.symbol, true));
      if (symbol === ERROR_SYMBOL) {
        this.fault ??= { start, end };
        continue;
      }
      if (!this.isKept[symbol] && field !== "operator") continue;

      const type = this.types[symbol] ?? "";
      if (type === "comment") this.comments.push({ start, end });
      else if (type === "heredoc_body") this.readHeredoc(word, before, { start, end }, depth);
      else if (type === "heredoc_end") this.fault ??= start === end ? { start, end } : undefined;
      else {
        const node = new ParsedNode(type, field, start, end, parent);
        parent.adopt(node);
        if (type === "heredoc_beginning") this.openHeredoc(node);
        if (depth >= this.maxDepth) throw new ParseLimitError("depth");
        if (!isInline) this.readChildren(word, before, node, undefined, depth + 1);
      }
    }
  }

  private openHeredoc(opener: ParsedNode): void {
    // The grammar may end the outer heredoc at the inner one's terminator, with no error.
    if (this.isInHeredoc) this.fault ??= opener;
    this.openHeredocs.push(opener);
  }

  private readHeredoc(address: number, offset: number, span: Span, depth: number): void {
    const opener = this.openHeredocs.shift();
    const body = new ParsedNode("heredoc_body", undefined, span.start, span.end, opener);
    opener?.adopt(body);
    const wasInHeredoc = this.isInHeredoc;
    this.isInHeredoc = true;
    this.readChildren(address, offset, body, undefined, depth + 1);
    this.isInHeredoc = wasInHeredoc;
  }

  private production(id: number): Production {
    this.productions[id] ??= this.readProduction(id);
    return this.productions[id];
  }

  private readProduction(id: number): Production {
    const memory = this.memory;
    const language = addressOf(this.language);
    const table = (offset: number): number => memory.getUint32(language + offset, true);
    const length = memory.getUint16(language + LANGUAGE.aliasLength, true);
    const aliases = Array.from({ length }, (_, child) =>
      id === 0 ? 0 : memory.getUint16(table(LANGUAGE.aliases) + (id * length + child) * 2, true),
    );

    const fields = Array.from<string | undefined>({ length });
    const slice = table(LANGUAGE.fieldSlices) + id * 4;
    const first = memory.getUint16(slice, true);
    for (let entry = first; entry < first + memory.getUint16(slice + 2, true); entry++) {
      const at = table(LANGUAGE.fieldEntries) + entry * 4;
      const isInherited = memory.getUint8(at + 3) !== 0;
      if (!isInherited)
        fields[memory.getUint8(at + 2)] ??= this.language.fields[memory.getUint16(at, true)] ?? undefined;
    }
    return { aliases, fields };
  }
}
