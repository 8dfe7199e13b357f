/**
 * A file whose facts are cached. Nothing of it is held in memory until it is asked for, and by then its pack may
 * prove damaged, or the file may have been saved over. Each makes up for the other: the cache keeps a copy of Ruby.
 */
import { UserError } from "../base/user-error.js";
import { type EncodedFacts, type FactPart, type FactSource, partOf } from "./encoded-facts.js";
import type { StoredFacts } from "./fact-cache.js";
import { type Job, type JobKind, keyOf } from "./job.js";
import { tryToBorrow } from "./read-file.js";

/** Other kinds stay in memory instead: YAML may hold secrets, which should not be copied. */
export function sourceToKeep({ kind, bytes }: Job): Uint8Array {
  return kind === "ruby" ? bytes : new Uint8Array();
}

/** What the files of one store have in common. */
export interface Recovery {
  readonly maxSize: number;
  extractAgain(job: Job): EncodedFacts;
}

export class CachedFile implements FactSource {
  constructor(
    private readonly stored: StoredFacts,
    private readonly kind: JobKind,
    private readonly key: string,
    /** Its bytes, or its absolute path. */
    private source: Buffer | string,
    private readonly recovery: Recovery,
  ) {}

  get mentions(): string {
    return this.stored.mentions;
  }

  read(part: FactPart): Uint8Array {
    return this.stored.read(part) ?? partOf(this.recovery.extractAgain({ kind: this.kind, bytes: this.bytes }), part);
  }

  get bytes(): Buffer {
    if (typeof this.source !== "string") return this.source;
    const ifUnchanged = (bytes: Uint8Array | undefined): Buffer | undefined =>
      bytes && keyOf({ kind: this.kind, bytes }) === this.key ? Buffer.from(bytes) : undefined;
    const bytes =
      ifUnchanged(tryToBorrow(this.source, this.recovery.maxSize)) ?? ifUnchanged(this.stored.read("source"));
    if (!bytes) throw new UserError(`${this.source} changed while it was being linted: run mixlint again`);
    this.source = bytes;
    return bytes;
  }
}
