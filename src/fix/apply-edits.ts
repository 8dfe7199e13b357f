import { diffArrays } from "diff";
import type { Edit } from "../refactor/remedy.js";

/** Its message is a cause, to be shown after the file's name. */
export class InvalidEditError extends Error {
  override readonly name = "InvalidEditError";
}

/** The edits come in source order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let copied = 0;
  for (const { place, text: replacement } of edits) {
    let { start, end } = place;
    if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || end < start || end > text.length) {
      throw new InvalidEditError("the rule gave an edit that lies outside it");
    }
    // A CRLF is one line end. The grammar takes its CR for part of a comment, so a place may stop inside it.
    if (splitsLineEnd(text, start)) start -= 1;
    if (splitsLineEnd(text, end)) end -= 1;
    if (start < copied) throw new InvalidEditError("the rule gave edits that overlap");
    const newText = end < place.end ? replacement.replace(/\r$/, "") : replacement;
    result += text.slice(copied, start) + withOwnLineEnds(newText, text, start, end);
    copied = end;
  }
  return result + text.slice(copied);
}

/** A line that an edit keeps or only indents keeps its own end. A new line ends like the one that it replaces or follows. */
function withOwnLineEnds(replacement: string, text: string, start: number, end: number): string {
  const lines = replacement.split(/\r?\n/);
  if (lines.length === 1 || !text.includes("\r\n")) return lines.join("\n");

  const oldLines = text.slice(start, end).split("\n").slice(0, -1);
  const oldEnds = oldLines.map((line) => (line.endsWith("\r") ? "\r\n" : "\n"));
  const newEnds: string[] = [];
  let old = 0;
  let replaced: string[] = [];
  for (const { added, removed, count } of diffArrays(trimAll(oldLines), trimAll(lines.slice(0, -1)))) {
    if (added) {
      for (let line = 0; line < count; line++) newEnds.push(replaced[line] ?? newEnds.at(-1) ?? lineEndAt(text, start));
      continue;
    }
    const ends = oldEnds.slice(old, old + count);
    old += count;
    replaced = removed ? ends : [];
    if (!removed) newEnds.push(...ends);
  }
  return lines.map((line, index) => line + (newEnds[index] ?? "")).join("");
}

function splitsLineEnd(text: string, offset: number): boolean {
  return text[offset - 1] === "\r" && text[offset] === "\n";
}

function trimAll(lines: readonly string[]): string[] {
  return lines.map((line) => line.trim());
}

/** The last line, which may have no end, goes by the one before it. */
function lineEndAt(text: string, offset: number): string {
  const next = text.indexOf("\n", offset);
  return text[(next === -1 ? text.lastIndexOf("\n") : next) - 1] === "\r" ? "\r\n" : "\n";
}
