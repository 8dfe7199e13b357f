/** A run may reach several projects. Each has a session of its own, with its config, baseline, gems and cache. */
import { hash } from "node:crypto";
import { join } from "node:path";
import { compareText, isWithin, relativePath } from "../base/paths.js";
import type { LintResult, Summary } from "../lint/result.js";
import type { LintOptions } from "./options.js";
import { type Session, withSession } from "./session.js";
import { openWorkspace } from "./workspace.js";

/** One project's part of a report. */
export interface ProjectResult {
  /** Absolute. */
  readonly root: string;
  readonly result: LintResult;
}

/** A project comes after those within it, so the outermost is last. */
export function inEachProject<Outcome>(
  options: LintOptions,
  work: (session: Session) => Promise<Outcome>,
): Promise<Outcome[]> {
  return withSession(options, async (session) => {
    const requests = session.scope.nestedProjects.flatMap((folder) => requestFor(folder, session, options) ?? []);
    // A mistake in one project's config must stop the run before another's files are changed.
    for (const request of requests.slice(1)) await openWorkspace(request);
    const outcomes: Outcome[] = [];
    for (const request of requests) outcomes.push(...(await inEachProject(request, work)));
    return [...outcomes, await work(session)];
  });
}

/** The part of a request that concerns a nested project, if any does. */
function requestFor(folder: string, { workspace }: Session, options: LintOptions): LintOptions | undefined {
  const { targets, root: outerRoot } = workspace.layout;
  const root = join(outerRoot, folder);
  if (targets.some(({ path }) => isWithin(path, root))) {
    return { ...options, root, paths: [relativePath(workspace.cwd, root) || "."], stdin: undefined };
  }
  const within = targets.filter(({ path }) => isWithin(root, path));
  if (within.length === 0) return undefined;
  const paths = within.filter(({ isUnsaved }) => !isUnsaved).map(({ name }) => name);
  return { ...options, root, paths, stdin: paths.length < within.length ? options.stdin : undefined };
}

/** Takes them in the order of `inEachProject`. */
export function mergeResults(projects: readonly ProjectResult[]): LintResult {
  const outerRoot = projects.at(-1)?.root ?? "";
  const results = projects.map(({ root, result }) => asPartIn(relativePath(outerRoot, root), result));
  const rules = new Map(results.flatMap((each) => each.rules).map((rule) => [rule.id, rule]));
  return {
    findings: results.flatMap(({ findings }) => findings).sort(byPath),
    problems: results.flatMap(({ problems }) => problems).sort(byPath),
    summary: results.map(({ summary }) => summary).reduce(addSummaries),
    paths: results.flatMap(({ paths }) => paths).sort(compareText),
    rules: [...rules.values()],
    sourceLine: (path, line) => results.reduce((text, result) => text || result.sourceLine(path, line), ""),
  };
}

/** Two applications may have the same finding at the same path from their roots, or both lack their gems. */
function asPartIn(folder: string, result: LintResult): LintResult {
  if (folder === "") return result;
  const findings = result.findings.map(({ fingerprint, ...finding }) => ({
    ...finding,
    fingerprint: hash("sha256", `${folder}\0${fingerprint}`).slice(0, fingerprint.length),
  }));
  const problems = result.problems.map((problem) =>
    problem.path === "" ? { ...problem, message: `in ${folder}, ${problem.message}` } : problem,
  );
  return { ...result, findings, problems };
}

function addSummaries(a: Summary, b: Summary): Summary {
  const sum = { ...a };
  for (const [name, count] of Object.entries(b) as [keyof Summary, number][]) sum[name] = (sum[name] ?? 0) + count;
  return sum;
}

function byPath(a: { path: string }, b: { path: string }): number {
  return compareText(a.path, b.path);
}
