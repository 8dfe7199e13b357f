/** Decides for each finding whether it is shown, and if not, what keeps it out. */
import { hash } from "node:crypto";
import { append } from "../base/list-map.js";
import { compareText } from "../base/paths.js";
import { contains } from "../base/span.js";
import type { Place } from "../graph/model.js";
import { matchBaseline } from "./baseline.js";
import type { BaselineEntry } from "./baseline-file.js";
import { linesOf } from "./line-index.js";
import type { ActiveRule, RawFinding } from "./run-rules.js";
import type { Suppression, Suppressions } from "./suppressions.js";

const FINGERPRINT_LENGTH = 32;

/** In the order that they are asked. */
export type Status = "excluded" | "covered" | "allowed" | "suppressed" | "held-back" | "baselined" | "reported";

export interface TriagedFinding extends RawFinding {
  readonly status: Status;
  /** Its place among the findings of the same rule, file and symbol, from 0. */
  readonly ordinal: number;
  readonly suppression?: Suppression;
  /** Another rule's finding that stands for it. */
  readonly cover?: RawFinding;
  /** Its rule is newer than the baseline. */
  readonly isPending: boolean;
}

export interface TriageContext {
  /** Whether the report is about it. */
  isInScope(finding: RawFinding): boolean;
  isPending(rule: ActiveRule): boolean;
  suppressionsIn(path: string): Suppressions | undefined;
  isGone(path: string): boolean;
  readonly entries: readonly BaselineEntry[];
}

export interface Triage {
  /** Sorted by path, offset, rule and symbol. Findings in gems and outside the scope are dropped. */
  readonly findings: readonly TriagedFinding[];
  /** The baseline's entries that a finding took. */
  readonly baselined: ReadonlyMap<BaselineEntry, RawFinding>;
}

export function triage(findings: readonly RawFinding[], context: TriageContext): Triage {
  const inProject = distinct(findings.filter(({ detail }) => detail.place.file.gem === undefined));
  const coverOf = coverFinder(inProject, context);
  const counts = new Map<string, number>();

  const statusOf = (finding: RawFinding, suppression?: Suppression): Status => {
    const { by, symbol, detail } = finding;
    if (detail.place.file.isExcluded) return "excluded";
    if (coverOf(finding)) return "covered";
    if (by.allows(symbol) || by.allows(detail.subject.name)) return "allowed";
    if (suppression) return "suppressed";
    return isHeldBack(finding) ? "held-back" : "reported";
  };

  const judged = inProject.filter(context.isInScope).map((finding): TriagedFinding => {
    const { file, start } = finding.detail.place;
    const identity = identityOf(finding);
    const ordinal = counts.get(identity) ?? 0;
    counts.set(identity, ordinal + 1);
    const suppression = context.suppressionsIn(file.path)?.claim(finding.by.rule.id, linesOf(file).lineAt(start));
    const status = statusOf(finding, suppression);
    return {
      ...finding,
      ordinal,
      suppression,
      cover: coverOf(finding),
      status,
      isPending: context.isPending(finding.by),
    };
  });

  const baselined = matchBaseline(context.entries, {
    findings: judged.filter(({ status }) => status === "reported"),
    beyond: inProject.filter((finding) => !context.isInScope(finding) && statusOf(finding) === "reported"),
    isGone: context.isGone,
  });
  const listed = new Set(baselined.values());
  return { findings: judged.map((each) => (listed.has(each) ? { ...each, status: "baselined" } : each)), baselined };
}

/** It holds no line number, so it survives edits elsewhere in the file. */
export function fingerprintOf(finding: TriagedFinding): string {
  return hash("sha256", `${identityOf(finding)}\0${finding.ordinal}`).slice(0, FINGERPRINT_LENGTH);
}

function identityOf({ by, symbol, detail }: RawFinding): string {
  return `${by.rule.id}\0${detail.place.file.path}\0${symbol}`;
}

function isHeldBack({ by, detail }: RawFinding): boolean {
  return detail.place.file.isTest && !by.reportsInTests;
}

/**
 * A finding that the user has silenced still covers: one cause must not come back under another rule's name.
 * One that would not fail the run, being in a test or pending, does not cover one that would.
 */
function coverFinder(
  findings: readonly RawFinding[],
  { isPending }: TriageContext,
): (finding: RawFinding) => RawFinding | undefined {
  const bySymbol = new Map<string, RawFinding[]>();
  const byPath = new Map<string, { place: Place; cover: RawFinding }[]>();
  for (const cover of findings.filter(({ detail }) => !detail.place.file.isExcluded)) {
    append(bySymbol, cover.symbol, cover);
    for (const place of cover.detail.covers ?? []) append(byPath, place.file.path, { place, cover });
  }
  return (finding) => {
    const { rule } = finding.by;
    if (rule.coveredBy === undefined) return undefined;
    const ids = [rule.coveredBy].flat().filter((id) => id !== rule.id);
    const { place } = finding.detail;
    const naming = (byPath.get(place.file.path) ?? []).filter(
      (each) => contains(each.place, place) || contains(place, each.place),
    );
    return [...(bySymbol.get(finding.symbol) ?? []), ...naming.map(({ cover }) => cover)].find(
      (cover) =>
        ids.includes(cover.by.rule.id) &&
        (isHeldBack(finding) || !isHeldBack(cover)) &&
        (isPending(finding.by) || !isPending(cover.by)),
    );
  };
}

/** A hook that runs for several hosts can make a rule say the same thing twice. */
function distinct(findings: readonly RawFinding[]): RawFinding[] {
  return findings.toSorted(compareFindings).filter((finding, index, sorted) => {
    const previous = sorted[index - 1];
    return previous === undefined || compareFindings(previous, finding) !== 0;
  });
}

function compareFindings(a: RawFinding, b: RawFinding): number {
  return (
    comparePlaces(a.detail.place, b.detail.place) ||
    compareText(a.by.rule.id, b.by.rule.id) ||
    compareText(a.symbol, b.symbol) ||
    compareText(a.detail.message, b.detail.message)
  );
}

function comparePlaces(a: Place, b: Place): number {
  return compareText(a.file.path, b.file.path) || a.start - b.start || a.end - b.end;
}
