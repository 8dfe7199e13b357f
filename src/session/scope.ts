import type { Discovery } from "../project/files/discover.js";
import type { PathTest } from "../project/files/globs.js";
import { PATCH_RECORD_FILE } from "../project/patch-record.js";

const NARROW_SHARE = 0.1;
/** A change to one of these can break a patch in any file. */
const GEM_RECORDS = ["Gemfile.lock", "gems.locked", PATCH_RECORD_FILE];

/** What the report is about. Paths are from the root. */
export interface Scope extends Pick<Discovery, "nestedProjects" | "absent"> {
  /** Also true of a path that no longer exists, so that its baseline entries can be found stale. */
  readonly covers: PathTest;
  /** Covered, and not excluded. */
  readonly reportsOn: PathTest;
  /** It covers the lockfile, or the record of patches. */
  readonly coversGems: boolean;
  /** It is some files, named or changed, as a commit's are. */
  readonly isFileByFile: boolean;
  /** No Ruby file is reported on, so nothing need be read. */
  readonly isEmpty: boolean;
  /** It covers a small part of the project. */
  readonly isNarrow: boolean;
}

/** `changed` narrows the named paths further. A changed submodule stands there as its folder. */
export function scopeOf(discovery: Discovery, changed?: ReadonlySet<string>): Scope {
  const { files, failures, isTargeted, isExcluded, nestedProjects, absent } = discovery;
  const isChanged = (path: string): boolean =>
    changed === undefined ||
    changed.has(path) ||
    (path.includes("/") && isChanged(path.slice(0, path.lastIndexOf("/"))));
  const covers: PathTest = (path) => isTargeted(path) && isChanged(path);
  const reportsOn: PathTest = (path) => covers(path) && !isExcluded(path);
  const coversGems = GEM_RECORDS.some(covers);
  const isWork: PathTest = (path) => !isExcluded(path) && (coversGems || covers(path));
  const hasWork =
    files.some(({ kind, path }) => kind === "ruby" && isWork(path)) || failures.some(({ path }) => reportsOn(path));
  const isNarrow = !coversGems && files.filter(({ path }) => covers(path)).length <= files.length * NARROW_SHARE;
  const isFileByFile = changed !== undefined || !discovery.namesFolder;
  return { covers, reportsOn, coversGems, isFileByFile, isEmpty: !hasWork, isNarrow, nestedProjects, absent };
}
