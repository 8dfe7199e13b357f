import { type Machine, thisMachine } from "../project/gems/gem-homes.js";
import { locateGems } from "../project/gems/locate.js";
import { type LockedGem, readLockfile } from "../project/gems/lockfile.js";
import { NO_NOTES, type Notes } from "../store/notes.js";
import { GemCode } from "./gem-code.js";

export interface GemPlaces {
  readonly root: string;
  readonly gemPaths: readonly string[];
  readonly machine?: Machine;
}

/** A project's locked gems, each looked for once, however often its files are chosen anew. */
export class GemShelf {
  readonly locked: readonly LockedGem[];
  readonly #found = new Map<LockedGem, GemCode | undefined>();

  constructor(
    private readonly places: GemPlaces,
    private readonly notes: Notes = NO_NOTES,
  ) {
    this.locked = readLockfile(places.root);
  }

  /** Those of the gems that are installed, ready for a new choice of files. */
  open(sought: readonly LockedGem[]): GemCode[] {
    const { root, gemPaths, machine } = this.places;
    const fresh = sought.filter((gem) => !this.#found.has(gem));
    const installed = fresh.length > 0 ? locateGems(fresh, root, gemPaths, machine ?? thisMachine()) : [];
    const byName = new Map(installed.map((gem) => [gem.name, new GemCode(gem, this.notes)]));
    for (const gem of fresh) this.#found.set(gem, byName.get(gem.name));

    const gems = sought.flatMap((gem) => this.#found.get(gem) ?? []);
    for (const gem of gems) Object.assign(gem, { isSkimmed: false, isConsulted: false });
    return gems;
  }
}
