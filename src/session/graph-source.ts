/** Gets the graph of a project's files and of the gems that they call for. */
import { basename } from "node:path";
import type { SourceUnit } from "../facts/source-unit.js";
import { loadGems } from "../gems/index.js";
import { GemShelf } from "../gems/shelf.js";
import { buildGraph } from "../graph/build.js";
import type { Graph } from "../graph/model.js";
import type { FactStore, Loaded, LoadRequest } from "../store/fact-store.js";
import type { Workspace } from "./workspace.js";

const LOCKFILES = new Set(["", "Gemfile.lock", "gems.locked"]);

export class GraphSource {
  readonly #workspace: Workspace;
  readonly #store: FactStore;
  /** An installed gem is taken to stay as it is until the lockfile changes. */
  #shelf: GemShelf | undefined;
  /** By absolute path. */
  #gemFiles = new Map<string, Loaded>();

  constructor(workspace: Workspace, store: FactStore) {
    this.#workspace = workspace;
    this.#store = store;
  }

  /** Whether a change to these paths bears on the gems. */
  noteChanges(paths: readonly string[]): boolean {
    const isRelocked = paths.some((path) => LOCKFILES.has(basename(path)));
    if (!isRelocked) return false;
    this.#shelf = undefined;
    this.#gemFiles = new Map();
    return true;
  }

  async graphOf(units: readonly SourceUnit[]): Promise<{ graph: Graph; missingGems: readonly string[] }> {
    const { layout, config } = this.#workspace;
    const { gemPaths, ownedNamespaces } = config;
    const store = { load: (requests: readonly LoadRequest[]) => this.#loadGemFiles(requests) };
    const places = { root: layout.root, gemPaths };
    this.#shelf ??= new GemShelf(places, this.#store.notes);
    const request = { ...places, projectUnits: units, store, shelf: this.#shelf };
    const { units: gemUnits, missing, ...gems } = await loadGems(request);
    const options = { ...gems, ownedNamespaces, rubyVersion: this.#workspace.rubyVersion() };
    return { graph: buildGraph([...units, ...gemUnits], options), missingGems: missing };
  }

  async #loadGemFiles(requests: readonly LoadRequest[]): Promise<Loaded[]> {
    const known = this.#gemFiles;
    const fresh = requests.filter(({ absolutePath }) => !known.has(absolutePath));
    const loaded = await this.#store.load(fresh);
    for (const [index, { absolutePath }] of fresh.entries()) known.set(absolutePath, loaded[index] as Loaded);
    return requests.map(({ absolutePath }) => known.get(absolutePath) as Loaded);
  }
}
