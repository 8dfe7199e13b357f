import { hash } from "node:crypto";
import type { FileKind } from "../graph/model.js";
import type { FileFacts } from "../parse/facts.js";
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
  return { outline: encodeLines([outline, members]), detail: encodeLines([references, variables, bodies]) };
}

/** A line of JSON for each part, so that each can be decoded without the others. */
function encodeLines(parts: readonly unknown[]): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(parts.map((part) => JSON.stringify(part)).join("\n"));
}

export function decodeLine<Value>(bytes: Uint8Array, line: number): Value {
  const buffer = asBuffer(bytes);
  let start = 0;
  for (let skipped = 0; skipped < line; skipped++) start = buffer.indexOf(NEWLINE, start) + 1;
  const end = buffer.indexOf(NEWLINE, start);
  return JSON.parse(buffer.toString("utf8", start, end < 0 ? buffer.length : end)) as Value;
}

/** A Buffer arrives in another thread as a plain Uint8Array. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
