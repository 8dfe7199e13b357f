/** An open file. While its text does not parse, the project keeps the last that did. */
import type { TextDocument } from "vscode-languageserver-textdocument";

const BYTE_ORDER_MARK = "\uFEFF";

export interface OpenBuffer {
  /** From the project's root. */
  readonly path: string;
  readonly document: TextDocument;
  /** The text that the project was last given. */
  given?: string;
  /** It was just opened or saved, so its text counts even if it does not parse. */
  isDeliberate: boolean;
}

/** The editor has decoded the file already. The mark keeps an `# encoding:` comment from decoding it again. */
export function bytesOf(text: string): Buffer {
  return Buffer.from(/^[\0-\x7f]*$/.test(text) || text.startsWith(BYTE_ORDER_MARK) ? text : BYTE_ORDER_MARK + text);
}

export function isSameText(buffer: string, file: string): boolean {
  return buffer === file || buffer === BYTE_ORDER_MARK + file;
}

/** The same spot in an edited text. Between two edits it follows its line, and else it stays within what differs. */
export function shifted(offset: number, from: string, to: string): number {
  if (from === to) return offset;
  const shortest = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shortest && from[head] === to[head]) head++;
  while (tail < shortest - head && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  if (offset >= from.length - tail) return offset + to.length - from.length;
  if (offset <= head) return offset;

  const start = from.lastIndexOf("\n", offset - 1);
  const line = from.slice(start, from.indexOf("\n", offset) + 1);
  const moved = start >= head && line ? to.indexOf(line, head) : -1;
  return moved === -1 ? Math.min(offset, to.length - tail) : moved + offset - start;
}
