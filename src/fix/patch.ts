import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { structuredPatch } from "diff";
import { foldersUpFrom, isWithin, relativePath } from "../base/paths.js";
import type { FileChange } from "./plan.js";

export interface Patch {
  /** Bytes, not text: each file's lines are in that file's encoding. */
  readonly bytes: Buffer;
  /** Where to run `git apply`, if the working directory will not do: git passes over files outside it. */
  readonly applyIn?: string;
}

/** Paths are from the top of the git work tree, as in `git diff`, and outside one from the working directory. */
export function formatPatch(changes: readonly FileChange[], cwd: string): Patch {
  const here = realpathSync(cwd);
  // git does not patch through a symlink.
  const files = changes.map((change) => ({ change, realPath: realpathSync(change.absolutePath) }));
  const realPaths = files.map(({ realPath }) => realPath);
  const holdsAll = (folder: string): boolean => realPaths.every((path) => isWithin(folder, path));
  const isAllHere = holdsAll(here);
  const holders = [...foldersUpFrom(isAllHere ? here : dirname(realPaths[0] ?? here))].filter(holdsAll);
  const workTree = holders.find((folder) => existsSync(join(folder, ".git")));
  const base = workTree ?? [...foldersUpFrom(here)].find(holdsAll) ?? here;

  const text = files.map(({ change, realPath }) => fileDiff(relativePath(base, realPath), change));
  const bytes = Buffer.from(text.join(""), "latin1");
  return isAllHere ? { bytes } : { bytes, applyIn: base };
}

/** Latin-1 maps each byte to one character and back, so any encoding passes through. */
function fileDiff(path: string, { before, after }: FileChange): string {
  const { hunks } = structuredPatch("", "", before.toString("latin1"), after.toString("latin1"), "", "", {
    context: 3,
  });
  const [from, to] = [quote(`a/${path}`), quote(`b/${path}`)];
  const endOfName = path.includes(" ") ? "\t" : "";
  const body = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
  return [`diff --git ${from} ${to}`, `--- ${from}${endOfName}`, `+++ ${to}${endOfName}`, ...body, ""].join("\n");
}

/** An empty range is named by the line before it. */
function range(start: number, lines: number): string {
  return `${lines === 0 ? start - 1 : start},${lines}`;
}

/** As git does: a name with anything but plain ASCII goes in quotes, with those bytes escaped. */
function quote(name: string): string {
  const escaped = Buffer.from(name)
    .toString("latin1")
    .replace(/["\\]/g, "\\$&")
    .replace(/[^ -~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return escaped === name ? name : `"${escaped}"`;
}
