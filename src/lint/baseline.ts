/** Matches findings with the baseline's entries, each entry at most once, so that nothing new is hidden. */
import { posix } from "node:path";
import { append } from "../base/list-map.js";
import { withoutStrayBytes } from "../project/files/stray-bytes.js";
import { type BaselineEntry, entryLine } from "./baseline-file.js";
import type { RawFinding } from "./run-rules.js";

const CONSTANT_PATH = /^(?:::)?\p{Lu}[\p{L}\p{N}_:]*$/u;

export interface BaselineQuery {
  /** Those that the report would show. */
  readonly findings: readonly RawFinding[];
  /** Those in files that the report is not about. */
  readonly beyond: readonly RawFinding[];
  /** Whether the file at a path from the root no longer exists. */
  isGone(path: string): boolean;
}

/** An entry whose file is gone follows its finding to another file. A copy's original is not gone, so it stays new. */
export function matchBaseline(
  entries: readonly BaselineEntry[],
  { findings, beyond, isGone }: BaselineQuery,
): Map<BaselineEntry, RawFinding> {
  const matches = new Map<BaselineEntry, RawFinding>();
  const pair = (
    offered: readonly BaselineEntry[],
    wanting: readonly RawFinding[],
    pathKey: (path: string) => string,
  ): RawFinding[] => {
    // One system spells `é` in a file's name as one code point, and another as two.
    const keyOf = (entry: BaselineEntry): string => entryLine({ ...entry, path: pathKey(entry.path) }).normalize();
    const free = new Map<string, BaselineEntry[]>();
    for (const entry of offered) if (!matches.has(entry)) append(free, keyOf(entry), entry);
    return wanting.filter((finding) => {
      const entry = free.size > 0 ? free.get(keyOf(entryFor(finding)))?.pop() : undefined;
      if (entry) matches.set(entry, finding);
      return entry === undefined;
    });
  };
  const samePath = (path: string): string => path;
  const anyPath = (): string => "";

  const fresh = pair(entries, findings, samePath);
  const symbols = new Set(fresh.map(({ symbol }) => withoutStrayBytes(symbol).normalize()));
  const alike = entries.filter((entry) => !matches.has(entry) && symbols.has(entry.symbol.normalize()));
  const orphans = alike.filter(({ path }) => isGone(path));
  if (orphans.length === 0) return matches;

  // A hook may name only a copy of the moved file, so the files that it does not name choose first.
  pair(orphans, pair(alike, beyond, samePath), anyPath);
  pair(orphans, pair(orphans, fresh, posix.basename), anyPath);
  return matches;
}

export function entryFor({ by, symbol, detail: { place } }: RawFinding): BaselineEntry {
  const entry = { path: place.file.path, rule: by.rule.id, symbol: withoutStrayBytes(symbol) };
  // A host's findings share its name as their symbol, and differ only in the mix-in that they stand on.
  const written = place.file.text.slice(place.start, place.end);
  const at = CONSTANT_PATH.test(written) ? written.split("::").at(-1) : undefined;
  return at === undefined || symbol.split(/::|[#.]/).includes(at) ? entry : { ...entry, at };
}
