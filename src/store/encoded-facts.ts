/** Facts as bytes: the form in which they cross threads and lie in the cache. Each part is decoded when it is asked for. */
import type { Detail, FileFacts, Outline, Reference, Sequence } from "../facts/facts.js";

export const FACT_PARTS = ["words", "outline", "members", "detail", "tree"] as const;
export type FactPart = (typeof FACT_PARTS)[number];

export interface EncodedFacts {
  readonly mentions: string;
  /** The parts, one after another. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Where each of them ends. */
  readonly ends: readonly number[];
}

export interface FactSource {
  readonly mentions: string;
  read(part: FactPart): Uint8Array;
}

const NEWLINE = 0x0a;

export function encodeFacts({ mentions, words, outline, members, detail, tree }: FileFacts): EncodedFacts {
  const { variables, references, bodies } = detail;
  const head: DetailHead = { variables, references: references.length };
  const parts: Record<FactPart, Uint8Array | string> = {
    words: new Uint8Array(words.buffer, words.byteOffset, words.byteLength),
    outline: JSON.stringify(outline),
    members: linesOf(members),
    detail: linesOf([head]) + linesOf(references) + linesOf(bodies),
    tree,
  };
  const bytes = Buffer.allocUnsafeSlow(FACT_PARTS.reduce((sum, part) => sum + Buffer.byteLength(parts[part]), 0));
  let end = 0;
  const ends = FACT_PARTS.map((name) => {
    const part = parts[name];
    if (typeof part !== "string") bytes.set(part, end);
    end += typeof part === "string" ? bytes.write(part, end) : part.length;
    return end;
  });
  return { mentions, bytes, ends };
}

export function partOf({ bytes, ends }: EncodedFacts, part: FactPart): Uint8Array {
  const index = FACT_PARTS.indexOf(part);
  return bytes.subarray(ends[index - 1] ?? 0, ends[index]);
}

/** The first line of a detail. A line for each list of references follows, and then one for each body. */
interface DetailHead {
  readonly variables: Detail["variables"];
  readonly references: number;
}

export class LazyFacts implements FileFacts {
  readonly #source: FactSource;
  #words: Int32Array | undefined;
  #outline: Outline | undefined;
  #members: FileFacts["members"] | undefined;
  #detail: Detail | undefined;

  constructor(source: FactSource) {
    this.#source = source;
  }

  /** The outline of a file that was just parsed is always needed, and is best decoded while the workers go on. */
  static of(encoded: EncodedFacts): LazyFacts {
    const facts = new LazyFacts({ mentions: encoded.mentions, read: (part) => partOf(encoded, part) });
    facts.#outline = facts.outline;
    return facts;
  }

  get mentions(): string {
    return this.#source.mentions;
  }

  get words(): Int32Array {
    this.#words ??= asIntegers(this.#source.read("words"));
    return this.#words;
  }

  get outline(): Outline {
    this.#outline ??= JSON.parse(textOf(this.#source.read("outline"))) as Outline;
    return this.#outline;
  }

  get members(): FileFacts["members"] {
    this.#members ??= new JsonLines(this.#source.read("members")).kept(0);
    return this.#members;
  }

  get detail(): Detail {
    if (this.#detail) return this.#detail;
    const lines = new JsonLines(this.#source.read("detail"));
    const { variables, references } = lines.decode<DetailHead>(0);
    // References are asked for once for each name, so they are not kept.
    const byName = sequence(references, (index) => lines.decode<Reference[]>(1 + index));
    this.#detail = { variables, references: byName, bodies: lines.kept(1 + references) };
    return this.#detail;
  }

  get tree(): Uint8Array {
    return this.#source.read("tree");
  }
}

function linesOf(items: Sequence<unknown>): string {
  let lines = "";
  for (let index = 0; index < items.length; index++) lines += `${JSON.stringify(items.at(index))}\n`;
  return lines;
}

/** Reads what `linesOf` wrote, a line at a time. */
class JsonLines {
  readonly #bytes: Uint8Array;
  readonly #starts = [0];

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let end = buffer.indexOf(NEWLINE); end >= 0; end = buffer.indexOf(NEWLINE, end + 1))
      this.#starts.push(end + 1);
  }

  decode<Value>(line: number): Value {
    return JSON.parse(textOf(this.#bytes, this.#starts[line], this.#starts[line + 1])) as Value;
  }

  /** The lines from that one on, each decoded once at most. */
  kept<Item>(first: number): Sequence<Item> {
    const items: Item[] = [];
    return sequence(this.#starts.length - 1 - first, (index) => {
      items[index] ??= this.decode<Item>(first + index);
      return items[index];
    });
  }
}

function sequence<Item>(length: number, itemAt: (index: number) => Item): Sequence<Item> {
  return { length, at: (index) => (index >= 0 && index < length ? itemAt(index) : undefined) };
}

function textOf(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start).toString();
}

function asIntegers(bytes: Uint8Array): Int32Array {
  const { buffer, byteOffset } = bytes.byteOffset % Int32Array.BYTES_PER_ELEMENT === 0 ? bytes : new Uint8Array(bytes);
  return new Int32Array(buffer, byteOffset, bytes.length / Int32Array.BYTES_PER_ELEMENT);
}
