/** Runs the rules over one loaded project, and sorts out what they say. Nothing here is worded for a report yet. */

import type { SourceUnit } from "../facts/source-unit.js";
import type { Declaration, SourceFile } from "../graph/model.js";
import { BaselineMatcher } from "../lint/baseline.js";
import type { BaselineEntry } from "../lint/baseline-file.js";
import { linesOf } from "../lint/line-index.js";
import { runRules, type Spared } from "../lint/run-rules.js";
import { Suppressions } from "../lint/suppressions.js";
import { type TriagedFinding, triage } from "../lint/triage.js";
import { isOlder } from "../project/config/ruby-version.js";
import type { PathTest } from "../project/files/globs.js";
import { shippedInGems } from "../project/files/public-api.js";
import type { Project } from "./project.js";
import type { RulePlan } from "./rule-plan.js";
import type { Scope } from "./scope.js";
import type { Workspace } from "./workspace.js";

/** What stays the same from one pass of fixes to the next. */
export interface Assignment {
  readonly workspace: Workspace;
  readonly plan: RulePlan;
  readonly scope: Scope;
  readonly baseline: readonly BaselineEntry[];
}

export interface Analysis extends Assignment {
  readonly project: Project;
  /** The Ruby files that were parsed and are reported on. */
  readonly linted: readonly SourceUnit[];
  readonly findings: readonly TriagedFinding[];
  readonly spared: readonly Spared[];
  readonly ruleFailures: ReadonlyMap<string, string>;
  readonly suppressions: ReadonlyMap<string, Suppressions>;
  /** Baseline entries that no finding took, whether or not this run could have found theirs. */
  readonly unclaimed: readonly BaselineEntry[];
}

export async function analyze(assignment: Assignment, project: Project, explained?: Declaration): Promise<Analysis> {
  const { workspace, plan, scope } = assignment;
  const { graph } = project;
  const { moduleStyle, inertMacros } = workspace.config;
  const settings = {
    preset: plan.preset,
    moduleStyle,
    inertMacros,
    isPublicApi: await publicApiTest(workspace, project),
    isRubyOlderThan: rubyVersionTest(workspace),
  };

  const isCovered = ({ path }: SourceFile): boolean => scope.covers(path);
  const declarations = graph.files.every(isCovered)
    ? graph.declarations
    : graph.touchedBy(graph.files.filter(isCovered));
  const { findings, spared, failures } = runRules(plan.active, { graph, declarations, settings }, explained);

  const unparsed = new Set(project.gaps.map(({ path }) => path));
  const linted = [...project.units.values()].filter(
    ({ kind, path }) => kind === "ruby" && scope.reportsOn(path) && !unparsed.has(path),
  );
  const suppressions = readSuppressions(linted, workspace);
  const baseline = new BaselineMatcher(assignment.baseline);
  return {
    ...assignment,
    project,
    linted,
    findings: triage(findings, { covers: scope.covers, suppressions, baseline }),
    spared,
    ruleFailures: failures,
    suppressions,
    unclaimed: baseline.unclaimed,
  };
}

/** Tests whether this run would have met an entry's finding, had it still been there. */
export function baselineJudge({
  workspace,
  plan,
  scope,
  project,
  ruleFailures,
}: Analysis): (entry: BaselineEntry) => boolean {
  const known = new Set(workspace.rules.map(({ id }) => id));
  const isRuleJudged = (id: string): boolean =>
    known.has(id) ? !ruleFailures.has(id) && (plan.off.get(id) ?? "config") === "config" : !workspace.skipsPlugins;
  const isInGap = (path: string): boolean =>
    project.gaps.some((gap) => gap.path === path || (gap.isFolder && path.startsWith(`${gap.path}/`)));
  return ({ path, rule }) =>
    scope.covers(path) && isRuleJudged(rule) && !isInGap(path) && !project.units.get(path)?.facts.outline.misread;
}

function readSuppressions(units: readonly SourceUnit[], { rules, skipsPlugins }: Workspace): Map<string, Suppressions> {
  const known = { ids: rules.map(({ id }) => id), isOpen: skipsPlugins };
  const byPath = new Map<string, Suppressions>();
  for (const unit of units) {
    const { directives } = unit.facts.outline;
    if (directives?.length) byPath.set(unit.path, new Suppressions(directives, linesOf(unit), known));
  }
  return byPath;
}

function rubyVersionTest({ rubyVersion }: Workspace): (than: string) => boolean {
  return (than) => {
    const version = rubyVersion();
    return version !== undefined && isOlder(version, than);
  };
}

async function publicApiTest({ config: { publicApi } }: Workspace, { units }: Project): Promise<PathTest> {
  if (publicApi === "auto") return shippedInGems([...units.values()].filter(({ path }) => path.endsWith(".gemspec")));
  return (path) => publicApi && !units.get(path)?.isTest;
}
