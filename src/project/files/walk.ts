/** Lists the files below some folders, through links and nested repositories, each real file once. */
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { compareText, isWithin, relativePath } from "../../base/paths.js";
import { isMarker } from "../config/markers.js";
import { foreignFolderOf, kindByName } from "./file-kinds.js";
import { listWithGit } from "./git-listing.js";
import type { PathTest } from "./globs.js";
import type { Listing } from "./listing.js";

/** What Node makes of a byte that is not UTF-8. No file opens under the name that results. */
const REPLACEMENT_CHARACTER = "\uFFFD";

/** Paths are from the project root. */
export interface Walk {
  readonly files: string[];
  /** Files that may make their folder a project. */
  readonly markers: string[];
  /** Files that would be read, were the checkout not sparse. */
  readonly absent: string[];
  readonly failures: { path: string; isFolder: boolean; cause: string }[];
}

export async function walk(root: string, folders: readonly string[], isIgnored: PathTest): Promise<Walk> {
  const walker = new Walker(root, isIgnored);
  for (const folder of folders.toSorted(compareText)) await walker.enter(folder, folder);
  await walker.followLinks();
  return walker;
}

class Walker implements Walk {
  readonly files: string[] = [];
  readonly markers: string[] = [];
  readonly absent: string[] = [];
  readonly failures: Walk["failures"] = [];
  readonly #root: string;
  readonly #isIgnored: PathTest;
  readonly #realFolders: string[] = [];
  readonly #realFiles = new Set<string>();
  #links: string[] = [];

  constructor(root: string, isIgnored: PathTest) {
    this.#root = root;
    this.#isIgnored = isIgnored;
  }

  async enter(folder: string, realFolder: string): Promise<void> {
    if (this.#realFolders.some((seen) => isWithin(seen, realFolder))) return;
    this.#realFolders.push(realFolder);
    await this.#take(folder, realFolder);
  }

  /** Links come last, so that a file keeps its real path wherever it has one in the project. */
  async followLinks(): Promise<void> {
    while (this.#links.length > 0) {
      const links = this.#links.sort(compareText);
      this.#links = [];
      for (const path of links) await this.#follow(path);
    }
  }

  async #take(folder: string, realFolder: string): Promise<void> {
    const prefix = folder === this.#root ? "" : `${relativePath(this.#root, folder)}/`;
    const realPrefix = withSlashes(join(realFolder, "/"));
    const { files, links, repositories, absent, unreadableFolders } = await this.#list(realFolder, prefix);
    for (const path of files) if (this.#admits(prefix + path)) this.#add(prefix + path, realPrefix + path);
    for (const path of links) if (this.#admits(prefix + path)) this.#links.push(prefix + path);
    for (const path of absent)
      if (this.#admits(prefix + path) && isKnownToBeRead(path)) this.absent.push(prefix + path);
    for (const { path, cause } of unreadableFolders) {
      this.failures.push({ path: (prefix + path).replace(/\/$/, ""), isFolder: true, cause });
    }
    for (const path of repositories) {
      const isWanted = this.#admitsFolder(prefix + path) && isFirstCheckout(join(realFolder, path));
      if (isWanted) await this.#take(join(folder, path), join(realFolder, path));
    }
  }

  async #list(folder: string, prefix: string): Promise<Listing> {
    const fromGit = await listWithGit(folder);
    if (fromGit) return fromGit;
    const { listWithGlob } = await import("./glob-listing.js");
    return listWithGlob(folder, (path) => !this.#admitsFolder(prefix + path));
  }

  async #follow(path: string): Promise<void> {
    const link = join(this.#root, path);
    const real = existsSync(link) ? realpathSync.native(link) : undefined;
    if (real === undefined) {
      // Emacs marks a file that is being edited with a dangling link, `.#name.rb`.
      if (kindByName(path) !== "ruby" || /(?:^|\/)\.#/.test(path)) return;
      this.failures.push({ path, isFolder: false, cause: "it is a symbolic link that leads nowhere" });
      return;
    }
    const stats = statSync(real);
    if (stats.isFile()) this.#add(path, withSlashes(real));
    // A link to a folder above the project would lead through everything around it.
    if (stats.isDirectory() && this.#admitsFolder(path) && !isWithin(real, this.#root)) await this.enter(link, real);
  }

  #add(path: string, realPath: string): void {
    if (isMarker(path.slice(path.lastIndexOf("/") + 1))) this.markers.push(path);
    // A file that is not read under this name may still be, under the name of a link to it.
    if (this.#realFiles.has(realPath) || !kindByName(path)) return;
    if (path.includes(REPLACEMENT_CHARACTER) && !existsSync(realPath)) {
      if (kindByName(path) === "ruby") this.failures.push({ path, isFolder: false, cause: "its path is not UTF-8" });
      return;
    }
    this.#realFiles.add(realPath);
    this.files.push(path);
  }

  #admits(path: string): boolean {
    return foreignFolderOf(path) === undefined && !this.#isIgnored(path);
  }

  #admitsFolder(path: string): boolean {
    return foreignFolderOf(`${path}/`) === undefined && !this.#isIgnored(path);
  }
}

function isKnownToBeRead(path: string): boolean {
  return (kindByName(path) ?? "script") !== "script";
}

function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** A submodule that is not checked out holds nothing, and a `git worktree` holds a second copy of every class. */
function isFirstCheckout(folder: string): boolean {
  const marker = join(folder, ".git");
  try {
    return statSync(marker).isDirectory() || !/[\\/]worktrees[\\/][^\\/]+\s*$/.test(readFileSync(marker, "utf8"));
  } catch {
    return false;
  }
}
