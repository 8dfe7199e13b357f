/** The ways in which a spec reaches a class without naming it, and stubs its methods. */

import { mentionsIn } from "../../analysis/callers.js";
import { type Code, programOf } from "../../analysis/code.js";
import { destinationOf } from "../../analysis/flow.js";
import { memo } from "../../analysis/memo.js";
import { holds } from "../../analysis/places.js";
import type { Graph, SourceFile } from "../../graph/model.js";
import { MODULE_HOOKS } from "../../knowledge/classes.js";
import {
  EXAMPLES,
  EXPECTATION_VERBS,
  EXPECTATIONS,
  MEMOIZED_HELPERS,
  METHOD_MATCHERS,
  SHARED_GROUPS,
  SUBJECT,
  WRAPS_ORIGINAL,
} from "../../knowledge/specs.js";
import { DESCRIBES, MIXINS } from "../../knowledge/vocabulary.js";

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
  if (parent.name?.startsWith(SUBJECT)) names.push(SUBJECT);
  return names.every((name) => name !== undefined) ? names : undefined;
}

function isGroup(call: Code): boolean {
  const { name = "" } = call;
  return call.kind === "call" && (DESCRIBES.has(name) || SHARED_GROUPS.has(name)) && call.child("block") !== undefined;
}

export function describesClass(call: Code): boolean {
  return isGroup(call) && call.arguments[0]?.kind === "constant";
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

/** The uses of a helper's name that may run for the examples of a group, wherever they stand. */
export function mentionsFor(group: Code, name: string, graph: Graph): Code[] {
  const files = [...new Set([group.file, ...filesWithHelpers(graph)])];
  const seen = new Map<Code, boolean>();
  const isReached = (holder: Code, mentions: (file: SourceFile) => readonly Code[]): boolean => {
    if (!seen.has(holder)) seen.set(holder, false).set(holder, files.flatMap(mentions).some(mayRun));
    return seen.get(holder) ?? false;
  };

  const mayRun = (code: Code): boolean => {
    const [nearest, outer] = groupsAround(code);
    if (holds(group, code)) return true;
    if (!nearest) {
      const { name: helper = "" } = code.enclosing("def") ?? {};
      const isCalledUnseen = helper === "" || MODULE_HOOKS.has(helper);
      return isCalledUnseen || isReached(code.enclosing("def") ?? code, (file) => mentionsIn(file, helper));
    }
    if (!SHARED_GROUPS.has(nearest.name ?? "")) {
      return holds(nearest, group) ? !isInExample(code) : isInSharedGroup(nearest) && mayRun(nearest);
    }
    // A shared group is taken in by its metadata, or wherever its title is given.
    const [title, ...metadata] = nearest.arguments;
    if (outer && !holds(outer, group) && !isInSharedGroup(nearest)) return false;
    return !title?.name || metadata.length > 0 || isReached(nearest, (file) => inclusionsIn(file, title));
  };

  const isUse = (code: Code): boolean => !helperNames(code.child("block") ?? code) && !isHelperTitle(code);
  return files.flatMap((file) => mentionsIn(file, name)).filter((code) => isUse(code) && mayRun(code));
}

function inclusionsIn(file: SourceFile, title: Code): Code[] {
  const candidates = file.includes(title.name ?? "") ? programOf(file).everywhere(title.kind) : [];
  const isTakenIn = ({ parent }: Code): boolean => !parent || !(isGroup(parent) || MIXINS.has(parent.name ?? ""));
  return candidates.filter((code) => code.name === title.name && code.role !== "name" && isTakenIn(code));
}

function isInSharedGroup(code: Code): boolean {
  return groupsAround(code).some(({ name = "" }) => SHARED_GROUPS.has(name));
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
  if (isInSharedGroup(code)) return true;

  return !isInExample(code) && (groupsAround(code)[0]?.inside("call").some(describesClass) ?? false);
}

/** Whether the group, or one around it, says what its subject is. */
export function definesSubject(group: Code): boolean {
  return [group, ...groupsAround(group)]
    .flatMap((each) => each.child("block")?.statements ?? [])
    .some((statement) => helperNames(statement.child("block") ?? statement)?.includes(SUBJECT));
}
