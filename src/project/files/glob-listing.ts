/** Where git cannot list the files, fast-glob does, and each `.gitignore` is read on the way down. */
import { type Dirent, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fastGlob from "fast-glob";
import ignore from "ignore";
import { relativePath } from "../../base/paths.js";
import { causeOf } from "../../base/user-error.js";
import { decode } from "./decode.js";
import type { PathTest } from "./globs.js";
import { emptyListing, type Listing } from "./listing.js";

export function listWithGlob(top: string, skipsFolder: PathTest): Listing {
  const listing = emptyListing();
  const ignoresByFolder = new Map<string, PathTest>();

  function readFolder(folder: string): Dirent[] {
    const path = relativePath(top, folder);
    const prefix = path && `${path}/`;
    const entries = readdirSync(folder, { withFileTypes: true });
    if (path !== "" && entries.some(({ name }) => name === ".git")) {
      listing.repositories.push(path);
      return [];
    }
    const inherited = ignoresByFolder.get(path) ?? ((): boolean => false);
    const hasRules = entries.some(({ name }) => name === ".gitignore");
    const isIgnored = hasRules ? withRules(join(folder, ".gitignore"), prefix, inherited) : inherited;

    return entries.filter((entry) => {
      const entryPath = prefix + entry.name;
      if (entry.isDirectory()) {
        ignoresByFolder.set(entryPath, isIgnored);
        return !skipsFolder(entryPath) && !isIgnored(`${entryPath}/`);
      }
      if (isIgnored(entryPath)) return false;
      if (entry.isSymbolicLink()) listing.links.push(entryPath);
      return entry.isFile();
    });
  }

  function readFolderOrNote(folder: string): Dirent[] {
    try {
      return readFolder(folder);
    } catch (error) {
      listing.unreadableFolders.push({ path: relativePath(top, folder), cause: causeOf(error) });
      return [];
    }
  }

  // Only this hook lets fast-glob pass over a folder by rules that are found on the way down.
  const fs = { readdirSync: readFolderOrNote as unknown as fastGlob.FileSystemAdapter["readdirSync"] };
  const files = fastGlob.sync("**", { cwd: top, dot: true, followSymbolicLinks: false, unique: false, fs });
  return { ...listing, files };
}

/** A deeper `.gitignore` overrides those above it. A folder's path ends in `/`. */
function withRules(file: string, prefix: string, inherited: PathTest): PathTest {
  const rules = ignore({ ignoreCase: false, allowRelativePaths: true }).add(readRules(file));
  return (path) => {
    const { ignored, unignored } = rules.test(path.slice(prefix.length));
    return ignored || (!unignored && inherited(path));
  };
}

function readRules(file: string): string {
  try {
    return decode(readFileSync(file), "text").text;
  } catch {
    return "";
  }
}
