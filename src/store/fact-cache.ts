import { hash } from "node:crypto";
import type { Limits } from "../project/config/limits.js";
import { CacheFolder } from "./cache-folder.js";
import { codeVersion } from "./code-version.js";
import { FULL_PACK_BYTES, packsToRetire } from "./compaction.js";
import { type EncodedFacts, FACT_PARTS, type FactPart, partOf } from "./encoded-facts.js";
import { encodePack, PARTS, Pack, type PackItem, type PackParts, type Part } from "./pack.js";

/** One file's facts in the cache. */
export class StoredFacts {
  isUsed = false;
  /** Its parts, once its pack has been retired. */
  moved: PackParts | undefined;

  constructor(
    readonly pack: Pack,
    readonly entry: number,
    private readonly onDamage: (pack: Pack) => void,
  ) {}

  get mentions(): string {
    return this.pack.mentionsOf(this.entry);
  }

  /** Gives nothing where the cache turns out to have lost it. */
  read(part: Part): Uint8Array | undefined {
    try {
      return this.moved?.[part] ?? this.pack.read(this.entry, part);
    } catch {
      this.onDamage(this.pack);
      return undefined;
    }
  }
}

/** Facts by key, across runs. Any error is a miss. */
export class FactCache {
  readonly folder: CacheFolder;
  readonly #packs = new Map<Pack, StoredFacts[]>();
  readonly #entries = new Map<string, StoredFacts>();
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
    const stored = this.#entries.get(key);
    if (stored) stored.isUsed = true;
    return stored;
  }

  add(key: string, facts: EncodedFacts, source: Uint8Array): void {
    const parts = Object.fromEntries(FACT_PARTS.map((part) => [part, partOf(facts, part)]));
    this.#add({ key, mentions: facts.mentions, ...(parts as Record<FactPart, Uint8Array>), source });
  }

  #add(item: PackItem): void {
    this.#unwritten.push(item);
    for (const part of PARTS) this.#unwrittenBytes += item[part].length;
    if (this.#unwrittenBytes >= FULL_PACK_BYTES) this.#flush();
  }

  /** Only a run that got to its end knows which facts are no longer in use. */
  close(isComplete: boolean): void {
    if (isComplete) this.#compact();
    this.#flush();
    for (const pack of this.#packs.keys()) pack.close();
  }

  #compact(): void {
    const usage = [...this.#packs].map(([pack, entries]) => {
      const used = entries.filter(({ isUsed }) => isUsed);
      const unusedBytes = sizeOf(entries.filter(({ isUsed }) => !isUsed));
      return { pack, used, usedBytes: pack.size - unusedBytes, unusedBytes };
    });
    const retired = packsToRetire(usage);
    for (const stored of retired.flatMap(({ used }) => used)) {
      const parts = PARTS.map((part) => [part, stored.read(part)]);
      if (parts.some(([, bytes]) => !bytes)) continue;
      stored.moved = Object.fromEntries(parts) as PackParts;
      this.#add({ key: stored.pack.keyOf(stored.entry), mentions: stored.mentions, ...stored.moved });
    }
    this.#flush();
    for (const { pack } of retired) this.#discard(pack);
  }

  #flush(): void {
    if (this.#unwritten.length > 0) this.folder.write(encodePack(this.#unwritten));
    this.#unwritten = [];
    this.#unwrittenBytes = 0;
  }

  #open(path: string): void {
    try {
      const pack = new Pack(path);
      const entries = Array.from({ length: pack.count }, (_, entry) => new StoredFacts(pack, entry, this.#discard));
      this.#packs.set(pack, entries);
      for (const stored of entries) this.#entries.set(pack.keyOf(stored.entry), stored);
    } catch {
      this.folder.remove(path);
    }
  }

  readonly #discard = (pack: Pack): void => {
    this.#packs.delete(pack);
    pack.close();
    this.folder.remove(pack.path);
  };
}

function sizeOf(entries: readonly StoredFacts[]): number {
  return entries.reduce((sum, { pack, entry }) => sum + pack.sizeOf(entry), 0);
}
