/** Runs the rules over one loaded project, and sorts out what they say. Nothing here is worded for a report yet. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { prepareSyntax } from "../analysis/syntax-source.js";
import type { SourceUnit } from "../facts/source-unit.js";
import type { Declaration, SourceFile } from "../graph/model.js";
import type { Baseline, BaselineEntry } from "../lint/baseline-file.js";
import { linesOf } from "../lint/line-index.js";
import type { Rule } from "../lint/rule-api.js";
import { runRules, type Spared } from "../lint/run-rules.js";
import { Suppressions } from "../lint/suppressions.js";
import { type Triage, triage } from "../lint/triage.js";
import { BASELINE_FILE } from "../project/config/config.js";
import { isOlder } from "../project/config/ruby-version.js";
import type { PathTest } from "../project/files/globs.js";
import { shippedInGems } from "../project/files/public-api.js";
import { PATCH_RECORD_FILE, type PatchRecord, readPatchRecord } from "../project/patch-record.js";
import { predates } from "./load-baseline.js";
import type { Project } from "./project.js";
import type { RulePlan } from "./rule-plan.js";
import type { Scope } from "./scope.js";
import type { Workspace } from "./workspace.js";

/** What stays the same from one pass of fixes to the next. */
export interface Assignment {
  readonly workspace: Workspace;
  readonly plan: RulePlan;
  readonly scope: Scope;
  readonly baseline: Baseline | undefined;
}

export interface Analysis extends Assignment, Triage {
  readonly project: Project;
  /** The Ruby files that were parsed and are reported on. */
  readonly linted: readonly SourceUnit[];
  readonly spared: readonly Spared[];
  readonly ruleFailures: ReadonlyMap<string, string>;
  readonly suppressions: ReadonlyMap<string, Suppressions | undefined>;
}

export async function analyze(assignment: Assignment, project: Project, explained?: Declaration): Promise<Analysis> {
  const { workspace, plan, scope, baseline } = assignment;
  const { graph } = project;
  const { moduleStyle, inertMacros } = workspace.config;
  const settings = {
    preset: plan.preset,
    moduleStyle,
    inertMacros,
    isPublicApi: await publicApiTest(workspace, project),
    isRubyOlderThan: rubyVersionTest(workspace),
    patchRecord: await patchRecordOf(assignment),
  };

  const isCovered = ({ path }: SourceFile): boolean => scope.covers(path);
  const declarations = graph.files.every(isCovered)
    ? graph.declarations
    : graph.touchedBy(graph.files.filter(isCovered));
  const reportsEverywhere = (rule: Rule): boolean => scope.coversGems && rule.followsLockfile === true;
  const declarationsFor = (rule: Rule): readonly Declaration[] =>
    reportsEverywhere(rule) ? graph.declarations : declarations;
  const { findings, spared, failures } = runRules(plan.active, { graph, settings, declarationsFor }, explained);

  const unparsed = new Set(project.gaps.map(({ path }) => path));
  const linted = [...project.units.values()].filter(
    ({ kind, path }) => kind === "ruby" && scope.reportsOn(path) && !unparsed.has(path),
  );
  const suppressions = new Map(linted.map((unit) => [unit.path, suppressionsOf(unit, workspace)]));
  const triaged = triage(findings, {
    isInScope: ({ by, detail }) => reportsEverywhere(by.rule) || scope.covers(detail.place.file.path),
    isPending: ({ rule, isNamed }) => !isNamed && baseline !== undefined && predates(baseline, rule),
    suppressionsIn: (path) => suppressions.get(path) ?? suppressionsOf(project.units.get(path), workspace),
    isGone: (path) => !existsSync(join(workspace.layout.root, path)) && !scope.absent.includes(path),
    entries: baseline?.entries ?? [],
  });
  return { ...assignment, ...triaged, project, linted, spared, ruleFailures: failures, suppressions };
}

/** The baseline's entries whose findings this run would have met, had they still been there. */
export function staleEntries(analysis: Analysis): BaselineEntry[] {
  const { workspace, plan, scope, project, ruleFailures, baseline, baselined } = analysis;
  const known = new Set(workspace.rules.map(({ id }) => id));
  const isRuleJudged = (id: string): boolean =>
    known.has(id) ? !ruleFailures.has(id) && (plan.off.get(id) ?? "config") === "config" : !workspace.skipsPlugins;
  // A nested project with no baseline of its own still reads its entries here.
  const borrowers = scope.nestedProjects.filter(
    (folder) => !existsSync(join(workspace.layout.root, folder, BASELINE_FILE)),
  );
  const unseen = [...project.gaps.map(({ path }) => path), ...borrowers];
  const isFileJudged = (path: string): boolean =>
    scope.covers(path) &&
    !unseen.some((each) => each === path || path.startsWith(`${each}/`)) &&
    !project.units.get(path)?.facts.outline.misread &&
    !scope.absent.includes(path);
  return (baseline?.entries ?? []).filter(
    (entry) => !baselined.has(entry) && isRuleJudged(entry.rule) && isFileJudged(entry.path),
  );
}

function suppressionsOf(unit: SourceUnit | undefined, { rules, skipsPlugins }: Workspace): Suppressions | undefined {
  const directives = unit?.facts.outline.directives;
  if (!unit || !directives?.length) return undefined;
  return new Suppressions(directives, linesOf(unit), { ids: rules.map(({ id }) => id), isOpen: skipsPlugins });
}

/** A damaged record does not stop a run that has no use for it. */
async function patchRecordOf({ workspace, plan }: Assignment): Promise<PatchRecord | undefined> {
  if (!plan.active.some(({ rule }) => rule.followsLockfile)) return undefined;
  const record = readPatchRecord(
    join(workspace.layout.root, PATCH_RECORD_FILE),
    workspace.displayPath(PATCH_RECORD_FILE),
  );
  // The record holds Ruby, which rules parse.
  if (record) await prepareSyntax();
  return record;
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
