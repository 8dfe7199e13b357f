/** Matches findings with the baseline's entries, each entry at most once, so that nothing new is hidden. */
import { withoutStrayBytes } from "../project/files/stray-bytes.js";
import { type BaselineEntry, entryLine } from "./baseline-file.js";
import type { RawFinding } from "./run-rules.js";

const CONSTANT_PATH = /^(?:::)?\p{Lu}[\p{L}\p{N}_:]*$/u;

export class BaselineMatcher {
  readonly #unclaimed = new Map<string, BaselineEntry[]>();

  constructor(entries: readonly BaselineEntry[]) {
    for (const entry of entries) {
      const key = matchKey(entry);
      this.#unclaimed.set(key, [...(this.#unclaimed.get(key) ?? []), entry]);
    }
  }

  claim(finding: RawFinding): boolean {
    return this.#unclaimed.size > 0 && this.#unclaimed.get(matchKey(entryFor(finding)))?.pop() !== undefined;
  }

  get unclaimed(): BaselineEntry[] {
    return [...this.#unclaimed.values()].flat();
  }
}

/** One system spells `é` in a file's name as one code point, and another as two. */
function matchKey(entry: BaselineEntry): string {
  return entryLine(entry).normalize();
}

export function entryFor({ by, symbol, detail: { place } }: RawFinding): BaselineEntry {
  const entry = { path: place.file.path, rule: by.rule.id, symbol: withoutStrayBytes(symbol) };
  // A host's findings share its name as their symbol, and differ only in the mix-in that they stand on.
  const written = place.file.text.slice(place.start, place.end);
  const at = CONSTANT_PATH.test(written) ? written.split("::").at(-1) : undefined;
  return at === undefined || symbol.split(/::|[#.]/).includes(at) ? entry : { ...entry, at };
}
