/** Our columns count code points. These turn them into text, and into the units that other consumers count. */
import type { FindingFix, LintResult, Location, Position } from "../lint/result.js";

function recount(result: LintResult, path: string, position: Position, sizeOf: (text: string) => number): number {
  const before = Array.from(result.sourceLine(path, position.line)).slice(0, position.column - 1);
  return position.column + sizeOf(before.join("")) - before.length;
}

export function utf16Column(result: LintResult, path: string, position: Position): number {
  return recount(result, path, position, (text) => text.length);
}

export function utf8Column(result: LintResult, path: string, position: Position): number {
  return recount(result, path, position, Buffer.byteLength);
}

/** The source within a range, with `\n` for its line ends. */
export function sourceText(result: LintResult, { path, start, end }: Location): string {
  const lines: string[] = [];
  for (let line = start.line; line <= end.line; line++) {
    const from = line === start.line ? start.column - 1 : 0;
    const to = line === end.line ? end.column - 1 : undefined;
    lines.push(Array.from(result.sourceLine(path, line)).slice(from, to).join(""));
  }
  return lines.join("\n");
}

/** The whole lines that one file's edits span, and what they become. */
export function editedLines(
  result: LintResult,
  edits: FindingFix["edits"],
): { first: number; last: number; text: string } | undefined {
  const sorted = edits.toSorted((a, b) => a.start.line - b.start.line || a.start.column - b.start.column);
  if (!sorted[0]) return undefined;
  const { path, start } = sorted[0];
  let text = "";
  let copied = { line: start.line, column: 1 };
  for (const edit of sorted) {
    text += sourceText(result, { path, start: copied, end: edit.start }) + edit.text;
    copied = edit.end;
  }
  text += sourceText(result, { path, start: copied, end: { line: copied.line, column: Number.POSITIVE_INFINITY } });
  return { first: start.line, last: copied.line, text };
}
