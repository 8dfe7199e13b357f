import type { Graph } from "../graph/model.js";
import type { LintResult, Problem } from "../lint/result.js";
import type { LintOptions, ProjectOptions } from "./options.js";
import { present } from "./present.js";
import { forDisplay, gapProblem, partialParse } from "./problems.js";
import { ProjectLoader } from "./project.js";
import { inEachProject, mergeResults } from "./projects.js";
import { openWorkspace } from "./workspace.js";

export interface ProjectGraph {
  readonly graph: Graph;
  /** Absolute. The graph's paths start from here. */
  readonly root: string;
  /** Files that the graph lacks, or holds only in part. */
  readonly problems: Problem[];
}

export interface TargetedGraph extends ProjectGraph {
  readonly cwd: string;
  /** Whether a path from the root lies in the named paths. */
  isTargeted(path: string): boolean;
  displayPath(path: string): string;
}

/** Lints as `mixlint check` does, and changes no source file. A bad option, path or config throws a `UserError`. */
export async function lint(options: LintOptions = {}): Promise<LintResult> {
  const projects = await inEachProject(options, async (session) => ({
    root: session.workspace.layout.root,
    result: present(await session.analyze()).result,
  }));
  return mergeResults(projects);
}

/** The graph of the whole project. It runs no rule, so it loads no plugin. */
export async function loadGraph(options: ProjectOptions = {}): Promise<ProjectGraph> {
  const { graph, root, problems } = await loadTargetedGraph(options);
  return { graph, root, problems };
}

export async function loadTargetedGraph(options: ProjectOptions): Promise<TargetedGraph> {
  const workspace = await openWorkspace({ ...options, plugins: false });
  return ProjectLoader.use(workspace, options, async (loader) => {
    const { graph, gaps, units } = await loader.load();
    const { isTargeted, isExcluded } = loader.discovery;
    const matters = ({ path }: { path: string }): boolean => isTargeted(path) && !isExcluded(path);
    const parsed = [...units.values()].filter((unit) => matters(unit) && !gaps.some(({ path }) => path === unit.path));
    const problems = forDisplay([...gaps.filter(matters).map(gapProblem), ...parsed.flatMap(partialParse)], workspace);
    const { cwd, layout, displayPath } = workspace;
    return { graph, root: layout.root, problems, cwd, isTargeted, displayPath };
  });
}
