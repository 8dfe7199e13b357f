/** Blocks that run with another self, so that their instance variables are not the host's. */
import type { Span } from "mixlint/rule";
import { indentationAt, textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";

const OPENER =
  /(?:(?<!(?<![\w.@])self)\.(?:instance|class|module)_(?:eval|exec)|\b(?:class|module)_(?:eval|exec)|\b(?:Class|Module|Struct)\.new)(?:\([^\n]*?\))?\s*(\{|do\b)/g;

export function foreignBlocksIn({ statement }: WrittenMethod): Span[] {
  const code = textOf(statement);
  return [...code.matchAll(OPENER)].map(({ 0: opener, 1: bracket, index }) => {
    const start = statement.start + index + opener.length;
    const rest = code.slice(index + opener.length);
    const length = bracket === "{" ? untilBrace(rest) : untilEnd(rest, indentationAt({ ...statement, start }));
    return { start, end: start + length };
  });
}

function untilBrace(code: string): number {
  let depth = 1;
  for (const { 0: brace, index } of code.matchAll(/[{}]/g)) {
    depth += brace === "{" ? 1 : -1;
    if (depth === 0) return index;
  }
  return 0;
}

function untilEnd(code: string, margin: string): number {
  return Math.max(0, code.search(new RegExp(`\\n${margin}end\\b`)));
}
