import { hash } from "node:crypto";
import type { TextKind } from "../facts/text-facts.js";
import type { Failure } from "../project/config/limits.js";
import type { FileKind } from "../project/files/file-kinds.js";
import type { EncodedFacts } from "./encoded-facts.js";

/** `unparsed` is a Ruby file past a limit, which is only searched for names. */
export type JobKind = "ruby" | TextKind;

export interface Job {
  readonly kind: JobKind;
  readonly bytes: Uint8Array;
}

export type JobResult = EncodedFacts | { readonly failure: Failure };

/** Jobs with the same key give the same facts. */
export function keyOf({ kind, bytes }: Job): string {
  return `${kind}:${hash("sha256", bytes, "base64url")}`;
}

export function fileKindOf(kind: JobKind): FileKind {
  if (kind === "translations") return "yaml";
  return kind === "unparsed" ? "ruby" : kind;
}

/** A Buffer arrives in another thread as a plain Uint8Array. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
