/** One run's fixed parts, put together in the order that finds a user's mistake soonest. */
import { join } from "node:path";
import type { Graph } from "../graph/model.js";
import { BASELINE_FILE, readBaseline } from "../lint/baseline-file.js";
import { changedSince } from "../project/files/changed-files.js";
import { type Analysis, type Assignment, analyze } from "./analysis.js";
import type { LintOptions } from "./options.js";
import { type Project, ProjectLoader } from "./project.js";
import { planRules } from "./rule-plan.js";
import { scopeOf } from "./scope.js";
import { openWorkspace } from "./workspace.js";

export interface Session extends Assignment {
  readonly loader: ProjectLoader;
  /** `edited` files, by path from the root, stand in for those on disk. */
  analyze(edited?: ReadonlyMap<string, Buffer>): Promise<Analysis>;
}

const EMPTY_GRAPH: Graph = {
  files: [],
  declarations: [],
  find: () => undefined,
  resolve: () => undefined,
  filesNaming: () => [],
  touchedBy: () => [],
  topLevelMethods: [],
  loadsOf: () => [],
  gemVersion: () => undefined,
  unreadGemDefining: () => undefined,
};
const NOTHING_READ: Project = {
  graph: EMPTY_GRAPH,
  units: new Map(),
  gaps: [],
  missingGems: [],
  bytesOf: () => undefined,
};

export async function withSession<Result>(
  options: LintOptions,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const workspace = await openWorkspace(options);
  const { root } = workspace.layout;
  const plan = planRules(workspace, options);
  const baselineName = workspace.displayPath(BASELINE_FILE);
  const baseline = options.baseline === false ? [] : readBaseline(join(root, BASELINE_FILE), baselineName);
  const changed = options.changedSince === undefined ? undefined : await changedSince(root, options.changedSince);

  return ProjectLoader.use(workspace, options, (loader) => {
    const scope = scopeOf(loader.discovery, changed);
    const assignment = { workspace, plan, scope, baseline };
    return work({
      ...assignment,
      loader,
      // A commit that touches no Ruby does not wait for the project to be indexed.
      analyze: async (edited) =>
        analyze(assignment, scope.isEmpty ? NOTHING_READ : await loader.load(edited, scope.isNarrow)),
    });
  });
}
