/** What to write, in its shorter form: the suggested code, or only the lines that change. */
import { diffArrays } from "diff";
import type { Finding, FindingFix, LintResult } from "../lint/result.js";
import { editedLines, sourceText } from "./columns.js";
import { placeLabel } from "./wording.js";

/** Code reads better than a diff that is nearly as long. */
const SMALL_SHARE = 0.75;
const MAX_BLOCK_LINES = 1000;
const SHORTEST_FOLD = 5;
const BLANK_OR_COMMENT = /^\s*(?:#|$)/;

export interface Change {
  readonly language: "ruby" | "diff";
  readonly lines: readonly string[];
}

interface Line {
  readonly number: number;
  readonly text: string;
}

export function changeOf(finding: Finding, result: LintResult): Change {
  const code = finding.suggestion.code.trim() === "" ? [] : finding.suggestion.code.trimEnd().split(/\r?\n/);
  const diff = finding.fix ? diffOfFix(finding, finding.fix, result) : diffOfCode(finding, code, result);
  return diff.length > 0 && diff.length <= code.length * SMALL_SHARE
    ? { language: "diff", lines: diff }
    : { language: "ruby", lines: code };
}

/** A method that only moves is shown without its body, where that is long. */
export function withBodiesFolded(code: readonly string[], { path, start }: Finding, result: LintResult): string[] {
  const essence = (lines: readonly string[]): string => `\n${lines.map((line) => line.trim()).join("\n")}\n`;
  const source = essence(sourceLines(result, path, start.line, start.line + MAX_BLOCK_LINES).map(({ text }) => text));
  const folded = [...code];
  for (let index = 0; index < folded.length; index++) {
    const line = folded[index] ?? "";
    const length = /^\s*def /.test(line) ? blockLength(folded.slice(index)) - 2 : 0;
    if (length < SHORTEST_FOLD || !source.includes(essence(folded.slice(index + 1, index + 1 + length)))) continue;
    folded.splice(index + 1, length, `${marginOf(line)}  # … ${length} lines, unchanged`);
  }
  return folded;
}

/** The finding's own file in full, and of the others, which hold its callers, the first. */
function diffOfFix({ path: own }: Finding, { edits }: FindingFix, result: LintResult): string[] {
  const [other, ...further] = new Set(edits.map(({ path }) => path).filter((path) => path !== own));
  const hunks = (other === undefined ? [own] : [own, other]).flatMap((path) => {
    const edited = editedLines(
      result,
      edits.filter((edit) => edit.path === path),
    );
    if (!edited) return [];
    const before = sourceLines(result, path, edited.first, edited.last);
    return hunksOf(path, before, edited.text.split(/\r?\n/), (line) => line);
  });
  const more = further.length === 1 ? "1 more file" : `${further.length} more files`;
  return further.length > 0 ? [...hunks, `@@ and ${more}, which --diff shows`] : hunks;
}

/** It compares the first block of the code with the block that the finding opens. What follows, such as a call, stays. */
function diffOfCode(finding: Finding, code: readonly string[], result: LintResult): string[] {
  // Code that opens with another name is new, or goes elsewhere.
  if (!code[0]?.split(/[\s(;]/).includes(sourceText(result, finding))) return [];
  const { path, start } = finding;
  const source = sourceLines(result, path, start.line, start.line + MAX_BLOCK_LINES);
  const block = source.slice(0, blockLength(source.map(({ text }) => text)));
  const length = blockLength(code);
  const margin = marginOf(source[0]?.text ?? "");
  // A suggestion may leave comments and blank lines out without meaning that they go.
  const before = block.filter(({ text }) => !BLANK_OR_COMMENT.test(text));
  const after = code.slice(0, length).flatMap((line) => (BLANK_OR_COMMENT.test(line) ? [] : margin + line));
  const hunks = hunksOf(path, before, after, (line) => line.trim());
  const removed = hunks.filter((line) => line.startsWith("-")).length;
  const isSmall = hunks.length > 0 && removed * 2 < before.length;
  return isSmall ? [...hunks, ...code.slice(length).map((line) => `  ${line}`.trimEnd())] : [];
}

/** The lines from the first to the `end` that stands under it. 0 where the first opens no block. */
function blockLength(lines: readonly string[]): number {
  const margin = marginOf(lines[0] ?? "");
  const last = lines.findIndex(
    (line, index) =>
      index > 0 &&
      !BLANK_OR_COMMENT.test(line) &&
      marginOf(line) === margin &&
      !/^\s*(?:private|protected|public|rescue|ensure|else)\b/.test(line),
  );
  return /^\s*end\b/.test(lines[last] ?? "") ? last + 1 : 0;
}

function marginOf(line: string): string {
  return line.slice(0, line.length - line.trimStart().length);
}

function sourceLines(result: LintResult, path: string, first: number, last: number): Line[] {
  return Array.from({ length: last - first + 1 }, (_, index) => ({
    number: first + index,
    text: result.sourceLine(path, first + index),
  }));
}

/** Each run of changed lines stands under its place, without context. Lines with the same key count as unchanged. */
function hunksOf(
  path: string,
  before: readonly Line[],
  after: readonly string[],
  keyOf: (line: string) => string,
): string[] {
  const lines: string[] = [];
  let [old, fresh, isInHunk] = [0, 0, false];
  for (const { added, removed, count } of diffArrays(
    before.map(({ text }) => keyOf(text)),
    after.map(keyOf),
  )) {
    const isChanged = added || removed;
    if (isChanged && !isInHunk) lines.push(`@@ ${placeLabel(path, (before[old] ?? before.at(-1))?.number)}`);
    isInHunk = isChanged;
    if (removed) lines.push(...before.slice(old, old + count).map(({ text }) => `- ${text}`.trimEnd()));
    if (added) lines.push(...after.slice(fresh, fresh + count).map((text) => `+ ${text}`.trimEnd()));
    if (!added) old += count;
    if (!removed) fresh += count;
  }
  return lines;
}
