/** Spelling Ruby names in suggestions and messages, and finding them in source text. */
import type { Graph, Place, SourceFile } from "mixlint/rule";

const OPERATOR = /^(?:\[\]=?|[+-]@?|\*\*?|[/%&|^~`]|<=>|<<|>>|[<>]=?|===?|[=!]~|!=?)$/;

export function isDefinable(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*[?!=]?$/u.test(name) || OPERATOR.test(name);
}

export function symbolLiteral(name: string): string {
  return isDefinable(name) ? `:${name}` : `:'${name.replace(/['\\]/g, "\\$&")}'`;
}

/** "a", "a and b", "a, b and c". */
export function listOf(names: readonly string[]): string {
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}

/** Matches a method or variable name where it is not part of a longer one. */
export function namePattern(name: string): RegExp {
  const escaped = name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const ending = /\w$/.test(name) ? "(?![\\w?!])" : "";
  return new RegExp(`(?<![\\w@$])${escaped}${ending}`, "g");
}

/** Where a name stands in a file, outside comment lines. Strings count, since `send` takes them. */
export function mentionsIn(file: SourceFile, name: string): Place[] {
  if (!file.includes(name)) return [];
  const { text } = file;
  return [...text.matchAll(namePattern(name))]
    .filter(({ index }) => !/^\s*#(?!\{)/.test(text.slice(text.lastIndexOf("\n", index) + 1, index + 1)))
    .map(({ index }) => ({ file, start: index, end: index + name.length }));
}

const searches = new WeakMap<Graph, Map<string, readonly SourceFile[]>>();

/** A search reads the whole project, and findings, suggestions and fixes ask for the same words. */
export function filesContaining(graph: Graph, word: string): readonly SourceFile[] {
  const known = searches.get(graph) ?? new Map<string, readonly SourceFile[]>();
  const files = known.get(word) ?? graph.files.filter((file) => file.includes(word));
  searches.set(graph, known.set(word, files));
  return files;
}
