/** The ways in which a spec reaches a class without naming it, and stubs its methods. */
import { mentionsIn } from "../../analysis/callers.js";
import { type Code, programOf } from "../../analysis/code.js";
import { destinationOf } from "../../analysis/flow.js";
import { memo } from "../../analysis/memo.js";
import type { Graph, SourceFile } from "../../graph/model.js";
import {
  EXAMPLES,
  EXPECTATION_VERBS,
  EXPECTATIONS,
  MEMOIZED_HELPERS,
  METHOD_MATCHERS,
  SHARED_GROUPS,
  WRAPS_ORIGINAL,
} from "../../knowledge/specs.js";
import { DESCRIBES } from "../../knowledge/vocabulary.js";
import { isWithin } from "./members.js";

/** The methods that `allow(it).to receive(…)` names, given the `allow`. Absent for any other expectation. */
export function stubbedNames(expectation: Code): (string | undefined)[] | undefined {
  const { kind, by: verb } = destinationOf(expectation);
  if (!EXPECTATIONS.has(expectation.name ?? "") || kind !== "called" || !EXPECTATION_VERBS.has(verb.name ?? "")) {
    return undefined;
  }
  let matcher = verb.arguments[0];
  while (matcher?.receiver && matcher.name !== WRAPS_ORIGINAL) matcher = matcher.receiver;
  if (!matcher?.isSelfCall || !METHOD_MATCHERS.has(matcher.name ?? "")) return undefined;
  return matcher.arguments.map((argument) => (argument.kind === "pair" ? argument.name : argument.literalText));
}

/** The names that `let(:money) { … }` or `subject { … }` gives to what its block returns. */
export function helperNames({ role, parent }: Code): string[] | undefined {
  if (role !== "block" || !parent?.isSelfCall || !MEMOIZED_HELPERS.has(parent.name ?? "")) return undefined;
  const names = parent.arguments.map(({ literalText }) => literalText);
  if (parent.name?.startsWith("subject")) names.push("subject");
  return names.every((name) => name !== undefined) ? names : undefined;
}

function isGroup(call: Code): boolean {
  const { name = "" } = call;
  return call.kind === "call" && (DESCRIBES.has(name) || SHARED_GROUPS.has(name)) && call.child("block") !== undefined;
}

/** The `describe`s and shared groups that the code stands in, innermost first. */
export function groupsAround(code: Code): Code[] {
  const block = code.enclosing("block");
  const call = block?.role === "block" ? block.parent : undefined;
  if (!block) return [];
  return [...(call && isGroup(call) ? [call] : []), ...groupsAround(block)];
}

/** Helpers and shared groups stand in support files, or else show by these words. */
const filesWithHelpers = memo((graph: Graph): SourceFile[] =>
  graph.files.filter(
    (file) =>
      file.isTest &&
      file.kind === "ruby" &&
      (!file.path.endsWith("_spec.rb") || ["shared_", ".configure", "def "].some((w) => file.includes(w))),
  ),
);

/** The mentions of a name that may run for the examples of a group, wherever they stand. */
export function mentionsFor(group: Code, name: string, graph: Graph): Code[] {
  const files = [...new Set([group.file, ...filesWithHelpers(graph)])];
  const mayRun = (mention: Code, seen: readonly Code[]): boolean => {
    const groups = groupsAround(mention);
    const [nearest] = groups;
    if (!nearest || isWithin(mention, group)) return true;
    const shared = groups.find((each) => SHARED_GROUPS.has(each.name ?? ""));
    if (!shared) return isWithin(group, nearest) && !isInExample(mention);

    // A shared group is taken in by its metadata, or wherever its title is given.
    const [title, ...metadata] = shared.arguments;
    if (metadata.length > 0 || title?.literalText === undefined) return true;
    const titles = seen.includes(shared) ? [] : files.flatMap((file) => stringsIn(file, title.literalText));
    return titles.some((each) => each !== title && mayRun(each, [...seen, shared]));
  };
  const isUse = (code: Code): boolean => !helperNames(code.child("block") ?? code) && !isHelperTitle(code);
  return files.flatMap((file) => mentionsIn(file, name)).filter((code) => isUse(code) && mayRun(code, []));
}

function stringsIn(file: SourceFile, text: string | undefined): Code[] {
  const literals = text !== undefined && file.includes(text) ? programOf(file).everywhere("string", "symbol") : [];
  return literals.filter(({ literalText }) => literalText === text);
}

function isHelperTitle({ role, parent }: Code): boolean {
  return role === "argument" && MEMOIZED_HELPERS.has(parent?.name ?? "");
}

function isInExample(code: Code): boolean {
  const block = code.enclosing("block");
  return block !== undefined && (EXAMPLES.has(block.parent?.name ?? "") || isInExample(block));
}

/** Whether a `described_class` may at times be another class: one that an inner group, or a group elsewhere, describes. */
export function mayDescribeAnother(code: Code): boolean {
  const groups = groupsAround(code);
  if (groups.some(({ name = "" }) => SHARED_GROUPS.has(name))) return true;
  const describesClass = (call: Code): boolean => isGroup(call) && call.arguments[0]?.kind === "constant";
  return !isInExample(code) && (groups[0]?.inside("call").some(describesClass) ?? false);
}

/** Whether the group, or one around it, says what its subject is. */
export function definesSubject(group: Code): boolean {
  return [group, ...groupsAround(group)]
    .flatMap((each) => each.child("block")?.statements ?? [])
    .some((statement) => helperNames(statement.child("block") ?? statement)?.includes("subject"));
}
