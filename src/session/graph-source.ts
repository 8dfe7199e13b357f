/** Gets the graph of a project and its gems. */

import type { SourceUnit } from "../facts/source-unit.js";
import { type Gems, loadGems } from "../gems/index.js";
import { buildGraph } from "../graph/build.js";
import type { Graph } from "../graph/model.js";
import { declaredRubyVersion } from "../project/config/ruby-version.js";
import type { FactStore } from "../store/fact-store.js";
import type { Workspace } from "./workspace.js";

export interface GraphRequest {
  readonly workspace: Workspace;
  readonly store: FactStore;
  readonly units: readonly SourceUnit[];
  /** Rules will look at a small part of the graph. */
  readonly isNarrow: boolean;
  /** From an earlier load in this run. */
  readonly gems?: Gems;
}

export async function obtainGraph(request: GraphRequest): Promise<{ graph: Graph; gems: Gems }> {
  const { workspace, store, units } = request;
  const { gemPaths, ownedNamespaces } = workspace.config;
  const gems = request.gems ?? (await loadGems({ root: workspace.layout.root, projectUnits: units, gemPaths, store }));
  const { lockedGems, gemVersions, nativeGems, unreadGemDefining } = gems;
  const gemspecs = units.map(({ path }) => path).filter((path) => /^[^/]+\.gemspec$/.test(path));
  const rubyVersion = workspace.config.rubyVersion ?? declaredRubyVersion(workspace.layout.root, gemspecs);
  const options = { lockedGems, gemVersions, nativeGems, unreadGemDefining, ownedNamespaces, rubyVersion };
  return { graph: buildGraph([...units, ...gems.units], options), gems };
}
