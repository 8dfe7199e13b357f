import { randomBytes } from "node:crypto";
import fs, { type Stats } from "node:fs";
import { dirname, join } from "node:path";
import type { FileChange } from "./plan.js";

/** One file's replacement, in steps that can be undone. Only `stage` needs space on the disk. */
export class StagedFile {
  readonly change: FileChange;
  readonly #realPath: string;
  readonly #draftPath: string;
  readonly backupPath: string;
  #isReplaced = false;

  constructor(change: FileChange) {
    this.change = change;
    this.#realPath = fs.realpathSync(change.absolutePath);
    // Beside the file, because a rename cannot cross file systems.
    const stem = join(dirname(this.#realPath), `.mixlint-${randomBytes(6).toString("hex")}`);
    this.#draftPath = `${stem}.new`;
    this.backupPath = `${stem}.old`;
  }

  stage(): void {
    const original = fs.statSync(this.#realPath);
    writeLike(original, this.#draftPath, this.change.after);
    try {
      fs.linkSync(this.#realPath, this.backupPath);
    } catch {
      // Not every file system has hard links.
      writeLike(original, this.backupPath, this.change.before);
    }
  }

  replace(): void {
    fs.renameSync(this.#draftPath, this.#realPath);
    this.#isReplaced = true;
  }

  /** Where this throws, the backup stays. */
  undo(): void {
    if (this.#isReplaced) fs.renameSync(this.backupPath, this.#realPath);
    this.#isReplaced = false;
    this.cleanUp();
  }

  cleanUp(): void {
    for (const path of [this.#draftPath, this.backupPath]) {
      try {
        fs.unlinkSync(path);
      } catch {
        // It was renamed, or never made.
      }
    }
  }
}

function writeLike({ mode, uid, gid }: Stats, path: string, bytes: Buffer): void {
  const descriptor = fs.openSync(path, "wx", 0o600);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (!tryChown(descriptor, uid, gid)) tryChown(descriptor, -1, gid);
    fs.fchmodSync(descriptor, mode & 0o7777);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Only root may give a file away, but any member of its group may keep that. */
function tryChown(descriptor: number, uid: number, gid: number): boolean {
  try {
    fs.fchownSync(descriptor, uid, gid);
    return true;
  } catch {
    return false;
  }
}
