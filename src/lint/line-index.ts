import type { Position } from "./result.js";

const SURROGATE_PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g;

/** Turns UTF-16 offsets into lines and code-point columns, and back. As in Ruby, only `\n` ends a line. */
export class LineIndex {
  readonly #text: string;
  readonly #starts: number[] = [0];

  constructor(text: string) {
    this.#text = text;
    for (let end = text.indexOf("\n"); end !== -1; end = text.indexOf("\n", end + 1)) this.#starts.push(end + 1);
  }

  get lineCount(): number {
    return this.#starts.length;
  }

  lineAt(offset: number): number {
    let low = 1;
    let high = this.#starts.length;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.lineStart(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    const before = this.#text.slice(this.lineStart(line), offset);
    return { line, column: before.length - (before.match(SURROGATE_PAIRS)?.length ?? 0) + 1 };
  }

  offsetAt({ line, column }: Position): number {
    let offset = this.lineStart(line);
    for (let passed = 1; passed < column; passed += 1) offset += (this.#text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return offset;
  }

  lineStart(line: number): number {
    return this.#starts[line - 1] ?? this.#text.length;
  }

  /** Without its line end. Empty past the last line. */
  lineText(line: number): string {
    return this.#text.slice(this.lineStart(line), this.lineStart(line + 1)).replace(/\r?\n$/, "");
  }
}

const indexes = new WeakMap<object, LineIndex>();

/** The index of a file's text, built once. */
export function linesOf(file: { readonly text: string }): LineIndex {
  const index = indexes.get(file) ?? new LineIndex(file.text);
  indexes.set(file, index);
  return index;
}
