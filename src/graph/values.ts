/** What can be said of a value, and how arguments meet parameters. */
import type { Parameter } from "../facts/expression.js";
import type { Table } from "./entity.js";
import { Guess, List, type Locals, Missing, Text, type Value } from "./frame.js";
import { MethodTable } from "./method-table.js";

export const asTable = (value: Value): Table | undefined => (value instanceof MethodTable ? value : undefined);
export const textOf = (value: Value): string | undefined => (value instanceof Text ? value.text : undefined);
export const likeliest = (value: Value): Value => (value instanceof Guess ? value.value : value);
export const isUnknown = (value: Value): boolean => value === undefined || value instanceof Missing;

export function guess(value: Value): Value {
  return value === undefined || value instanceof Guess ? value : new Guess(value);
}

export function truthOf(value: Value): boolean | undefined {
  return isUnknown(value) ? undefined : value !== null && value !== false;
}

/** The class or module itself, and not its singleton class. */
export function hostOf(value: Value): Table | undefined {
  return value instanceof MethodTable && value.side === "instance" ? value : undefined;
}

/** Deeper singleton classes are not followed. */
export function singletonOf(value: Value): Table | undefined {
  return hostOf(value)?.entity.singleton;
}

/** Undefined where we cannot tell. */
export function areEqual(a: Value, b: Value): boolean | undefined {
  if (isUnknown(a) || isUnknown(b) || a instanceof Guess || b instanceof Guess) return undefined;
  if (a instanceof Text && b instanceof Text) return a.text === b.text && a.isSymbol === b.isSymbol;
  return a instanceof List && b instanceof List && a !== b ? undefined : a === b;
}

export function pairsOf(hash: Value): [key: Value, value: Value][] {
  if (!(hash instanceof List) || !hash.isHash) return [];
  return hash.items.map((pair) => (pair instanceof List ? [pair.items[0], pair.items[1]] : [undefined, undefined]));
}

export function entryIn(hash: List, key: Value): List | undefined {
  return hash.items.findLast((pair): pair is List => pair instanceof List && areEqual(pair.items[0], key) === true);
}

/** The value of a keyword among a call's arguments. */
export function optionIn(values: List, name: string): Value {
  return pairsOf(values.items.at(-1)).findLast(([key]) => textOf(key) === name)?.[1];
}

/** Gives the parameters their values. `defaultOf` works out one that got none. */
export function bind(
  parameters: readonly Parameter[],
  { items, isOpen }: List,
  locals: Locals,
  defaultOf: (parameter: Parameter) => Value,
): void {
  const last = items.at(-1);
  const takesKeywords = parameters.some(({ kind }) => kind === "keyword" || kind === "options");
  const keywords = takesKeywords && last instanceof List && last.kind === "keywords" ? last : undefined;
  const positional = keywords ? items.slice(0, -1) : items.slice();
  let required = parameters.filter(({ kind, value }) => (!kind || kind === "group") && !value).length;

  for (const parameter of parameters) {
    const { name, kind, value, parts } = parameter;
    const spare = positional.length - required;
    if (kind === "rest") locals.declare(name, new List(positional.splice(0, spare), isOpen));
    else if (kind === "options")
      locals.declare(name, new List(keywords?.items.slice() ?? [], isOpen || keywords?.isOpen, "hash"));
    else if (kind === "keyword") {
      const given = pairsOf(keywords).find(([key]) => textOf(key) === name);
      if (given) locals.declare(name, given[1]);
      else locals.declare(name, isOpen || keywords?.isOpen ? undefined : defaultOf(parameter));
    } else if (kind === "block" || (value && spare <= 0)) {
      locals.declare(name, isOpen && kind !== "block" ? guessedClass(defaultOf(parameter)) : defaultOf(parameter));
    } else {
      const given = positional.shift();
      if (!value) required--;
      if (parts) bind(parts, given instanceof List ? given : new List([], true), locals, defaultOf);
      else locals.declare(name, given);
    }
  }
}

/** Where the arguments are not known, a default is worth keeping only if it names the class that may be changed. */
function guessedClass(value: Value): Value {
  return asTable(value) && guess(value);
}
