/** Where code stands on its lines. */

import { type Code, codeAt, commentsOf, trailingHeredocs } from "../analysis/code.js";
import { placeIn } from "../analysis/places.js";
import type { Place, SourceFile } from "../graph/model.js";

/** As it is written, with `\n` line ends. */
export function textOf({ file, start, end }: Place): string {
  return file.text.slice(start, end).replaceAll("\r\n", "\n");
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

/** The white space that opens the line on which the place starts. */
export function marginOf({ file, start }: Place): string {
  return /^[ \t]*/.exec(file.text.slice(lineStart(file, start), start))?.[0] ?? "";
}

export function startsLine(place: Place): boolean {
  return lineStart(place.file, place.start) + marginOf(place).length === place.start;
}

/** Nothing but a comment follows it on its last line. */
export function endsLine({ file, end }: Place): boolean {
  return /^[ \t;]*(?:#.*)?$/.test(file.text.slice(end, lineEnd(file, end)));
}

/** The statement with the heredocs that follow it, and if it has its lines to itself, its comments. */
export function withComments(statement: Code): Place {
  const { file } = statement;
  let { start } = statement;
  if (startsLine(statement)) {
    for (const comment of commentsOf(file).toReversed()) {
      const isRightAbove = comment.end <= start && nextLineStart(file, comment.start) === lineStart(file, start);
      if (isRightAbove && startsLine(placeIn(file, comment))) start = comment.start;
    }
  }
  const ownEnd = startsLine(statement) && endsLine(statement) ? lineEnd(file, statement.end) : statement.end;
  return { file, start, end: trailingHeredocs(statement).at(-1)?.heredoc?.end ?? ownEnd };
}

/** Whether the line that starts at `offset` has to keep its white space when its code moves left by `margin`. */
export function isFixedLine(file: SourceFile, offset: number, margin: string): boolean {
  const lineBreak = { file, start: offset - 1, end: offset };
  if (commentsOf(file).some(({ start, end }) => start <= offset && offset < end && file.text[start] === "=")) {
    return true;
  }
  const code = codeAt(lineBreak);
  if (!code.heredoc) return ["string", "symbol"].includes(code.kind) || ["regex", "subshell"].includes(code.form);

  const opener = textOf(code);
  if (!opener.startsWith("<<~")) return !opener.startsWith("<<-") || offset < lineStart(file, code.heredoc.end);
  // The lines of a squiggly heredoc may move, if they all move alike.
  const lines = textOf(placeIn(file, code.heredoc)).split("\n").slice(1, -1);
  return lines.some((line) => line !== "" && !line.startsWith(margin));
}

/** `path:line`, for a sentence. */
export function locationOf({ file, start }: Place): string {
  return `${file.path}:${file.text.slice(0, start).split("\n").length}`;
}
