/** Which gem defines a constant, found from the names of gems and files before any gem is read. */
import { basename } from "node:path";
import { append } from "../base/list-map.js";
import { pathKey } from "../knowledge/conventions.js";
import type { GemCode, GemFile } from "./gem-code.js";

/** `Aws` can be spread over four hundred gems. Past this many, only those that fit the whole name are read. */
const MAX_GEMS_SEARCHED = 12;

/** The top-level constants, as path keys, that a gem's name suggests: `rack-attack` may hold `RackAttack` or `Rack`. */
export function namespacesOf(gemName: string): string[] {
  return [principalName(gemName), pathKey(gemName), pathKey(gemName.replace(/-.*/, ""))];
}

export function topKey(path: string): string {
  return pathKey(topOf(path));
}

function topOf(path: string): string {
  const start = path.startsWith("::") ? 2 : 0;
  const end = path.indexOf("::", start);
  return path.slice(start, end < 0 ? undefined : end);
}

function keysOf(entries: readonly string[]): string[] {
  return entries.map((entry) => pathKey(basename(entry)));
}

function principalName(gemName: string): string {
  return pathKey(gemName.replace(/^ruby[-_]|[-_](ruby|rb|(sdk-)?core)$/, ""));
}

export class Catalog {
  readonly gems: readonly GemCode[];
  readonly #claimants = new Map<string, GemCode[]>();
  readonly #homes = new Map<string, GemCode[]>();
  readonly #projectNamespaces = new Set<string>();
  readonly #covered = new Map<string, boolean>();
  readonly #found = new Map<string, GemFile[]>();

  /** `projectHomes` are the path keys of the project's own `lib/*.rb`. No gem is asked for its `ownNames`. */
  constructor(gems: readonly GemCode[], projectHomes: ReadonlySet<string>, ownNames: readonly string[]) {
    this.gems = gems;
    for (const name of ownNames) this.#found.set(name, []);
    for (const gem of gems) {
      const files = keysOf(gem.entries.filter((entry) => entry.endsWith(".rb")));
      for (const word of new Set([principalName(gem.name), ...files])) append(this.#homes, word, gem);
      for (const word of new Set([...namespacesOf(gem.name), ...keysOf(gem.entries)]))
        append(this.#claimants, word, gem);
    }
    // Within the project's own namespace, only a sibling such as `rubocop-ast` has a part of its own.
    for (const word of projectHomes) {
      if (this.#homes.has(word)) continue;
      this.#projectNamespaces.add(word);
      const siblings = this.#claimants.get(word)?.filter((gem) => namespacesOf(gem.name).includes(word)) ?? [];
      if (siblings.length > 0) this.#claimants.set(word, siblings);
      else this.#claimants.delete(word);
    }
  }

  /** Whether some gem may define something under the first segment of `path`. */
  covers(path: string): boolean {
    const top = topOf(path);
    if (!this.#covered.has(top)) this.#covered.set(top, this.#claimants.has(pathKey(top)));
    return this.#covered.get(top) === true;
  }

  filesDefining(name: string): GemFile[] {
    const files = this.#found.get(name) ?? this.#search(name);
    this.#found.set(name, files);
    return files;
  }

  /** The gems whose namespace `path` lies in, rather than those that only add to it. */
  homesOf(path: string): GemCode[] {
    return this.#homes.get(topKey(path)) ?? [];
  }

  #search(name: string): GemFile[] {
    const [top = "", second] = name.split("::").map(pathKey);
    const claimants = this.#claimants.get(top) ?? [];
    const likely = claimants.filter(
      (gem) => this.#homes.get(top)?.includes(gem) || (second && holds(gem, top, second)),
    );
    const files = likely.flatMap((gem) => gem.filesDefining(name));
    if (files.length > 0 || claimants.length > MAX_GEMS_SEARCHED || this.#projectNamespaces.has(top)) return files;
    return claimants.flatMap((gem) => gem.filesDefining(name));
  }
}

function holds(gem: GemCode, top: string, second: string): boolean {
  return gem.name.split("-").map(pathKey).includes(second) || gem.namesUnder(top).has(second);
}
