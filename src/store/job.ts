import { hash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { Detail, FileFacts, Sequence } from "../facts/facts.js";
import type { Failure } from "../project/config/limits.js";
import type { FileKind } from "../project/files/file-kinds.js";

/** `unparsed` is a Ruby file past a limit, which is only searched for names. */
export type JobKind = FileKind | "unparsed";

export interface Job {
  readonly kind: JobKind;
  readonly bytes: Uint8Array;
  /** Spend time to save memory. The facts are the same. */
  readonly isFrugal?: boolean;
}

/** Facts as UTF-8 JSON: the form in which they cross threads, and lie in the cache. */
export interface EncodedFacts {
  readonly mentions: string;
  /** These three share one buffer. */
  readonly outline: Uint8Array<ArrayBuffer>;
  readonly members: Uint8Array<ArrayBuffer>;
  readonly detail: Uint8Array<ArrayBuffer>;
}

export type FactPart = Exclude<keyof EncodedFacts, "mentions">;

/** The first line of a detail. A line for each list of references follows, and then the bodies' lines. */
export interface DetailHead {
  readonly variables: Detail["variables"];
  readonly references: number;
  readonly bodies: number;
  readonly areBodiesDeflated: boolean;
}

export type JobResult = EncodedFacts | { readonly failure: Failure };

const NEWLINE = 0x0a;
/** A twentieth of the lines are longer than this, and they hold half of the bytes. */
const WORTH_DEFLATING = 2000;
const QUICKLY = { level: 1, memLevel: 6 };

/** Jobs with the same key give the same facts. */
export function keyOf({ kind, bytes }: Job): string {
  return `${kind}:${hash("sha256", bytes, "base64url")}`;
}

export function fileKindOf(kind: JobKind): FileKind {
  return kind === "unparsed" ? "ruby" : kind;
}

export function encodeFacts({ mentions, outline, members, detail }: FileFacts, isFrugal = false): EncodedFacts {
  const { references, bodies, variables } = detail;
  const head: DetailHead = {
    variables,
    references: references.length,
    bodies: bodies.length,
    areBodiesDeflated: isFrugal,
  };
  const lines = linesOf([outline, members, head, ...itemsOf(references)], isFrugal);
  const bodyLines = linesOf(itemsOf(bodies));
  // Bodies are half of all facts, and few are ever read.
  const bytes = isFrugal
    ? new Uint8Array(Buffer.concat([Buffer.from(lines), deflateRawSync(bodyLines, QUICKLY)]))
    : new TextEncoder().encode(lines + bodyLines);
  const membersStart = bytes.indexOf(NEWLINE) + 1;
  const detailStart = bytes.indexOf(NEWLINE, membersStart) + 1;
  return {
    mentions,
    outline: bytes.subarray(0, membersStart),
    members: bytes.subarray(membersStart, detailStart),
    detail: bytes.subarray(detailStart),
  };
}

function itemsOf<Item>(sequence: Sequence<Item>): (Item | undefined)[] {
  return Array.from({ length: sequence.length }, (_, index) => sequence.at(index));
}

/** A line of JSON for each part, so that each can be decoded without the others. */
function linesOf(parts: readonly unknown[], isFrugal = false): string {
  return parts.map((part) => `${isFrugal ? shrunk(JSON.stringify(part)) : JSON.stringify(part)}\n`).join("");
}

/** No part is a string, so a string stands for a deflated one. */
function shrunk(json: string): string {
  return json.length > WORTH_DEFLATING ? `"${deflateRawSync(json, QUICKLY).toString("base64")}"` : json;
}

function parseLine<Value>(line: string): Value {
  return JSON.parse(line.startsWith('"') ? inflateRawSync(Buffer.from(line, "base64")).toString() : line) as Value;
}

/** Reads what `linesOf` wrote, a line at a time. */
export class JsonLines {
  readonly #bytes: Buffer;
  readonly #starts = [0];

  constructor(bytes: Uint8Array) {
    this.#bytes = asBuffer(bytes);
  }

  decode<Value>(line: number): Value {
    return parseLine(this.#bytes.toString("utf8", this.#startOf(line), this.#startOf(line + 1)));
  }

  /** The bytes from that line on. */
  from(line: number): Buffer {
    return this.#bytes.subarray(this.#startOf(line));
  }

  #startOf(line: number): number {
    const starts = this.#starts;
    while (starts.length <= line) starts.push(this.#bytes.indexOf(NEWLINE, starts.at(-1)) + 1 || this.#bytes.length);
    return starts[line] ?? 0;
  }
}

export function decodeJson<Value>(bytes: Uint8Array): Value {
  return parseLine(asBuffer(bytes).toString());
}

/** A Buffer arrives in another thread as a plain Uint8Array. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
