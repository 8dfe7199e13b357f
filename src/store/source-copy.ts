/**
 * A Ruby file whose facts are cached is not held in memory, since few are ever shown or fixed. It is read
 * again when needed, and the cache keeps a copy in case the file has been saved over in the meantime.
 */
import { UserError } from "../user-error.js";
import type { StoredFacts } from "./fact-cache.js";
import { type Job, keyOf } from "./job.js";
import { borrowFile } from "./read-file.js";

/** Other kinds stay in memory instead: YAML may hold secrets, which should not be copied. */
export function sourceToKeep({ kind, bytes }: Job): Uint8Array {
  return kind === "ruby" ? bytes : new Uint8Array();
}

export function recallSource(absolutePath: string, key: string, stored: StoredFacts, maxSize: number): () => Buffer {
  const ifUnchanged = (bytes: Uint8Array | undefined): Buffer | undefined =>
    bytes && keyOf({ kind: "ruby", bytes }) === key ? Buffer.from(bytes) : undefined;
  return () => {
    const bytes = ifUnchanged(tryToBorrow(absolutePath, maxSize)) ?? ifUnchanged(stored.read("source"));
    if (!bytes) throw new UserError(`${absolutePath} changed while it was being linted: run mixlint again`);
    return bytes;
  };
}

function tryToBorrow(absolutePath: string, maxSize: number): Buffer | undefined {
  try {
    return borrowFile(absolutePath, maxSize);
  } catch {
    return undefined;
  }
}
