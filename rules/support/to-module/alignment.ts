/** Keeps arguments lined up under the first one, when a fix moves that to the left or right. */
import type { Call, SourceFile } from "mixlint/rule";
import { lineEnd, lineStart, nextLineStart, textIn } from "../source-text.js";
import { verbatimLines } from "../verbatim-lines.js";
import type { Rewrite } from "./rewrite.js";

/** The text before `offset` has grown by `growth` characters, or shrunk if that is negative. */
export function realignArguments(rewrite: Rewrite, file: SourceFile, call: Call, offset: number, growth: number): void {
  const list = call.argumentList;
  const first = call.arguments?.[0];
  if (!list || !first || growth === 0 || first.start > lineEnd(file, offset)) return;

  const top = lineStart(file, offset);
  const mayHoldHeredoc = textIn(file, { start: top, end: list.end }).includes("<<");
  if (mayHoldHeredoc || verbatimLines(textIn(file, list)).size > 0) return;

  const starts: number[] = [];
  for (let start = nextLineStart(file, offset); start < list.end; start = nextLineStart(file, start)) {
    if (start < lineEnd(file, start)) starts.push(start);
  }
  // A closing parenthesis may stand under the opening one.
  const margin = " ".repeat(first.start - top - 1);
  if (!starts.every((start) => file.text.startsWith(margin, start))) return;

  for (const start of starts) {
    rewrite.replace(file, { start, end: start + Math.max(-growth, 0) }, " ".repeat(Math.max(growth, 0)));
  }
}
