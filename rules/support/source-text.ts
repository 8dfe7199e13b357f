/** Reading, cutting and indenting the user's own code. Text comes back with `\n` line ends. */
import type { Place, SourceFile, Span } from "mixlint/rule";
import { verbatimLines } from "./verbatim-lines.js";

/** An edit within one known file. */
export interface Replacement extends Span {
  text: string;
}

export function placeIn(file: SourceFile, span: Span): Place {
  return { file, start: span.start, end: span.end };
}

export function firstMatchIn(file: SourceFile, pattern: RegExp): Place | undefined {
  const match = pattern.exec(file.text);
  return match ? placeIn(file, { start: match.index, end: match.index + match[0].length }) : undefined;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function textOf(place: Place): string {
  return textIn(place.file, place);
}

export function textIn(file: SourceFile, span: Span): string {
  return file.text.slice(span.start, span.end).replaceAll("\r\n", "\n");
}

/** The text of `place` with the replacements made. Those outside it, or inside an earlier one, are passed over. */
export function textWith(place: Place, replacements: readonly Replacement[]): string {
  let text = "";
  let start = place.start;
  for (const replacement of replacements.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (replacement.start < start || replacement.end > place.end) continue;
    text += textIn(place.file, { start, end: replacement.start }) + replacement.text;
    start = replacement.end;
  }
  return text + textIn(place.file, { start, end: place.end });
}

export function lineStart(file: SourceFile, offset: number): number {
  return offset === 0 ? 0 : file.text.lastIndexOf("\n", offset - 1) + 1;
}

/** Where the line's text ends, before any `\r\n` or `\n`. */
export function lineEnd(file: SourceFile, offset: number): number {
  const newline = file.text.indexOf("\n", offset);
  if (newline < 0) return file.text.length;
  return newline > offset && file.text[newline - 1] === "\r" ? newline - 1 : newline;
}

export function nextLineStart(file: SourceFile, offset: number): number {
  return file.text.indexOf("\n", offset) + 1 || file.text.length;
}

/** `path:line`, for a message. */
export function locationOf(place: Place): string {
  return `${place.file.path}:${place.file.text.slice(0, place.start).split("\n").length}`;
}

/** What stands before `place` on the line where it starts. */
export function textBefore({ file, start }: Place): string {
  return file.text.slice(lineStart(file, start), start);
}

/** What stands after `offset` on its line. */
export function textAfter(file: SourceFile, offset: number): string {
  return file.text.slice(offset, lineEnd(file, offset));
}

/** The white space that opens the line on which `place` starts. */
export function indentationAt(place: Place): string {
  return /^[ \t]*/.exec(textBefore(place))?.[0] ?? "";
}

export function startsLine(place: Place): boolean {
  return lineStart(place.file, place.start) + indentationAt(place).length === place.start;
}

/** The lines of a statement that stands alone on them, with the last line end and any comment before it. */
export function wholeLines(statement: Place): Place | undefined {
  const { file, start, end } = statement;
  const after = file.text.slice(end, lineEnd(file, end));
  if (!startsLine(statement) || !/^[ \t;]*(#.*)?$/.test(after)) return undefined;
  return { file, start: lineStart(file, start), end: nextLineStart(file, end) };
}

/** Puts `prefix` before each line, except empty ones and those whose white space is part of a value. */
export function indent(code: string, prefix = "  "): string {
  return mapLines(code, (line) => (line === "" ? line : prefix + line));
}

/** Takes up to `prefix` off each line, except those whose white space is part of a value. */
export function dedent(code: string, prefix: string): string {
  return mapLines(code, (line) => line.slice(Math.min(prefix.length, line.search(/[^ \t]|$/))));
}

/** The code at `place`, with the replacements made, moved to the left margin. */
export function excerpt(place: Place, replacements: readonly Replacement[] = []): string {
  const margin = indentationAt(place);
  return dedent(margin + textWith(place, replacements), margin);
}

/** `to_slug!` gives `ToSlug`. An operator gives an empty string. */
export function camelize(name: string): string {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

/** `HTTPClient` gives `http_client`. */
export function underscore(name: string): string {
  return name.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, "_").toLowerCase();
}

function mapLines(code: string, change: (line: string) => string): string {
  const verbatim = verbatimLines(code);
  return code
    .split("\n")
    .map((line, index) => (verbatim.has(index) ? line : change(line)))
    .join("\n");
}
