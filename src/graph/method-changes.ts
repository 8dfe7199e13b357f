/** Ruby's own ways to make, copy, hide and remove methods. */
import type { CallStep, DefStep } from "../facts/expression.js";
import type { Visibility } from "../facts/syntax-facts.js";
import { ALWAYS_PRIVATE } from "../knowledge/method-macros.js";
import { chanceOf } from "./doubt.js";
import type { Table } from "./entity.js";
import { type Call, type Frame, Guess, List, Text, type Value } from "./frame.js";
import type { Method, Place } from "./model.js";
import { MethodRecord } from "./records.js";
import { isUnknown, likeliest, singletonOf, textOf } from "./values.js";

/** One call that changes the methods of `table`. */
export interface Change {
  readonly table: Table;
  readonly call: Call;
  /** Where a module looks for a method that it does not have. */
  readonly object: Table;
}

/** Defines a method under the frame's `private` or `module_function`, where that applies. */
export function defineMethod(
  table: Table,
  name: string,
  step: DefStep | CallStep,
  frame: Frame,
  namePlace?: Place,
): MethodRecord {
  const isPlain = step.receiver === undefined && table === frame.definee;
  const mode = isPlain ? frame.mode.current : "public";
  const isPrivate = mode === "module_function" || (table.side === "instance" && ALWAYS_PRIVATE.has(name));
  const source = { provenance: frame, step, namePlace };
  const method = new MethodRecord(
    table,
    name,
    step.op === "def" ? "def" : "define_method",
    isPrivate ? "private" : mode,
    source,
  );
  // Of a method that each branch of a condition defines, the likelier one stays.
  const isLesser =
    frame.doubt && table.own(name)?.isConditional && chanceOf(frame.doubt, table.entity.bornUnder) === "unlikely";
  table.enter(method, isLesser);
  if (mode === "module_function") copyToModule(method, table, source);
  return method;
}

function copyToModule(method: MethodRecord, table: Table, source: MethodRecord["source"]): void {
  const singleton = singletonOf(table);
  if (singleton)
    singleton.enter(new MethodRecord(singleton, method.name, "module_function", "public", source)).original = method;
}

export function addMethod(
  { call: { step, frame } }: Change,
  table: Table | undefined,
  name: string,
  how: Method["how"],
  visibility: Visibility,
  namePlace: Place,
): MethodRecord | undefined {
  return table?.enter(new MethodRecord(table, name, how, visibility, { provenance: frame, step, namePlace }));
}

/** The method names among these values, or else the arguments. Any that is computed leaves the class with unknown methods. */
export function namesIn({ table, call }: Change, given: Value[] | List = call.values): Text[] {
  const lists = (Array.isArray(given) ? given : given.items).map((value) =>
    value instanceof List ? value : new List([value]),
  );
  const flat = lists.flatMap(({ isHash, items }) => (isHash ? [] : items));
  const isOpen = [given, ...lists].some((list) => list instanceof List && list.isOpen && !list.isHash);
  if (isOpen || flat.some((value) => isUnknown(value) || value instanceof Guess))
    table.entity.unknownMethods.push(call.frame.site.file.at(call.step));
  return flat.map(likeliest).filter((value) => value instanceof Text);
}

export function attribute(change: Change, suffixes: readonly string[]): void {
  const { table } = change;
  const { step, frame } = change.call;
  const mode = step.receiver === undefined && table === frame.definee ? frame.mode.current : "public";
  for (const { text, place } of namesIn(change)) {
    for (const suffix of suffixes)
      addMethod(change, table, text + suffix, "attr", mode === "module_function" ? "private" : mode, place);
  }
}

export function define(change: Change, table: Table | undefined): void {
  const [name] = namesIn(change, [change.call.values.items[0]]);
  if (table && name) defineMethod(table, name.text, change.call.step, change.call.frame, name.place);
}

function find({ object }: Change, table: Table, name: string): MethodRecord | undefined {
  return table.find(name) ?? (table.entity.kind === "module" ? object.find(name) : undefined);
}

export function alias(change: Change, [written, old]: readonly Value[] = change.call.values.items): void {
  const [name] = namesIn(change, [written]);
  if (!name) return;
  const aliasOf = textOf(likeliest(old));
  const original = aliasOf === undefined ? undefined : find(change, change.table, aliasOf);
  const isPrivate = change.table.side === "instance" && ALWAYS_PRIVATE.has(name.text);
  const visibility = isPrivate ? "private" : (original?.visibility ?? "public");
  const method = addMethod(change, change.table, name.text, "alias", visibility, name.place);
  if (method) Object.assign(method, { original, aliasOf });
}

export function remove(change: Change, how: "remove" | "undef"): void {
  for (const { text, place } of namesIn(change)) addMethod(change, change.table, text, how, "public", place);
}

function setVisibility(change: Change, table: Table, { text, place }: Text, visibility: Visibility): void {
  if (change.call.frame.isDeferred) return;
  const own = table.own(text);
  if (own) {
    own.visibility = visibility;
    return;
  }
  const inherited = find(change, table, text);
  if (inherited?.visibility === visibility) return;
  const method = addMethod(change, table, text, "visibility", visibility, place);
  if (method) method.original = inherited;
}

/** A bare call sets the mode, which only a class body has. */
function setsMode({ call: { step, frame } }: Change, mode: Frame["mode"]["current"]): boolean {
  if (step.arguments !== undefined) return false;
  if (frame.role === "body" && step.receiver === undefined) frame.mode.current = mode;
  return true;
}

export function changeVisibility(change: Change, visibility: Visibility): void {
  if (setsMode(change, visibility)) return;
  for (const name of namesIn(change)) {
    // `private def self.x` names a method that the instances do not have.
    const isMistaken = !change.table.find(name.text) && singletonOf(change.table)?.own(name.text);
    if (!isMistaken) setVisibility(change, change.table, name, visibility);
  }
}

export function changeClassVisibility(change: Change, visibility: Visibility): void {
  const table = singletonOf(change.table);
  if (table) for (const name of namesIn(change)) setVisibility(change, table, name, visibility);
}

export function moduleFunction(change: Change): void {
  if (setsMode(change, "module_function")) return;
  const { table } = change;
  const { step, frame } = change.call;
  for (const name of namesIn(change)) {
    const original = table.own(name.text) ?? find(change, table, name.text);
    setVisibility(change, table, name, "private");
    if (original) copyToModule(original, table, { provenance: frame, step, namePlace: name.place });
    else addMethod(change, singletonOf(table), name.text, "module_function", "public", name.place);
  }
}
