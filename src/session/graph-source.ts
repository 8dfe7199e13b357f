/** Gets the graph of a project's files and of the gems that they call for: from a snapshot, or else by building it. */
import { basename } from "node:path";
import type { SourceUnit } from "../facts/source-unit.js";
import { type GemChoice, type Gems, loadGems } from "../gems/index.js";
import { GemShelf } from "../gems/shelf.js";
import { buildState, type GraphState, graphOf } from "../graph/build.js";
import type { Graph } from "../graph/model.js";
import type { GraphOptions } from "../graph/options.js";
import { takeSnapshot } from "../graph/snapshot/snapshot.js";
import type { FactStore, Loaded, LoadRequest } from "../store/fact-store.js";
import { notesIn } from "../store/notes.js";
import { SnapshotKeeper } from "./snapshot-keeper.js";
import type { Workspace } from "./workspace.js";

const LOCKFILES = new Set(["", "Gemfile.lock", "gems.locked"]);

/** A smaller project's graph is built about as soon as it is restored. */
export const SNAPSHOT_FROM_FILES = 200;

interface Occasion {
  /** Little of the graph will be looked at. A snapshot is slower than a build at giving all of it. */
  readonly isNarrow: boolean;
  /** No unsaved text is among the files. */
  readonly isOnDisk: boolean;
}

interface Obtained {
  readonly graph: Graph;
  readonly missingGems: readonly string[];
}

export class GraphSource {
  readonly #keeper: SnapshotKeeper;
  readonly #workspace: Workspace;
  readonly #store: FactStore;
  /** An installed gem is taken to stay as it is until the lockfile changes. */
  #shelf: GemShelf | undefined;
  /** By absolute path. */
  #gemFiles = new Map<string, Loaded>();

  constructor(workspace: Workspace, store: FactStore) {
    this.#workspace = workspace;
    this.#store = store;
    this.#keeper = new SnapshotKeeper(store.cacheFolder);
  }

  /** Whether a change to these paths bears on the gems. */
  noteChanges(paths: readonly string[]): boolean {
    const isRelocked = paths.some((path) => LOCKFILES.has(basename(path)));
    if (!isRelocked) return false;
    this.#shelf = undefined;
    this.#gemFiles = new Map();
    return true;
  }

  async graphOf(units: readonly SourceUnit[], { isNarrow, isOnDisk }: Occasion): Promise<Obtained> {
    const keeper = isNarrow && units.length >= SNAPSHOT_FROM_FILES ? this.#keeper : undefined;
    const snapshot = keeper?.snapshot;
    if (snapshot?.fits(units)) {
      const gems = await this.#loadGems(units, snapshot.extra);
      const state = snapshot.restore(gems.units, this.#basisOf(gems));
      if (state) {
        keeper?.noteServed(isOnDisk);
        return this.#obtained(state, gems);
      }
    }

    const gems = await this.#loadGems(units);
    const state = buildState([...units, ...gems.units], this.#optionsOf(gems));
    if (keeper?.noteBuild(units, isOnDisk))
      keeper.keep(takeSnapshot(state, this.#basisOf(gems), gems.choice), isOnDisk);
    return this.#obtained(state, gems);
  }

  #obtained(state: GraphState, gems: Gems): Obtained {
    return { graph: graphOf(state, this.#optionsOf(gems)), missingGems: gems.missing };
  }

  #optionsOf(gems: Gems): GraphOptions {
    const { config, rubyVersion } = this.#workspace;
    return { ...gems, ownedNamespaces: config.ownedNamespaces, rubyVersion: rubyVersion() };
  }

  /** What a build goes by, besides the files. */
  #basisOf(gems: Gems): string {
    const { config, rubyVersion } = this.#workspace;
    return JSON.stringify([gems.basis(), config.ownedNamespaces, rubyVersion()]);
  }

  #loadGems(projectUnits: readonly SourceUnit[], choice?: GemChoice): Promise<Gems> {
    const { cacheFolder } = this.#store;
    const places = { root: this.#workspace.layout.root, gemPaths: this.#workspace.config.gemPaths };
    const store = { load: (requests: readonly LoadRequest[]) => this.#loadGemFiles(requests) };
    this.#shelf ??= new GemShelf(places, cacheFolder && notesIn(cacheFolder));
    return loadGems({ ...places, projectUnits, store, shelf: this.#shelf, choice });
  }

  async #loadGemFiles(requests: readonly LoadRequest[]): Promise<Loaded[]> {
    const known = this.#gemFiles;
    const fresh = requests.filter(({ absolutePath }) => !known.has(absolutePath));
    const loaded = await this.#store.load(fresh);
    for (const [index, { absolutePath }] of fresh.entries()) known.set(absolutePath, loaded[index] as Loaded);
    return requests.map(({ absolutePath }) => known.get(absolutePath) as Loaded);
  }
}
