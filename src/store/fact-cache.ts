import { hash } from "node:crypto";
import { CacheFolder } from "./cache-folder.js";
import { codeVersion } from "./code-version.js";
import { FULL_PACK_BYTES, packsToRetire } from "./compaction.js";
import type { Limits } from "./limits.js";
import { encodePack, PARTS, type PackEntry, type PackItem, type PackParts, type Part, readEntries } from "./pack.js";

export interface StoredFacts {
  readonly mentions: string;
  /** Gives nothing where the cache turns out to have lost it. */
  read(part: Part): Uint8Array | undefined;
}

/** Facts by key, across runs. Any error is a miss. */
export class FactCache {
  readonly folder: CacheFolder;
  readonly #packs = new Map<string, PackEntry[]>();
  readonly #entries = new Map<string, PackEntry>();
  readonly #used = new Set<PackEntry>();
  /** The parts from retired packs, which may still be asked for. */
  readonly #moved = new Map<PackEntry, PackParts>();
  #unwritten: PackItem[] = [];
  #unwrittenBytes = 0;

  constructor(root: string, { depth, parseSeconds }: Limits) {
    this.folder = new CacheFolder(root, hash("sha256", `${codeVersion()} ${depth} ${parseSeconds}`).slice(0, 16));
    for (const path of this.folder.packs()) this.#open(path);
  }

  get isFilled(): boolean {
    return this.#entries.size > 0;
  }

  get(key: string): StoredFacts | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    this.#used.add(entry);
    return { mentions: entry.mentions, read: (part) => this.#moved.get(entry)?.[part] ?? this.#read(entry, part) };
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
      const [outline, detail, source] = PARTS.map((part) => this.#read(entry, part));
      if (!outline || !detail || !source) continue;
      this.#moved.set(entry, { outline, detail, source });
      this.add({ key: entry.key, mentions: entry.mentions, outline, detail, source });
    }
    this.flush();
    for (const { path } of retired) this.#discard(path);
  }

  flush(): void {
    if (this.#unwritten.length > 0) this.folder.write(encodePack(this.#unwritten));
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

  #read(entry: PackEntry, part: Part): Uint8Array | undefined {
    try {
      return entry.read(part);
    } catch {
      this.#discard(entry.packPath);
      return undefined;
    }
  }

  #discard(path: string): void {
    this.#packs.delete(path);
    this.folder.remove(path);
  }
}

function sizeOf(entries: readonly PackEntry[]): number {
  return entries.reduce((sum, { key, size }) => sum + key.length + size, 0);
}
