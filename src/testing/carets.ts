/**
 * A caret comment marks the finding that is expected on the line of code above it:
 *
 *     class Slugs
 *     #     ^^^^^ static-class: makes no instances
 *
 * After the colon may come a part of the message. `#^{} rule-id` stands for a range that starts in the
 * first column, where the `#` itself is in the way.
 */
import type { Finding } from "../lint/result.js";

const CARET_COMMENT = /^(\s*#\s*)(\^\{\}|\^+)[ \t]+([a-z][a-z0-9/-]*)(?::[ \t]*(.*?))?\s*$/;

export interface Mark {
  /** In the text without its caret comments. */
  readonly line: number;
  readonly column: number;
  /** Absent for `^{}`. */
  readonly length?: number;
  readonly rule: string;
  readonly message?: string;
}

export interface MarkedText {
  /** Without the caret comments, which would otherwise turn up in suggestions and fixes. */
  readonly text: string;
  readonly marks: readonly Mark[];
  /** For each line of `text`, its number in the text as it was written. */
  readonly writtenLines: readonly number[];
}

export function readCarets(written: string): MarkedText {
  const lines: string[] = [];
  const writtenLines: number[] = [];
  const marks: Mark[] = [];
  for (const [index, line] of written.split(/(?<=\n)/).entries()) {
    const [, lead = "", carets, rule, message] = CARET_COMMENT.exec(line) ?? [];
    if (carets === undefined || rule === undefined) {
      lines.push(line);
      writtenLines.push(index + 1);
    } else {
      const range = carets === "^{}" ? { column: 1 } : { column: lead.length + 1, length: carets.length };
      marks.push({ line: lines.length, ...range, rule, message });
    }
  }
  return { text: lines.join(""), marks, writtenLines };
}

/** One paragraph for each finding that has no mark, and for each mark that has no finding. */
export function compareWithCarets(path: string, marked: MarkedText, findings: readonly Finding[]): string[] {
  const lines = marked.text.split(/\r?\n/);
  const show = (title: string, mark: Mark): string => {
    const place = `${path}:${marked.writtenLines[mark.line - 1] ?? 1}`;
    return `${place}: ${title}\n${lines[mark.line - 1] ?? ""}\n${toComment(mark)}`;
  };

  const unmarked = findings.map((finding) => toMark(finding, lines[finding.start.line - 1] ?? ""));
  // Marks with a message choose first, so that a looser one cannot take their finding.
  const strictestFirst = marked.marks.toSorted((a, b) => (b.message?.length ?? 0) - (a.message?.length ?? 0));
  const missing = strictestFirst.filter((mark) => {
    const index = unmarked.findIndex((actual) => satisfies(actual, mark));
    if (index !== -1) unmarked.splice(index, 1);
    return index === -1;
  });
  return [
    ...missing.map((mark) => show("expected, but not found", mark)),
    ...unmarked.map((mark) => show("found, but not expected", mark)),
  ];
}

/** A range that spans lines is marked to the end of its first. */
function toMark({ start, end, rule, message }: Finding, sourceLine: string): Mark {
  const endColumn = end.line === start.line ? end.column : [...sourceLine].length + 1;
  return { ...start, length: Math.max(1, endColumn - start.column), rule, message };
}

function satisfies(actual: Mark, { line, column, length = actual.length, rule, message = "" }: Mark): boolean {
  const isSameRange = actual.line === line && actual.column === column && actual.length === length;
  return isSameRange && actual.rule === rule && (actual.message ?? "").includes(message);
}

function toComment({ column, length = 1, rule, message }: Mark): string {
  const carets = column === 1 ? "^{}" : " ".repeat(column - 2) + "^".repeat(length);
  return `#${carets} ${rule}${message ? `: ${message}` : ""}`;
}
