import { hash, randomBytes } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { readRange, withRegularFile } from "./read-file.js";

export const CACHE_FOLDER = ".mixlint-cache";

/** Nothing but a file with such a name is ever read or removed. */
const OUR_FILE = /^([0-9a-f]{16})-[0-9a-f]{16}\.(pack|note|graph|tmp)$/;
const CHECKSUM_SIZE = 4;
const ABANDONED_AFTER_MS = 10 * 60 * 1000;
const MARKERS = {
  ".gitignore": "*\n",
  "CACHEDIR.TAG": "Signature: 8a477f597d28d172789f06886806bc55\n# The cache of mixlint. It is safe to delete.\n",
};

interface CacheFile {
  readonly path: string;
  readonly version: string;
  readonly extension: string;
}

/** The cache's files on disk. It follows no symlink, and no method throws: a run goes on without its cache. */
export class CacheFolder {
  readonly #path: string;
  readonly #version: string;
  #isWritable: boolean | undefined;

  /** `version` is sixteen hex digits. */
  constructor(root: string, version: string) {
    this.#path = join(root, CACHE_FOLDER);
    this.#version = version;
  }

  /** This version's packs, in an order that every run agrees on. */
  packs(): string[] {
    return this.#files()
      .filter(({ extension, version }) => extension === "pack" && version === this.#version)
      .map(({ path }) => path)
      .sort();
  }

  /** A pack appears whole or not at all, under a name that no other run uses. */
  write(pack: readonly Uint8Array[]): void {
    this.#write(pack);
  }

  /** There is one of each name for each version, led by its CRC-32. */
  readNote(name: string): Buffer | undefined {
    const read = (descriptor: number, size: number): Buffer | undefined => {
      const bytes = readRange(descriptor, 0, size);
      const note = bytes.subarray(CHECKSUM_SIZE);
      return note.length > 0 && crc32(note) === bytes.readUInt32LE(0) ? note : undefined;
    };
    if (!this.#isRealFolder()) return undefined;
    return attempt(() => withRegularFile(this.#notePath(name), read, fs.constants.O_NOFOLLOW));
  }

  writeNote(name: string, pieces: readonly Uint8Array[]): void {
    const checksum = Buffer.alloc(CHECKSUM_SIZE);
    checksum.writeUInt32LE(pieces.reduce((sum, piece) => crc32(piece, sum), 0));
    this.#write([checksum, ...pieces], this.#notePath(name));
  }

  #notePath(name: string): string {
    return join(this.#path, `${this.#version}-${hash("sha256", name).slice(0, 16)}.note`);
  }

  #write(pieces: readonly Uint8Array[], path?: string): void {
    this.#isWritable ??= this.#prepare();
    if (!this.#isWritable) return;
    const stem = join(this.#path, `${this.#version}-${randomBytes(8).toString("hex")}`);
    try {
      writeNewFile(`${stem}.tmp`, pieces);
      fs.renameSync(`${stem}.tmp`, path ?? `${stem}.pack`);
    } catch {
      this.#isWritable = false;
      this.remove(`${stem}.tmp`);
    }
  }

  remove(path: string): void {
    attempt(() => fs.unlinkSync(path));
  }

  #files(): CacheFile[] {
    const names = this.#isRealFolder() ? attempt(() => fs.readdirSync(this.#path)) : [];
    return (names ?? []).flatMap((name) => {
      const [, version, extension = ""] = OUR_FILE.exec(name) ?? [];
      return version ? [{ path: join(this.#path, name), version, extension }] : [];
    });
  }

  #isRealFolder(): boolean {
    return attempt(() => fs.lstatSync(this.#path))?.isDirectory() ?? false;
  }

  #prepare(): boolean {
    attempt(() => fs.mkdirSync(this.#path));
    if (!this.#isRealFolder()) return false;
    for (const [name, text] of Object.entries(MARKERS)) {
      attempt(() => fs.writeFileSync(join(this.#path, name), text, { flag: "wx" }));
    }
    this.#removeLeftovers();
    return true;
  }

  /** One other version stays, since a hook and a terminal may well run two in turn. */
  #removeLeftovers(): void {
    const files = this.#files()
      .map((file) => ({ ...file, age: Date.now() - (attempt(() => fs.lstatSync(file.path))?.mtimeMs ?? Date.now()) }))
      .sort((a, b) => a.age - b.age);
    const previous = files.find(({ extension, version }) => extension === "pack" && version !== this.#version)?.version;
    for (const { path, version, extension, age } of files) {
      const isLeftover =
        extension === "tmp" ? age > ABANDONED_AFTER_MS : version !== this.#version && version !== previous;
      if (isLeftover) this.remove(path);
    }
  }
}

function writeNewFile(path: string, pieces: readonly Uint8Array[]): void {
  const descriptor = fs.openSync(path, "wx");
  try {
    const size = pieces.reduce((sum, { length }) => sum + length, 0);
    if (fs.writevSync(descriptor, pieces) !== size) throw new Error("the disk is full");
  } finally {
    fs.closeSync(descriptor);
  }
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
