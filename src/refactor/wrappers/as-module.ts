/** Prints a class's body as that of a module, to extend objects with. */

import { type Code, codeAt } from "../../analysis/code.js";
import { macroNeedsClass } from "../../analysis/forwarding/class-bound.js";
import { isSelfClass } from "../../analysis/idioms.js";
import { isMereChange } from "../../analysis/methods.js";
import { holds } from "../../analysis/places.js";
import type { Settings } from "../../analysis/settings.js";
import { listOf } from "../../base/words.js";

import type { Declaration, Definition, Macro, Method } from "../../graph/model.js";
import { MIXINS } from "../../knowledge/vocabulary.js";
import { Draft } from "../draft.js";
import { textOf, withComments } from "../layout.js";
import { bodyOf, hasBlankLineBetween, isBareVisibility } from "../to-module/body.js";
import { enclosed } from "../write.js";

/** A longer module is shown without the methods that stay as they are. */
const MAX_LINES = 60;

export interface ModuleParts {
  /** New members, which go after the body's opening macros and constants. */
  readonly added: readonly string[];
  readonly closing?: string;
  readonly dropped?: readonly Code[];
  /** The inherited methods that `added` has stand-ins for. */
  readonly standIns?: readonly string[];
}

export interface PrintedModule {
  readonly code: string;
  /** Names the statements that are left out, because a module could not load them. */
  readonly caveat?: string;
}

/** The statements of the bodies that hold its methods. */
export function membersOf(klass: Declaration, main: Definition): Code[] {
  const bodies = new Set([main, ...klass.methodHistory.flatMap(({ definition }) => definition ?? [])]);
  return [...bodies]
    .filter((body) => body === main || (body.form === "class" && body.declaration === klass && !body.place.file.isTest))
    .flatMap((body) => bodyOf(body)?.statements ?? []);
}

/** Within the namespaces that the class is written in, so that its constants are found as before. */
export function printedAsModule(main: Definition, draft: Draft, parts: ModuleParts, settings: Settings): PrintedModule {
  const klass = main.declaration;
  const members = membersOf(klass, main).filter((member) => !parts.dropped?.includes(member));
  const unfit = unfitStatements(klass, members, parts, settings);
  for (const statement of unfit) draft.remove(statement);
  const kept = members.filter((member) => !unfit.includes(member));

  const print = (statement: Code, by = draft): string => by.print(withComments(statement));
  const named = kept.flatMap((each) =>
    each.kind === "def" ? [] : [each, ...each.inside("symbol", "call")].map(({ name }) => name),
  );
  const isUnchanged = (each: Code): boolean =>
    each.kind === "def" && !named.includes(each.name) && print(each) === print(each, new Draft());
  const lineCount = kept.reduce((sum, each) => sum + print(each).split("\n").length, 0);
  const shown = kept.filter((each) => lineCount <= MAX_LINES || parts.closing || !isUnchanged(each));
  const note = shown.length < kept.length && "# Its other methods stay as they are.";
  shown.splice(shown.findLastIndex((each) => !isBareVisibility(each)) + 1);

  const firstMethod = shown.findIndex((each) => !isHeading(each));
  const split = firstMethod < 0 ? shown.length : firstMethod;
  const joined = (statements: Code[]): string =>
    statements.map((each, index) => separator(statements[index - 1], each) + print(each)).join("");
  const body = [joined(shown.slice(0, split)), ...parts.added, joined(shown.slice(split)), note, parts.closing];
  let code = enclosed(`module ${textOf(main.place)}`, ...body);
  for (let outer = main.enclosing; outer; outer = outer.enclosing) {
    code = enclosed(`${outer.form === "class" ? "class" : "module"} ${textOf(outer.place)}`, code);
  }
  const lost = listOf([...new Set(unfit.map(({ name }) => name ?? "a statement"))]);
  return { code, caveat: lost ? `It leaves out ${lost}, which cannot work in a module.` : undefined };
}

/** The macros that need a class or a parent, what works on an inherited method, and children that are written inside. */
function unfitStatements(klass: Declaration, members: readonly Code[], parts: ModuleParts, settings: Settings): Code[] {
  const { methodHistory } = klass;
  const needsInherited = (method: Method, index: number): boolean => {
    const { how, name, aliasOf = name, side } = method;
    const isOwn = (earlier: Method): boolean =>
      earlier.name === aliasOf && earlier.side === side && !isMereChange(earlier);
    return (
      (isMereChange(method) || how === "alias") &&
      !parts.standIns?.includes(aliasOf) &&
      !methodHistory.slice(0, index).some(isOwn)
    );
  };
  const isParents = ({ name }: Macro): boolean =>
    klass.superclass?.findMethods(name, "singleton").some(({ place }) => place !== undefined) ?? false;
  const places = [
    ...klass.macros
      .filter((macro) => isParents(macro) || macroNeedsClass(klass, macro, settings))
      .map(({ place }) => place),
    ...methodHistory.filter(needsInherited).flatMap(({ statement }) => statement ?? []),
    ...klass.subclasses.flatMap(({ definitions }) => definitions.map(({ whole }) => whole)),
  ];
  return places.flatMap((place) => {
    if (!members.some((member) => holds(member, place))) return [];
    let statement = codeAt(place);
    while (statement.role !== "statement" && statement.parent) statement = statement.parent;
    return statement;
  });
}

/** Constants, mix-ins and attributes stay at the top. */
function isHeading({ kind, name = "" }: Code): boolean {
  return kind === "assign" || kind === "class" || (kind === "call" && (MIXINS.has(name) || name.startsWith("attr")));
}

function separator(before: Code | undefined, after: Code): string {
  if (!before) return "";
  return before.file !== after.file || hasBlankLineBetween(before, after) ? "\n\n" : "\n";
}

/** `self.class` would be the plain object's, so the module's name takes its place. */
export function nameOwnClass(draft: Draft, routine: Code, name: string): void {
  for (const asking of routine.inside("call").filter(isSelfClass)) {
    const { parent } = asking;
    const other = parent?.name === "==" ? parent.children.find((side) => side !== asking) : undefined;
    if (parent && other?.name === "class" && other.receiver)
      draft.replace(parent, `${textOf(other.receiver)}.is_a?(${name})`);
    else draft.replace(asking, name);
  }
}
