/** Within a work tree git lists the files: only it knows all its ignore rules, and that a tracked file escapes them. */
import { existsSync, lstatSync } from "node:fs";
import { join } from "node:path";
import { workTreeOf } from "../config/markers.js";
import { askGit, splitRecords } from "./git.js";
import { emptyListing, type Listing } from "./listing.js";

const LIST = ["ls-files", "-z", "-t", "--stage", "--cached", "--deleted", "--others", "--exclude-standard"];
/** We pass over these in any case. Told so, git does not descend. They count from the top of the work tree. */
const PRUNE = ["--exclude=node_modules/", "--exclude=/vendor/", "--exclude=/tmp/"];
const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";

/** Absent where git cannot give the whole answer, or ignores the whole folder, which is then a project of its own. */
export async function listWithGit(folder: string): Promise<Listing | undefined> {
  const workTree = workTreeOf(folder);
  if (workTree === undefined) return undefined;
  const { output, complaint } = await askGit(folder, workTree === folder ? [...LIST, ...PRUNE] : LIST);
  if (!output || complaint !== "") return undefined;

  // A record is `? path` for an untracked file, and `TAG mode hash stage<tab>path` for a tracked one.
  const modes = new Map<string, string | undefined>();
  const listing = emptyListing();
  for (const record of splitRecords(output)) {
    const tag = record[0];
    const path = record.slice(tag === "?" ? 2 : record.indexOf("\t") + 1);
    if (tag === "S" && !existsSync(join(folder, path))) listing.absent.push(path);
    else if (tag === "R") modes.delete(path);
    else modes.set(path, tag === "H" ? record.slice(2, 8) : undefined);
  }

  for (const [path, mode] of modes) {
    if (mode === undefined) addByLooking(listing, folder, path.replace(/\/$/, ""));
    else if (mode === LINK_MODE) listing.links.push(path);
    else if (mode === SUBMODULE_MODE) listing.repositories.push(path);
    else listing.files.push(path);
  }
  return listing;
}

/** For what the index cannot vouch for: a path that is untracked, in conflict, or marked skip-worktree. */
function addByLooking(listing: Listing, folder: string, path: string): void {
  try {
    const stats = lstatSync(join(folder, path));
    if (stats.isSymbolicLink()) listing.links.push(path);
    else if (stats.isDirectory()) listing.repositories.push(path);
    else if (stats.isFile()) listing.files.push(path);
  } catch {
    // It is not on disk, or its name is not UTF-8, which the walk reports.
    if (path.includes("\uFFFD")) listing.files.push(path);
  }
}
