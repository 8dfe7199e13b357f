import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

/** The paths of all files below a folder, from that folder. */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)));
}

/**
 * Makes a folder hold exactly these files, and any that are `spared`. Each is written by a rename, and only if it changed,
 * so a mixlint that is running from the folder never reads half a file.
 */
export function replaceFolder(folder, contentsByPath, spared = []) {
  for (const [path, contents] of contentsByPath) {
    const target = join(folder, path);
    if (existsSync(target) && readFileSync(target).equals(contents)) continue;
    const draft = `${target}.${process.pid}.tmp`;
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(draft, contents);
    renameSync(draft, target);
  }
  for (const path of filesIn(folder)) {
    if (!contentsByPath.has(path) && !spared.includes(path)) rmSync(join(folder, path), { force: true });
  }
}
