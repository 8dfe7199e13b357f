/** Gets the graph of a project and its gems: from the snapshot that an earlier run left, or else by building it. */

import type { SourceUnit } from "../facts/source-unit.js";
import { type GemChoice, type GemRequest, type Gems, loadChosenGems, loadGems } from "../gems/index.js";
import { buildState, type GraphState, graphOf } from "../graph/build.js";
import type { Graph } from "../graph/model.js";
import type { GraphOptions } from "../graph/options.js";
import { Snapshot, takeSnapshot } from "../snapshot/snapshot.js";
import type { FactStore } from "../store/fact-store.js";
import { builtinRules } from "./builtin-rules.js";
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

interface Obtained {
  readonly state: GraphState;
  readonly gems: Gems;
}

export async function obtainGraph(request: GraphRequest): Promise<{ graph: Graph; gems: Gems }> {
  const folder = keepsSnapshot(request) ? request.store.cacheFolder : undefined;
  const restored = await restore(folder?.readSnapshot(), request);
  if (restored && request.isNarrow) return { graph: graphOf(restored.state), gems: restored.gems };

  const gems = request.gems ?? restored?.gems ?? (await loadGems(gemRequestOf(request)));
  const options = optionsOf(request, gems);
  const state = buildState([...request.units, ...gems.units], options);
  if (!restored) folder?.writeSnapshot(takeSnapshot(state, options, gems.choice));
  return { graph: graphOf(state), gems };
}

/** A restored object has no own fields until they are read, which a plugin that copies one would notice. */
function keepsSnapshot({ workspace, units, gems }: GraphRequest): boolean {
  const hasPlugins = workspace.rules.some((rule) => !builtinRules.includes(rule));
  return !hasPlugins && gems === undefined && units.length >= SNAPSHOT_FROM_FILES;
}

async function restore(bytes: Buffer | undefined, request: GraphRequest): Promise<Obtained | undefined> {
  if (!bytes) return undefined;
  const snapshot = new Snapshot<GemChoice>(bytes);
  const gems = await loadChosenGems(gemRequestOf(request), snapshot.extra);
  if (!gems) return undefined;
  const { units, store } = request;
  const state = snapshot.restore([...units, ...gems.units], optionsOf(request, gems), (key) => store.recall(key));
  return state && { state, gems };
}

function gemRequestOf({ workspace: { layout, config }, units, store }: GraphRequest): GemRequest {
  return { root: layout.root, projectUnits: units, gemPaths: config.gemPaths, store };
}

function optionsOf({ workspace }: GraphRequest, { lockedGems }: Gems): GraphOptions {
  return { lockedGems, ownedNamespaces: workspace.config.ownedNamespaces };
}
