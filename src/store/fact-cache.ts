import { hash } from "node:crypto";
import { CacheFolder } from "./cache-folder.js";
import { codeVersion } from "./code-version.js";
import { FULL_PACK_BYTES, packsToRetire } from "./compaction.js";
import type { Limits } from "./limits.js";
import { encodePack, type PackBody, type PackEntry, type PackItem, readBody, readEntries } from "./pack.js";

export interface StoredFacts {
  readonly outline: Uint8Array;
  /** Gives nothing where the cache turns out to have lost it. */
  readBody(): PackBody | undefined;
}

/** Facts by key, across runs. Any error is a miss. */
export class FactCache {
  readonly #folder: CacheFolder;
  readonly #packs = new Map<string, PackEntry[]>();
  readonly #entries = new Map<string, PackEntry>();
  readonly #used = new Set<PackEntry>();
  /** The bodies from retired packs, which may still be asked for. */
  readonly #moved = new Map<PackEntry, PackBody>();
  #unwritten: PackItem[] = [];
  #unwrittenBytes = 0;

  constructor(root: string, { depth, parseSeconds }: Limits) {
    this.#folder = new CacheFolder(root, hash("sha256", `${codeVersion()} ${depth} ${parseSeconds}`).slice(0, 16));
    for (const path of this.#folder.packs()) this.#open(path);
  }

  get(key: string): StoredFacts | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    this.#used.add(entry);
    return { outline: entry.outline, readBody: () => this.#moved.get(entry) ?? this.#readBody(entry) };
  }

  add(item: PackItem): void {
    this.#unwritten.push(item);
    this.#unwrittenBytes += item.outline.length + item.detail.length + item.source.length;
    if (this.#unwrittenBytes >= FULL_PACK_BYTES) this.flush();
  }

  /** Only a run that got to its end knows which facts are no longer in use. */
  compact(): void {
    const usage = [...this.#packs].map(([path, entries]) => {
      const used = entries.filter((entry) => this.#used.has(entry));
      return { path, used, usedBytes: sizeOf(used), unusedBytes: sizeOf(entries) - sizeOf(used) };
    });
    const retired = packsToRetire(usage);
    for (const entry of retired.flatMap(({ used }) => used)) {
      const body = this.#readBody(entry);
      if (!body) continue;
      this.#moved.set(entry, body);
      this.add({ key: entry.key, outline: entry.outline, ...body });
    }
    this.flush();
    for (const { path } of retired) this.#discard(path);
  }

  flush(): void {
    if (this.#unwritten.length > 0) this.#folder.write(encodePack(this.#unwritten));
    this.#unwritten = [];
    this.#unwrittenBytes = 0;
  }

  #open(path: string): void {
    try {
      const entries = readEntries(path);
      this.#packs.set(path, entries);
      for (const entry of entries) this.#entries.set(entry.key, entry);
    } catch {
      this.#discard(path);
    }
  }

  #readBody(entry: PackEntry): PackBody | undefined {
    try {
      return readBody(entry);
    } catch {
      this.#discard(entry.packPath);
      return undefined;
    }
  }

  #discard(path: string): void {
    this.#packs.delete(path);
    this.#folder.remove(path);
  }
}

function sizeOf(entries: readonly PackEntry[]): number {
  return entries.reduce((sum, { key, outline, bodySize }) => sum + key.length + outline.length + bodySize, 0);
}
