/** Splits Ruby into statements by indentation alone, for text that the grammar cannot split. */
import type { Span } from "../base/span.js";

export interface Line extends Span {
  /** Undefined for a line that starts no statement: blank, a comment, or within a heredoc. */
  indent: number | undefined;
  code: string;
}

/** The lines from `first` up to, but not including, `next`. */
export interface Chunk {
  first: number;
  next: number;
  /** The line of the `end` that closes it, if it has one. */
  closer?: number;
}

const HEREDOC_OPENER = /<<[~-]?(?:(["'`])(.+?)\1|([A-Za-z_]\w*))/g;
const CONTINUES = /^(?:else|elsif|when|in|rescue|ensure)\b|^(?:[)\]}]|&?\.\w)/;

export function splitLines(text: string): Line[] {
  const lines: Line[] = [];
  for (const { 0: whole, index } of text.matchAll(/[^\n]*\n|[^\n]+/g)) {
    const code = whole.trim();
    const isCode = code !== "" && !code.startsWith("#");
    lines.push({ start: index, end: index + whole.length, code, indent: isCode ? whole.search(/\S/) : undefined });
  }
  markLiteralLines(lines);
  return lines;
}

function markLiteralLines(lines: Line[]): void {
  const lastSeen = new Map(lines.map((line, index) => [line.code, index]));
  const terminators: string[] = [];
  let isData = false;
  lines.forEach((line, index) => {
    isData ||= terminators.length === 0 && line.code === "__END__";
    if (isData || terminators.length > 0) {
      line.indent = undefined;
      if (line.code === terminators[0]) terminators.shift();
    } else if (line.indent === 0 && line.code.startsWith("=begin")) {
      line.indent = undefined;
      terminators.push("=end");
    } else if (line.indent !== undefined) {
      for (const [, , quoted, bare] of line.code.matchAll(HEREDOC_OPENER)) {
        const terminator = quoted ?? bare ?? "";
        if ((lastSeen.get(terminator) ?? 0) > index) terminators.push(terminator);
      }
    }
  });
}

export function splitChunks(lines: readonly Line[], from: number, to: number): Chunk[] {
  const chunks: Chunk[] = [];
  let open: Chunk | undefined;
  let openIndent = 0;
  for (let index = from; index < to; index++) {
    const line = lines[index];
    if (line?.indent === undefined) {
      if (open) open.next = index + 1;
      continue;
    }
    const isLevel = open !== undefined && open.closer === undefined && line.indent === openIndent;
    const closes = isLevel && /^end\b/.test(line.code);
    if (open && (closes || (isLevel && CONTINUES.test(line.code)) || (line.indent > openIndent && !open.closer))) {
      open.next = index + 1;
      if (closes) open.closer = index;
    } else {
      open = { first: index, next: index + 1 };
      openIndent = line.indent;
      chunks.push(open);
    }
  }
  return chunks;
}
