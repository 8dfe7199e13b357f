import { createHash, type Hash } from "node:crypto";
import type { Dirent } from "node:fs";
import { SCAN_SIZE } from "../project/config/limits.js";
import { entriesOf } from "../project/gems/folders.js";
import { tryToBorrow } from "../store/read-file.js";

/** All that a choice of gem files went by. While it reads the same, the choice stands. */
export interface Reading {
  /** In order. A folder's ends in `/`. */
  readonly paths: readonly string[];
  readonly digest: string;
}

/** Reads gems' folders and files, and keeps a record of what it found. What cannot be read counts as empty. */
export class GemReader {
  readonly #paths: string[] = [];
  readonly #hash: Hash = createHash("sha256");

  static findsAgain({ paths, digest }: Reading): boolean {
    const reader = new GemReader();
    for (const path of paths) {
      if (path.endsWith("/")) reader.list(path.slice(0, -1));
      else reader.read(path);
    }
    return reader.reading.digest === digest;
  }

  get reading(): Reading {
    return { paths: this.#paths, digest: this.#hash.copy().digest("hex") };
  }

  list(folder: string): Dirent[] {
    const entries = entriesOf(folder);
    this.#note(`${folder}/`, entries.map((entry) => entry.name + (entry.isDirectory() ? "/" : "")).join("\0"));
    return entries;
  }

  /** The bytes are only lent, until the next call. */
  read(path: string): Buffer {
    const bytes = tryToBorrow(path, SCAN_SIZE) ?? Buffer.alloc(0);
    this.#note(path, bytes);
    return bytes;
  }

  #note(path: string, content: string | Buffer): void {
    this.#paths.push(path);
    this.#hash.update(`${content.length}:`).update(content);
  }
}
