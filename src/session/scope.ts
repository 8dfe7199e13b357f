import type { Discovery } from "../project/files/discover.js";
import type { PathTest } from "../project/files/globs.js";

const NARROW_SHARE = 0.1;

/** What the report is about. Paths are from the root. */
export interface Scope {
  /** Also true of a path that no longer exists, so that its baseline entries can be found stale. */
  readonly covers: PathTest;
  /** Covered, and not excluded. */
  readonly reportsOn: PathTest;
  /** No Ruby file is reported on, so nothing need be read. */
  readonly isEmpty: boolean;
  /** It covers a small part of the project. */
  readonly isNarrow: boolean;
}

/** `changed` narrows the named paths further. A changed submodule stands there as its folder. */
export function scopeOf({ files, failures, isTargeted, isExcluded }: Discovery, changed?: ReadonlySet<string>): Scope {
  const isChanged = (path: string): boolean =>
    changed === undefined ||
    changed.has(path) ||
    (path.includes("/") && isChanged(path.slice(0, path.lastIndexOf("/"))));
  const covers: PathTest = (path) => isTargeted(path) && isChanged(path);
  const reportsOn: PathTest = (path) => covers(path) && !isExcluded(path);
  const hasWork =
    files.some(({ kind, path }) => kind === "ruby" && reportsOn(path)) || failures.some(({ path }) => reportsOn(path));
  const isNarrow = files.filter(({ path }) => covers(path)).length <= files.length * NARROW_SHARE;
  return { covers, reportsOn, isEmpty: !hasWork, isNarrow };
}
