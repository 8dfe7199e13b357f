/** Where the code tree gets a file's syntax, and where a name is sought without building any tree. */
import type { Span } from "../base/span.js";
import { hashOfWord, spansOfWord } from "../facts/words.js";
import type { GraphFile } from "../graph/graph-file.js";
import type { Graph, SourceFile } from "../graph/model.js";
import { PackedTree, packTree } from "../syntax/packed-tree.js";
import type { SyntaxTree } from "../syntax/syntax-tree.js";
import { memo } from "./memo.js";

let parse: ((text: string) => SyntaxTree) | undefined;

/** Await it before asking for the code of a text that is no file of the graph. Those come with their syntax. */
export async function prepareSyntax(): Promise<void> {
  const { createParser } = await import("../syntax/recover.js");
  parse ??= await createParser();
}

/** Not `instanceof`: a plugin may bring its own copy of this code. */
function isInGraph(file: SourceFile): file is GraphFile {
  return "unit" in file;
}

const treeOf = memo((file: SourceFile): PackedTree => {
  if (isInGraph(file)) return new PackedTree(file.unit.facts.tree);
  if (!parse) throw new Error("the parser has not been loaded");
  return new PackedTree(packTree(parse(file.kind === "ruby" ? file.text : "")));
});

export function syntaxOf(file: SourceFile): SyntaxTree {
  return treeOf(file);
}

/** False only where no call, name, symbol or whole string in the file can be this word. */
export function mayName(file: SourceFile, word: string): boolean {
  return !isInGraph(file) || file.unit.facts.words.includes(hashOfWord(word));
}

/** Where a call, name, symbol or whole string may be this word, in source order. */
export function spansNaming(file: SourceFile, word: string): Span[] {
  return mayName(file, word) ? spansOfWord(treeOf(file), file.text, word) : [];
}

/** The project's files that `mayName` it, by path. */
export function filesThatMayName(graph: Graph, word: string): SourceFile[] {
  return indexOf(graph).filesWith(hashOfWord(word));
}

const indexOf = memo((graph: Graph) => new WordIndex(graph.files.filter(isInGraph)));

const BUCKETS = 1 << 16;

/** A hash table in typed arrays: Rails has half a million entries, and a hook has to build it too. */
class WordIndex {
  /** Entries count from 1, and 0 ends a chain. */
  readonly #latest = new Int32Array(BUCKETS);
  readonly #earlier: Int32Array;
  readonly #hashes: Int32Array;
  readonly #owners: Int32Array;

  constructor(private readonly files: readonly GraphFile[]) {
    const lists = files.map(({ unit }) => unit.facts.words);
    const size = lists.reduce((sum, { length }) => sum + length, 1);
    const [latest, earlier, hashes] = [this.#latest, new Int32Array(size), new Int32Array(size)];
    this.#earlier = earlier;
    this.#hashes = hashes;
    this.#owners = new Int32Array(size);
    let filled = 1;
    for (const [owner, words] of lists.entries()) {
      hashes.set(words, filled);
      this.#owners.fill(owner, filled, filled + words.length);
      filled += words.length;
    }
    for (let entry = 1; entry < size; entry++) {
      const bucket = (hashes[entry] as number) % BUCKETS;
      earlier[entry] = latest[bucket] as number;
      latest[bucket] = entry;
    }
  }

  filesWith(hash: number): GraphFile[] {
    const found: GraphFile[] = [];
    for (let entry = this.#latest[hash % BUCKETS]; entry; entry = this.#earlier[entry]) {
      if (this.#hashes[entry] === hash) found.push(this.files[this.#owners[entry] as number] as GraphFile);
    }
    return found.reverse();
  }
}
