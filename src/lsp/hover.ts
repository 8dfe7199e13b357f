/** On a method's name, its lookup line. On a class, its ancestors and why it was spared. On a finding, what to write. */
import type { Hover } from "vscode-languageserver";
import { codeAt } from "../analysis/code.js";
import { type Behind, linesBehind } from "../analysis/forwarding/behind.js";
import { isUnseen } from "../analysis/hosts.js";
import { declarationOf, methodAround } from "../analysis/meaning.js";
import { patchesOn } from "../analysis/patches/patches.js";
import { placeIn } from "../analysis/places.js";
import { contains } from "../base/span.js";
import type { Declaration, Method, Place } from "../graph/model.js";
import { qualifiedPath } from "../inspect/location.js";
import { type FoundMethod, walk } from "../inspect/lookup.js";
import type { TriagedFinding } from "../lint/triage.js";
import { finished } from "../refactor/write.js";
import { markdownBlock, markdownCode, markdownText } from "../report/escape.js";
import { analyze } from "../session/analysis.js";
import { findingsIn } from "./diagnostics.js";
import { guarded } from "./guarded.js";
import type { View } from "./view.js";

const MOST_LINES = 4;
const ROLES: Record<FoundMethod["role"], string> = {
  wins: "answers",
  super: "reached by super",
  maybe: "may be reached by super",
  hidden: "hidden",
};

export async function hoverAt(place: Place, view: View): Promise<Hover | undefined> {
  const code = codeAt(place);
  const name = code.nameSpan && contains(code.nameSpan, place) ? placeIn(place.file, code.nameSpan) : undefined;
  const method = name && code.kind === "def" ? methodAround(code, view.graph) : undefined;
  const declaration = declarationOf(code, view.graph);
  const findings = place.file.gem ? [] : findingsIn(view, place.file.path);
  const sections = [
    ...(method ? aboutMethod(method, view) : []),
    ...(declaration ? await aboutClass(declaration, view) : []),
    ...findings
      .filter(({ detail }) => contains(detail.place, place))
      .flatMap((finding) => guarded(finding, () => aboutFinding(finding)) ?? []),
  ];
  if (sections.length === 0) return undefined;
  return { contents: { kind: "markdown", value: sections.join("\n\n") }, range: name && view.rangeOf(name) };
}

function aboutMethod(method: Method, view: View): string[] {
  const lines = linesBehind(method);
  const hostsByLine = new Map<string, string[]>();
  for (const line of lines) {
    const drawn = drawLine(method, line, view);
    hostsByLine.set(drawn, [...(hostsByLine.get(drawn) ?? []), line.receiver.declaration.name]);
  }
  const shown = [...hostsByLine].slice(0, MOST_LINES).map(([drawn, [host = "", ...others]]) => {
    return `Lookup on ${markdownCode(host)}${others.length > 0 ? ` and ${others.length} more` : ""}:\n\n${drawn}`;
  });
  const patches = [...new Set([method.owner, ...lines.map(({ receiver }) => receiver.declaration)])]
    .flatMap((target) => patchesOn(target, view.graph))
    .filter((patch) => patch.method === method)
    .map(({ effect, symbol, original }) => `This patch ${effect} ${markdownCode(symbol)}${at(original?.place, view)}.`);
  const successor = method.owner.methodHistory.find(({ replaces }) => replaces === method);
  return [
    `**${markdownText(method.symbol)}**`,
    ...(successor ? [`It is replaced by a later definition${at(successor.place, view)}.`] : []),
    ...patches,
    ...shown,
    ...(hostsByLine.size > MOST_LINES ? [`${hostsByLine.size - MOST_LINES} more hosts have other lines.`] : []),
    ...(lines.length === 0 && !successor ? ["Nothing is seen to mix its module in."] : []),
  ];
}

/** Only the stops that have the method, or may have it. */
function drawLine(method: Method, { receiver, ahead }: Behind, view: View): string {
  const steps = walk(view.graph, receiver.declaration.lookupLine(receiver.side), method.name, undefined);
  const isHidden = steps.some((step) => step.method?.symbol === method.symbol && step.method.role === "hidden");
  const rows = steps.flatMap(({ name, known, method: found }) => {
    if (!found) return known === "none" ? [`${markdownCode(name)}: unknown, and may define it`] : [];
    const { symbol, role, location, callsSuper } = found;
    const where = location ? `${qualifiedPath(location)}:${location.line}` : "built in";
    const words = [ROLES[role], symbol === method.symbol ? "**this one**" : markdownText(where)];
    if (ahead.some((other) => other.symbol === symbol) && role !== "hidden") {
      words.push(isHidden && !callsSuper ? "hides this one" : "wraps this one");
    }
    return [`${markdownCode(symbol)}: ${words.join(", ")}`];
  });
  return rows.map((row, index) => `${index + 1}. ${row}`).join("\n");
}

async function aboutClass(subject: Declaration, view: View): Promise<string[]> {
  const { analysis } = view;
  const homes = new Set(subject.definitions.map(({ place }) => place.file.path));
  const covers = (path: string): boolean => homes.has(path);
  const scope = { ...analysis.scope, covers, reportsOn: covers };
  const { spared } = await analyze({ ...analysis, scope }, analysis.project, subject);
  const reasons = spared.map(
    ({ ruleId, reason }) => `- ${ruleId}: ${markdownText(reason.message)}${at(reason.place, view)}`,
  );
  const named = (list: readonly Declaration[]): string =>
    list.map((each) => markdownCode(each.name) + (isUnseen(each) ? " (unknown)" : "")).join(" → ");
  return [
    `**${markdownText(subject.name)}**`,
    `Ancestors${subject.ancestry === "complete" ? "" : ", as far as they are known"}: ${named(subject.ancestors)}`,
    ...(subject.extends.length > 0 ? [`Extended with ${named(subject.extends)}`] : []),
    ...(reasons.length > 0 ? [`Spared:\n\n${[...new Set(reasons)].join("\n")}`] : []),
  ];
}

function aboutFinding({ by, detail }: TriagedFinding): string[] {
  const { summary, code, caveat } = detail.suggest();
  return [
    `**${by.rule.id}**: ${markdownText([summary, caveat].filter(Boolean).join(" "))}`,
    markdownBlock(finished(code)),
  ];
}

function at(place: Place | undefined, view: View): string {
  return place ? ` (${markdownText(view.labelOf(place))})` : "";
}
