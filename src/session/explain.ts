/** The answer to "why did it say nothing?": what each rule made of one class or module. */

import { join } from "node:path";
import type { Declaration, Graph, Place } from "../graph/model.js";
import { declarationNamed } from "../inspect/index.js";
import { linesOf } from "../lint/line-index.js";
import type { Problem, ProblemKind } from "../lint/result.js";
import type { Rule } from "../lint/rule-api.js";
import type { Status, TriagedFinding } from "../lint/triage.js";
import { caveatNotes, fixNotes, type Note } from "../report/wording.js";
import { type Analysis, analyze } from "./analysis.js";
import type { LintOptions } from "./options.js";
import { Presenter } from "./present.js";
import { forDisplay, problemsOf } from "./problems.js";
import type { OffReason } from "./rule-plan.js";
import { scopeOf } from "./scope.js";
import { withSession } from "./session.js";

export interface Verdict {
  readonly word: (typeof STATUS_WORDS)[Status] | "spared" | "does not apply" | "off" | "failed";
  readonly detail?: string;
  /** What is known of a flagged finding's fix and suggestion. */
  readonly notes?: readonly Note[];
}

export interface Explanation {
  readonly heading: string;
  readonly rules: readonly { id: string; verdicts: readonly Verdict[] }[];
  readonly problems: Problem[];
}

const STATUS_WORDS = {
  reported: "flagged",
  excluded: "excluded",
  covered: "covered",
  allowed: "allowed",
  suppressed: "suppressed",
  "held-back": "held back",
  baselined: "baselined",
} as const satisfies Record<Status, string>;

const OFF_REASONS: Record<OffReason, string> = {
  flag: "left out by --only or --except",
  config: "turned off in the config",
  default: "not in the recommended preset",
};
const ORIGINS = {
  project: "the project",
  core: "Ruby's core",
  stdlib: "the standard library",
  gem: "a gem",
  unknown: "unseen code",
};
const BEARS_ON_VERDICTS: readonly ProblemKind[] = ["unreadable", "limit", "rule-error"];

/** `query` is a class or module, or a finding's symbol such as `String#squish`. */
export function explain(query: string, options: LintOptions): Promise<Explanation> {
  return withSession(options, async (session) => {
    const project = await session.loader.load();
    const [name = query] = query.split(/[#.]/, 1);
    const subject = findSubject(project.graph, name);
    const symbol = name === query ? undefined : subject.name + query.slice(name.length);

    // A nested project has its own say on what it defines.
    const home = subject.definitions.find(({ place }) => place.file.gem === undefined)?.place.file.path;
    const nested = session.scope.nestedProjects.find((folder) => home?.startsWith(`${folder}/`));
    if (nested) return explain(query, { ...options, paths: [], root: join(session.workspace.layout.root, nested) });

    // Its findings may stand in any file, whichever folder the question is asked from.
    const scope = scopeOf({ ...session.loader.discovery, isTargeted: () => true });
    const analysis = await analyze({ ...session, scope }, project, subject);
    const homes = new Set(subject.definitions.map(({ place }) => place.file.path));
    const problems = problemsOf(analysis).filter(
      ({ kind, path }) => BEARS_ON_VERDICTS.includes(kind) || homes.has(path),
    );
    return {
      heading: describe(subject, analysis),
      rules: session.workspace.rules.map((rule) => ({ id: rule.id, verdicts: judge(rule, subject, symbol, analysis) })),
      problems: forDisplay(problems, session.workspace),
    };
  });
}

/** The namespace may be left out where only one name ends so. */
function findSubject(graph: Graph, name: string): Declaration {
  const [only, ...others] = graph.declarations.filter((declaration) => declaration.name.endsWith(`::${name}`));
  return graph.find(name) ?? (only && others.length === 0 ? only : declarationNamed(graph, name));
}

function describe({ name, kind, origin, gem, definitions }: Declaration, analysis: Analysis): string {
  const [first, ...others] = definitions.filter(({ place }) => place.file.gem === undefined);
  const what = `${name} is a ${kind === "unknown" ? "constant" : kind} from ${gem ? `the gem ${gem}` : ORIGINS[origin]}`;
  if (!first) return `${what}.`;
  const more = others.length > 0 ? ` and ${others.length} more` : "";
  return `${what}, ${origin === "project" ? "defined" : "reopened"} at ${label(first.place, analysis)}${more}.`;
}

function judge(rule: Rule, subject: Declaration, symbol: string | undefined, analysis: Analysis): Verdict[] {
  const off = analysis.plan.off.get(rule.id);
  if (off) return [{ word: "off", detail: OFF_REASONS[off] }];

  const verdicts = analysis.findings
    .filter(({ by, detail }) => by.rule === rule && detail.subject === subject)
    .filter((finding) => symbol === undefined || finding.symbol === symbol)
    .map(
      (finding): Verdict => ({
        word: STATUS_WORDS[finding.status],
        detail: fateOf(finding, analysis),
        notes: notesOn(finding, analysis),
      }),
    );
  const reasons = analysis.spared
    .filter((spared) => spared.ruleId === rule.id && spared.subject === subject)
    .map(({ reason: { message, place } }) => (place ? `${message} at ${label(place, analysis)}` : message));
  verdicts.push(...[...new Set(reasons)].map((detail): Verdict => ({ word: "spared", detail })));

  const failure = analysis.ruleFailures.get(rule.id);
  if (failure !== undefined) verdicts.push({ word: "failed", detail: failure });
  return verdicts.length > 0 ? verdicts : [{ word: "does not apply" }];
}

function notesOn(triaged: TriagedFinding, analysis: Analysis): Note[] {
  if (triaged.status !== "reported" && triaged.status !== "baselined") return [];
  const finding = new Presenter(analysis).finding(triaged);
  return [...fixNotes(finding), ...caveatNotes(finding)];
}

function fateOf({ status, symbol, cover, detail, suppression, isPending }: TriagedFinding, analysis: Analysis): string {
  const place = label(detail.place, analysis);
  switch (status) {
    case "reported":
      return `${place}: ${detail.message}${isPending ? " (pending)" : ""}`;
    case "excluded":
      return `${symbol} at ${place} is under the config's exclude globs`;
    case "covered":
      return `${cover?.by.rule.id} speaks for it on ${cover?.symbol}`;
    case "allowed":
      return `${symbol} at ${place} is in the rule's allow list`;
    case "suppressed":
      return `${symbol} by the comment at ${analysis.workspace.displayPath(detail.place.file.path)}:${suppression?.line}`;
    case "held-back":
      return `${symbol} at ${place} is in a test file, where only --preset strict reports`;
    case "baselined":
      return `${symbol} at ${place} is in the baseline`;
  }
}

function label({ file, start }: Place, { workspace }: Analysis): string {
  const line = linesOf(file).lineAt(start);
  return file.gem ? `${file.path}:${line} in the gem ${file.gem}` : `${workspace.displayPath(file.path)}:${line}`;
}
