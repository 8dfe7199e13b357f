/** Projects within projects, as in a repository of several applications. All paths here are absolute. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { compareText, foldersUpFrom, isWithin } from "../../base/paths.js";
import { BASELINE_FILE } from "./config.js";
import { foldersUpToWorkTree, hasGemfile, isAdopted, workTreeOf } from "./markers.js";
import type { Layout } from "./root.js";

/**
 * The outermost projects below the root. A Gemfile alone makes one only where the root is no project itself:
 * within one, it is an engine's or a sample's.
 */
export function nestedProjects({ root, targets, isMarked }: Layout, markers: readonly string[]): string[] {
  const isProject = isMarked || existsSync(join(root, BASELINE_FILE));
  const aboveTargets = targets.flatMap(({ path, isFolder }) => [...foldersUpFrom(isFolder ? path : dirname(path))]);
  const found = [...new Set([...markers.map(dirname), ...aboveTargets])]
    .filter((folder) => folder !== root && isWithin(root, folder))
    .filter((folder) => isAdopted(folder) || (!isProject && hasGemfile(folder)));
  const outermost = found.filter((folder) => !found.some((other) => other !== folder && isWithin(other, folder)));
  return outermost.sort(compareText);
}

/** The folders above a root that the same team keeps, nearest first: those in its work tree, or else in `cwd`. */
export function enclosingFolders(root: string, cwd: string): string[] {
  const above = [...foldersUpToWorkTree(root)].slice(1);
  return workTreeOf(root) === undefined ? above.filter((folder) => isWithin(cwd, folder)) : above;
}
