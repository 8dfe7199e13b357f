import { accessSync, constants, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf } from "../base/user-error.js";
import type { SourceFile } from "../graph/model.js";

/** Why a file never gets edits, if there is a reason. */
export function obstacleInFile({ gem, kind, isExcluded, isPartial }: SourceFile): string | undefined {
  if (gem !== undefined) return `it belongs to the gem ${gem}`;
  if (isExcluded) return "it is excluded";
  if (kind !== "ruby") return "it is not Ruby";
  return isPartial ? "it was only partly parsed" : undefined;
}

/** Why the file on disk must not be replaced, if there is a reason. `expected` is what was read from it. */
export function obstacleOnDisk(absolutePath: string, expected: Buffer): string | undefined {
  try {
    const realPath = realpathSync(absolutePath);
    if (!statSync(realPath).isFile() || !readFileSync(realPath).equals(expected)) return "it changed after it was read";
    if (!isWritable(realPath)) return "it is read-only";
    if (!isWritable(dirname(realPath))) return "its folder is read-only";
    return undefined;
  } catch (error) {
    return causeOf(error);
  }
}

/** The mode counts too, because root may write to anything, and a rename does not ask the file at all. */
function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return (statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}
