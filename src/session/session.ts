/** An open project with its rules: take a change, give the findings. Every front end goes through it. */
import type { Graph } from "../graph/model.js";
import { changedSince } from "../project/files/changed-files.js";
import { type Analysis, type Assignment, analyze } from "./analysis.js";
import { loadBaseline } from "./load-baseline.js";
import type { LintOptions } from "./options.js";
import { type Project, ProjectLoader } from "./project.js";
import { planRules } from "./rule-plan.js";
import { scopeOf } from "./scope.js";
import { openWorkspace } from "./workspace.js";

/** The config, the rules and the baseline are read once: to follow a change to those, open another session. */
export interface Session extends Assignment {
  /** Takes the changes to files, and gives the graph. */
  readonly loader: ProjectLoader;
  /** Judges the named paths. `edited` files, by path from the root, stand in for those on disk. */
  analyze(edited?: ReadonlyMap<string, Buffer>): Promise<Analysis>;
  /** Judges only these files, by path from the root, as a hook would. */
  analyzeFiles(paths: readonly string[]): Promise<Analysis>;
  close(): Promise<void>;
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
  hasSourceOf: () => false,
  lacksGems: false,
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

/** The parts are put together in the order that finds a user's mistake soonest. No Ruby is read yet. */
export async function openSession(options: LintOptions): Promise<Session> {
  const workspace = await openWorkspace(options);
  const { root } = workspace.layout;
  const plan = planRules(workspace, options);
  const baseline = loadBaseline(workspace, options);
  const changed = options.changedSince === undefined ? undefined : await changedSince(root, options.changedSince);

  const loader = await ProjectLoader.open(workspace, options);
  const scope = scopeOf(loader.discovery, changed);
  const assignment = { workspace, plan, scope, baseline };
  return {
    ...assignment,
    loader,
    // A commit that touches no Ruby does not wait for the project to be indexed.
    analyze: async (edited) => {
      const isIdle = scope.isEmpty && !loader.hasChanges;
      return analyze(assignment, isIdle ? NOTHING_READ : await loader.load(edited, scope.isNarrow));
    },
    analyzeFiles: async (paths) => {
      const project = await loader.load(undefined, true);
      const named = new Set(paths);
      const narrowed = scopeOf({ ...loader.discovery, isTargeted: (path) => named.has(path) });
      return analyze({ ...assignment, scope: narrowed }, project);
    },
    close: () => loader.close(),
  };
}

export async function withSession<Result>(
  options: LintOptions,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const session = await openSession(options);
  return work(session).finally(() => session.close());
}
