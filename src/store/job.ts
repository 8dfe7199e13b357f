import { hash } from "node:crypto";
import type { FileKind } from "../graph/model.js";
import type { Detail, FileFacts } from "../parse/facts.js";
import type { Failure } from "./limits.js";

/** `unparsed` is a Ruby file past a limit, which is only searched for names. */
export type JobKind = FileKind | "unparsed";

export interface Job {
  readonly kind: JobKind;
  readonly bytes: Uint8Array;
}

/** Facts as UTF-8 JSON: the form in which they cross threads, and lie in the cache. */
export interface EncodedFacts {
  readonly outline: Uint8Array<ArrayBuffer>;
  readonly detail: Uint8Array<ArrayBuffer>;
}

/** The first line of a detail. So many lines of references follow it, and then so many of bodies. */
export interface DetailHead {
  readonly variables: Detail["variables"];
  readonly references: number;
  readonly bodies: number;
}

export type JobResult = EncodedFacts | { readonly failure: Failure };

const NEWLINE = 0x0a;

/** Jobs with the same key give the same facts. */
export function keyOf({ kind, bytes }: Job): string {
  return `${kind}:${hash("sha256", bytes, "base64url")}`;
}

export function fileKindOf(kind: JobKind): FileKind {
  return kind === "unparsed" ? "ruby" : kind;
}

export function encodeFacts({ outline, members, detail }: FileFacts): EncodedFacts {
  const { references, bodies, variables } = detail;
  const head: DetailHead = { variables, references: references.length, bodies: bodies.length };
  const items = [references, bodies].flatMap((list) =>
    Array.from({ length: list.length }, (_, index) => list.at(index)),
  );
  return { outline: encodeLines([outline, members]), detail: encodeLines([head, ...items]) };
}

/** A line of JSON for each part, so that each can be decoded without the others. */
function encodeLines(parts: readonly unknown[]): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(parts.map((part) => JSON.stringify(part)).join("\n"));
}

/** Reads what `encodeLines` wrote, a line at a time. */
export class JsonLines {
  readonly #bytes: Buffer;
  readonly #starts = [0];

  constructor(bytes: Uint8Array) {
    this.#bytes = asBuffer(bytes);
  }

  decode<Value>(line: number): Value {
    const starts = this.#starts;
    while (starts.length < line + 2)
      starts.push(this.#bytes.indexOf(NEWLINE, starts.at(-1)) + 1 || this.#bytes.length + 1);
    return JSON.parse(this.#bytes.toString("utf8", starts[line], (starts[line + 1] ?? 0) - 1)) as Value;
  }
}

/** A Buffer arrives in another thread as a plain Uint8Array. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
