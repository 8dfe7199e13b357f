/** Prints a class's body as that of a module, to extend objects with. */
import { reopeningsOf } from "../../analysis/classes/body.js";
import { type Code, codeAt } from "../../analysis/code.js";
import { isSelfClass } from "../../analysis/forwarding/class-bound.js";
import { listOf } from "../../base/words.js";
import type { Declaration, Definition } from "../../graph/model.js";
import { MIXINS } from "../../knowledge/vocabulary.js";
import { Draft } from "../draft.js";
import { textOf, withComments } from "../layout.js";
import { enclosed } from "../write.js";

/** A longer module is shown without the methods that stay as they are. */
const MAX_LINES = 60;

export interface ModuleParts {
  /** New members, which go after the body's opening macros and constants. */
  readonly added: readonly string[];
  readonly closing?: string;
  readonly isDropped?: (statement: Code) => boolean;
}

/** The statements of the bodies that hold its methods. */
export function membersOf(klass: Declaration, main: Definition): Code[] {
  const bodies = new Set([main, ...klass.methodHistory.flatMap(({ definition }) => definition ?? [])]);
  return [...bodies]
    .filter((body) => body === main || (body.form === "class" && body.declaration === klass && !body.place.file.isTest))
    .flatMap(({ whole }) => {
      const code = codeAt(whole);
      return code.kind === "class" ? code.statements : (code.inside("block")[0]?.statements ?? []);
    });
}

/** Within the namespaces that the class is written in, so that its constants are found as before. */
export function printedAsModule(klass: Declaration, main: Definition, draft: Draft, parts: ModuleParts): string {
  const kept = membersOf(klass, main).filter((statement) => !parts.isDropped?.(statement));
  while (isSection(kept.at(-1))) kept.pop();

  const print = (statement: Code, by = draft): string => by.print(withComments(statement));
  const named = new Set(
    kept.flatMap((each) => (each.kind === "def" ? [] : each.inside("symbol").map(({ name }) => name))),
  );
  const isNeedless = (each: Code): boolean =>
    each.kind === "def" && !named.has(each.name) && !parts.closing && print(each) === print(each, new Draft());
  const isLong =
    kept
      .map((each) => print(each))
      .join("\n")
      .split("\n").length > MAX_LINES;
  const shown = isLong ? kept.filter((each) => !isNeedless(each)) : kept;
  if (shown.length < kept.length) while (isSection(shown.at(-1))) shown.pop();

  const firstMethod = shown.findIndex((each) => !isHeading(each));
  const split = firstMethod < 0 ? shown.length : firstMethod;
  const joined = (statements: Code[]): string =>
    statements.map((each, index) => separator(statements[index - 1], each) + print(each)).join("");
  const note = shown.length < kept.length && "# Its other methods stay as they are.";
  const body = [joined(shown.slice(0, split)), ...parts.added, joined(shown.slice(split)), note, parts.closing];
  let code = enclosed(`module ${textOf(main.place)}`, ...body);
  for (let outer = main.enclosing; outer; outer = outer.enclosing)
    code = enclosed(`${outer.form} ${textOf(outer.place)}`, code);
  return code;
}

/** Constants, mix-ins and attributes stay at the top. */
function isHeading({ kind, name = "" }: Code): boolean {
  return kind === "assign" || kind === "class" || (kind === "call" && (MIXINS.has(name) || name.startsWith("attr")));
}

/** A bare `private` or `protected`. */
function isSection(code: Code | undefined): boolean {
  return (code?.name === "private" || code?.name === "protected") && code.kind === "call" && !code.arguments[0];
}

function separator(before: Code | undefined, after: Code): string {
  if (!before) return "";
  const { file } = after;
  const between = before.file === file ? file.text.slice(withComments(before).end, withComments(after).start) : "\n\n";
  return between.split("\n").length > 2 ? "\n\n" : "\n";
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

/** A sentence for a summary, with its leading space. */
export function reopeningsNote(klass: Declaration): string {
  const places = reopeningsOf(klass).map(
    ({ place: { file, start } }) => `${file.path}:${file.text.slice(0, start).split("\n").length}`,
  );
  return places.length > 0 ? ` Change class to module at ${listOf(places)} too.` : "";
}
