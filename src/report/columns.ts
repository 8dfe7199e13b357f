/** Our columns count code points. These turn them into text, and into the units that other consumers count. */
import type { LintResult, Location, Position } from "../lint/result.js";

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
