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

/** Jobs with the same key give the same facts. */
export function keyOf({ kind, bytes }: Job): string {
  return `${kind}:${hash("sha256", bytes, "base64url")}`;
}

export function fileKindOf(kind: JobKind): FileKind {
  return kind === "unparsed" ? "ruby" : kind;
}

export function encodeFacts({ outline, detail }: FileFacts): EncodedFacts {
  const encoder = new TextEncoder();
  return { outline: encoder.encode(JSON.stringify(outline)), detail: encoder.encode(JSON.stringify(detail)) };
}

export function decodeJson<Value>(bytes: Uint8Array): Value {
  return JSON.parse(asBuffer(bytes).toString()) as Value;
}

/** A Buffer arrives in another thread as a plain Uint8Array. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
