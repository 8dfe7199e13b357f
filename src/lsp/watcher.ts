/**
 * Follows the disk, since some editors tell only of what they write themselves. Each folder has its own watch: a
 * recursive one would enter all that is ignored.
 */
import { type FSWatcher, statSync, watch } from "node:fs";
import { join } from "node:path";

export class Watcher {
  readonly #watches = new Map<string, FSWatcher>();

  /** Paths are from the root. */
  constructor(
    private readonly root: string,
    private readonly onChange: (path: string) => void,
  ) {}

  /** Watches the folders that hold these files. */
  follow(files: readonly { path: string }[]): void {
    const folders = new Set([""]);
    for (const { path } of files) {
      for (let end = path.indexOf("/"); end !== -1; end = path.indexOf("/", end + 1)) folders.add(path.slice(0, end));
    }
    for (const folder of folders) this.#watch(folder);
  }

  close(): void {
    for (const each of this.#watches.values()) each.close();
  }

  #watch(folder: string): void {
    if (this.#watches.has(folder)) return;
    try {
      const watcher = watch(join(this.root, folder), { persistent: false }, (_, name) => this.#note(folder, name));
      this.#watches.set(
        folder,
        watcher.on("error", () => this.#drop(folder)),
      );
    } catch {
      // It has gone already, or the system has no watch left. Open files are followed all the same.
    }
  }

  #note(folder: string, name: string | null): void {
    const path = [folder, name].filter(Boolean).join("/");
    // A watch ends with its folder, which a checkout may make again. A new one may get its files later.
    for (const watched of this.#watches.keys()) if (`${watched}/`.startsWith(`${path}/`)) this.#drop(watched);
    if (!isNoise(path) && isFolder(join(this.root, path))) this.#watch(path);
    this.onChange(path);
  }

  #drop(folder: string): void {
    this.#watches.get(folder)?.close();
    this.#watches.delete(folder);
  }
}

export function isFolder(absolutePath: string): boolean {
  try {
    return statSync(absolutePath).isDirectory();
  } catch {
    return false;
  }
}

/** It changes all day, and bears on no finding. */
export function isNoise(path: string): boolean {
  return /(?:^|\/)(?:\.git|\.mixlint-cache|node_modules)(?:\/|$)|^(?:tmp|log|coverage)(?:\/|$)/.test(path);
}
