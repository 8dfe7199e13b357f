/** The words in a file that may name a method: those of its calls, symbols and whole strings. Never a comment's. */
import type { Span } from "../base/span.js";
import type { PackedTree } from "../syntax/packed-tree.js";

/** A word is `source.slice(from, to)`, and is spelled by the node from `start` to `end`. */
type WordVisitor = (source: string, from: number, to: number, start: number, end: number) => void;

const NAMES = new Set(["identifier", "constant", "hash_key_symbol", "bare_symbol", "bare_string", "operator"]);
const QUOTED = new Set(["string", "delimited_symbol"]);
const DOTS = new Set([".", "&.", "::"]);
const LONGEST_WORD = 200;

/** For each word, a hash, each of them once. */
export function hashWordsIn(tree: PackedTree, text: string): Int32Array {
  const hashes = new Set<number>();
  forEachWord(tree, text, (source, from, to) => hashes.add(hashOf(source, from, stemEnd(source, from, to))));
  return Int32Array.from(hashes);
}

export function hashOfWord(word: string): number {
  return hashOf(word, 0, stemEnd(word, 0, word.length));
}

/** The nodes that spell it, in source order. Those of `a` and of `a=` are given alike. */
export function spansOfWord(tree: PackedTree, text: string, word: string): Span[] {
  const stem = word.slice(0, stemEnd(word, 0, word.length));
  const spans: Span[] = [];
  forEachWord(tree, text, (source, from, to, start, end) => {
    const isSpelled = source.startsWith(stem, from) && stemEnd(source, from, to) === from + stem.length;
    if (isSpelled) spans.push({ start, end });
  });
  return spans;
}

function forEachWord(tree: PackedTree, text: string, visit: WordVisitor): void {
  tree.scan((type, field) => {
    if (type === "element_reference") return (start, end) => visit("[]", 0, 2, start, end);
    if (type === "simple_symbol") return (start, end) => visit(text, start + 1, end, start, end);
    // `a.()` calls `call`.
    if (DOTS.has(type)) return (start, end) => text[end] === "(" && visit("call", 0, 4, start, end);
    if (NAMES.has(type) || field === "operator") return (start, end) => visit(text, start, end, start, end);
    if (!QUOTED.has(type)) return undefined;
    return (start, end) => end - start < LONGEST_WORD && visit(text, contentStart(text, start), end - 1, start, end);
  });
}

function contentStart(text: string, start: number): number {
  if (text[start] === "%") return start + (/[a-zA-Z]/.test(text.charAt(start + 1)) ? 3 : 2);
  return start + (text[start] === ":" ? 2 : 1);
}

/** A setter is called without its `=`, and `-@` without its `@`. */
function stemEnd(source: string, from: number, to: number): number {
  const last = source[to - 1];
  return to - from > 1 && (last === "=" || last === "@") ? to - 1 : to;
}

/** FNV-1a, cut to what V8 holds without allocating. */
function hashOf(source: string, from: number, to: number): number {
  let hash = 0x11c9dc5;
  for (let at = from; at < to; at++) hash = Math.imul(hash ^ source.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}
