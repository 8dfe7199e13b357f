/** Where named paths stand in for a project, the code that uses them may lie just outside. */
import { type Dirent, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { compareText, foldersUpFrom, isWithin } from "../../base/paths.js";
import { workTreeOf } from "../config/markers.js";
import type { Layout, Target } from "../config/root.js";
import { foreignFolderOf, hasRubyShebang, kindByName } from "./file-kinds.js";

/** Beside a named folder, only these are taken for parts of the same project rather than for other projects. */
const PROJECT_PARTS = new Set("app bin config exe features lib script scripts spec src test".split(" "));
const SEARCH_DEPTH = 4;

/** The absolute path of one Ruby file that lies unread right beside the targets, if there is any. */
export function findUnreadNeighbour({ isStandIn, targets }: Layout, cwd: string): string | undefined {
  if (!isStandIn) return undefined;
  const isRead = (path: string): boolean => targets.some((target) => isWithin(target.path, path));
  const parts = targets.filter((target) => !isWhole(target, cwd));
  const parents = new Set(parts.flatMap(({ path }) => [path, ...enclosingParts(path, cwd)].map(dirname)));
  for (const parent of parents) {
    const isOneProject = workTreeOf(parent) !== undefined;
    const unread = firstRubyFile(parent, SEARCH_DEPTH, (path, isFolder) => {
      const isOtherProject = isFolder && dirname(path) === parent && !PROJECT_PARTS.has(basename(path));
      return isRead(path) || (isOtherProject && !isOneProject);
    });
    if (unread) return unread;
  }
  return undefined;
}

/** A work tree is a project in itself, and so is a working directory outside one that is not named like a part. */
function isWhole({ path, isFolder }: Target, cwd: string): boolean {
  if (!isFolder) return false;
  const workTree = workTreeOf(path);
  return workTree === undefined ? path === cwd && !PROJECT_PARTS.has(basename(path)) : workTree === path;
}

/** What lies beside `lib/` lies beside `lib/shop/tax.rb` too. Above the working directory such a name says little. */
function enclosingParts(path: string, cwd: string): string[] {
  const folders = [...foldersUpFrom(dirname(path))];
  return folders.filter((folder) => isWithin(cwd, folder) && PROJECT_PARTS.has(basename(folder)));
}

function firstRubyFile(
  folder: string,
  depth: number,
  skips: (path: string, isFolder: boolean) => boolean,
): string | undefined {
  for (const entry of entriesOf(folder)) {
    const path = join(folder, entry.name);
    if (skips(path, entry.isDirectory())) continue;
    const kind = entry.isFile() ? kindByName(entry.name) : undefined;
    if (kind === "ruby" || (kind === "script" && hasRubyShebang(path))) return path;
    const descends = entry.isDirectory() && depth > 0 && !foreignFolderOf(`${entry.name}/`);
    const below = descends ? firstRubyFile(path, depth - 1, skips) : undefined;
    if (below) return below;
  }
  return undefined;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
  } catch {
    return [];
  }
}
