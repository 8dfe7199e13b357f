/** Gets the graph of a project and its gems: from the snapshot that an earlier run left, or else by building it. */
import { type GemChoice, type GemRequest, type Gems, loadChosenGems, loadGems } from "../gems/index.js";
import { buildState, type GraphState, graphOf } from "../graph/build.js";
import type { GraphOptions, SourceUnit } from "../graph/input.js";
import type { Graph } from "../graph/model.js";
import { Snapshot, takeSnapshot } from "../snapshot/snapshot.js";
import type { FactStore } from "../store/fact-store.js";
import type { Workspace } from "./workspace.js";

/** A smaller project's graph is built about as soon as it is restored. */
export const SNAPSHOT_FROM_FILES = 200;

export interface GraphRequest {
  readonly workspace: Workspace;
  readonly store: FactStore;
  readonly units: readonly SourceUnit[];
  /** Rules will look at a small part of the graph. A snapshot is slower than a build at giving all of it. */
  readonly isNarrow: boolean;
  /** From an earlier load in this run. */
  readonly gems?: Gems;
}

export async function obtainGraph(request: GraphRequest): Promise<{ graph: Graph; gems: Gems }> {
  const { workspace, store, units, isNarrow } = request;
  const { gemPaths, ownedNamespaces } = workspace.config;
  const gemRequest: GemRequest = { root: workspace.layout.root, projectUnits: units, gemPaths, store };
  const optionsFor = ({ lockedGems }: Gems): GraphOptions => ({ lockedGems, ownedNamespaces });
  const folder = request.gems || units.length < SNAPSHOT_FROM_FILES ? undefined : store.cacheFolder;

  const bytes = folder?.readSnapshot();
  const snapshot = bytes && new Snapshot<GemChoice>(bytes);
  const chosen = snapshot && (await loadChosenGems(gemRequest, snapshot.extra));
  const restored: GraphState | undefined =
    chosen && snapshot.restore([...units, ...chosen.units], optionsFor(chosen), (key) => store.recall(key));
  if (restored && chosen && isNarrow) return { graph: graphOf(restored), gems: chosen };

  const gems = request.gems ?? (restored && chosen) ?? (await loadGems(gemRequest));
  const state = buildState([...units, ...gems.units], optionsFor(gems));
  if (!restored) folder?.writeSnapshot(takeSnapshot(state, optionsFor(gems), gems.choice));
  return { graph: graphOf(state), gems };
}
