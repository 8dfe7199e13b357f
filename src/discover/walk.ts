/** Lists the files below some folders, each real file once. */
import { type Dirent, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import fastGlob from "fast-glob";
import { compareText, isWithin, relativePath } from "../paths.js";
import { causeOf } from "../user-error.js";
import { isForeignFolder, kindByName } from "./file-kinds.js";
import { GitIgnores } from "./git-ignores.js";
import type { PathTest } from "./globs.js";

/** Paths are from the project root. */
export interface Walk {
  /** Only those whose names say that they may matter. */
  readonly files: string[];
  readonly failures: { path: string; isFolder: boolean; cause: string }[];
}

export function walk(root: string, folders: readonly string[], isIgnored: PathTest): Walk {
  const walker = new Walker(root, isIgnored);
  for (const folder of folders.toSorted(compareText)) walker.enter(folder, folder);
  walker.followLinks();
  return walker;
}

class Walker implements Walk {
  readonly files: string[] = [];
  readonly failures: Walk["failures"] = [];
  readonly #root: string;
  readonly #isIgnored: PathTest;
  readonly #ignoresByFolder = new Map<string, GitIgnores>();
  readonly #realFolders: string[] = [];
  readonly #realFiles = new Set<string>();
  #links: string[] = [];

  constructor(root: string, isIgnored: PathTest) {
    this.#root = root;
    this.#isIgnored = isIgnored;
  }

  enter(folder: string, realFolder: string): void {
    if (this.#realFolders.some((seen) => isWithin(seen, realFolder))) return;
    this.#realFolders.push(realFolder);
    const prefix = this.#prefixOf(folder);
    // Only this hook lets fast-glob pass over a folder by rules that are found on the way down.
    const list = (path: string): Dirent[] => this.#list(resolve(path), folder);
    const fs = { readdirSync: list as unknown as fastGlob.FileSystemAdapter["readdirSync"] };
    const realPrefix = `${realFolder}/`;
    for (const path of fastGlob.sync("**", { cwd: folder, dot: true, followSymbolicLinks: false, unique: false, fs })) {
      this.#add(prefix + path, realPrefix + path);
    }
  }

  /** Links come last, so that a file keeps its real path wherever it has one in the project. */
  followLinks(): void {
    while (this.#links.length > 0) {
      const links = this.#links.sort(compareText);
      this.#links = [];
      for (const path of links) this.#follow(path);
    }
  }

  #follow(path: string): void {
    const link = join(this.#root, path);
    try {
      const real = realpathSync.native(link);
      const stats = statSync(real);
      if (stats.isFile() && kindByName(path)) this.#add(path, real);
      // A link to a folder above the project would lead through everything around it.
      if (stats.isDirectory() && !isForeignFolder(path) && !isWithin(real, this.#root)) this.enter(link, real);
    } catch {
      // Emacs marks a file that is being edited with a dangling link, `.#name.rb`.
      if (kindByName(path) !== "ruby" || /(?:^|\/)\.#/.test(path)) return;
      this.failures.push({ path, isFolder: false, cause: "it is a symbolic link that leads nowhere" });
    }
  }

  #add(path: string, realPath: string): void {
    const key = process.platform === "win32" ? resolve(realPath) : realPath;
    if (this.#realFiles.has(key)) return;
    this.#realFiles.add(key);
    this.files.push(path);
  }

  #list(folder: string, top: string): Dirent[] {
    const prefix = this.#prefixOf(folder);
    let entries: Dirent[];
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      this.failures.push({ path: prefix.slice(0, -1), isFolder: true, cause: causeOf(error) });
      return [];
    }
    const isRepository = entries.some(({ name }) => name === ".git");
    if (isRepository && folder !== top && isSecondCheckout(folder)) return [];

    const inherited = folder === top || isRepository ? undefined : this.#ignoresByFolder.get(dirname(folder));
    let ignores = inherited ?? GitIgnores.at(folder, prefix);
    if (entries.some(({ name }) => name === ".gitignore")) ignores = ignores.withFileIn(folder, prefix);
    this.#ignoresByFolder.set(folder, ignores);
    return entries.filter((entry) => this.#admits(entry, prefix + entry.name, ignores));
  }

  #admits(entry: Dirent, path: string, ignores: GitIgnores): boolean {
    if (entry.isDirectory()) return !isForeignFolder(path) && !ignores.ignores(`${path}/`) && !this.#isIgnored(path);
    const isLink = entry.isSymbolicLink();
    if ((!isLink && !kindByName(path)) || ignores.ignores(path) || this.#isIgnored(path)) return false;
    if (isLink) this.#links.push(path);
    return entry.isFile();
  }

  #prefixOf(folder: string): string {
    return folder === this.#root ? "" : `${relativePath(this.#root, folder)}/`;
  }
}

/** A `git worktree` within the project holds a second copy of every class. */
function isSecondCheckout(folder: string): boolean {
  try {
    return /^gitdir: .*[\\/]worktrees[\\/][^\\/]+\s*$/.test(readFileSync(join(folder, ".git"), "utf8"));
  } catch {
    return false;
  }
}
