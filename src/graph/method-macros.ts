/** Carries out a row of `METHOD_MACROS`. ActiveSupport and Forwardable build their methods from strings, which we do not read. */
import { ATTR_OPTIONS, type MethodMacro, SINGLE_FORWARDABLE } from "../knowledge/method-macros.js";
import type { Table } from "./entity.js";
import { List, type Value } from "./frame.js";
import {
  addMethod,
  alias,
  attribute,
  type Change,
  changeClassVisibility,
  changeVisibility,
  define,
  moduleFunction,
  namesIn,
  remove,
} from "./method-changes.js";
import { optionIn, pairsOf, singletonOf, textOf } from "./values.js";

export function applyMacro(macro: MethodMacro, change: Change): void {
  const { table } = change;
  const { items, isOpen } = change.call.values;
  switch (macro.does) {
    case "attr":
      return attribute(change, macro.suffixes);
    case "shared-attr":
      return accessors(change, [singletonOf(table), table], macro.suffixes);
    case "internal-attr":
      return accessors(change, [table], macro.suffixes);
    case "define":
      return define(change, macro.side === "instance" ? table : singletonOf(table));
    case "visibility":
      return (macro.side === "instance" ? changeVisibility : changeClassVisibility)(change, macro.visibility);
    case "alias":
      return alias(change);
    case "alias-chain":
      return aliasChain(change);
    case "remove":
    case "undef":
      return remove(change, macro.does);
    case "module_function":
      return moduleFunction(change);
    case "delegate":
      return delegate(change);
    case "forward-one":
      return forward(change, items.slice(1, 3).slice(-1));
    case "forward-many":
      return forward(change, new List(items.slice(1), isOpen));
  }
}

/** `alias_method_chain :save!, :audit` saves `save_without_audit!`, and puts `save_with_audit!` in its place. */
function aliasChain(change: Change): void {
  const [name, feature] = namesIn(change);
  if (!name || !feature) return;
  const variant = (word: string): Value => name.with(name.text.replace(/[?!=]?$/, `_${word}_${feature.text}$&`));
  const visibility = change.table.find(name.text)?.visibility;
  alias(change, [variant("without"), name]);
  alias(change, [name, variant("with")]);
  const wrapper = change.table.own(name.text);
  if (wrapper && visibility) wrapper.visibility = visibility;
}

function accessors(change: Change, tables: readonly (Table | undefined)[], suffixes: readonly string[]): void {
  for (const { text, place } of namesIn(change)) {
    for (const table of tables) {
      const options = ATTR_OPTIONS[table === change.table ? "instance" : "singleton"];
      for (const suffix of suffixes) {
        const isOff = options[suffix]?.some((key) => optionIn(change.call.values, key) === false);
        if (!isOff) addMethod(change, table, text + suffix, "macro", "public", place);
      }
    }
  }
}

function forward(change: Change, names: Value[] | List): void {
  const singleton = singletonOf(change.table);
  const isSingle = singleton?.find(change.call.name)?.owner.name === SINGLE_FORWARDABLE;
  for (const { text, place } of namesIn(change, names))
    addMethod(change, isSingle ? singleton : change.table, text, "macro", "public", place);
}

function delegate(change: Change): void {
  const { values } = change.call;
  const visibility = optionIn(values, "private") === true ? "private" : "public";
  for (const { text, place } of namesIn(change))
    addMethod(change, change.table, prefixOf(values) + text, "macro", visibility, place);
  // Forwardable's form: `delegate size: :@items`, or a list as the key.
  const keys = pairsOf(values.items.at(-1)).map(([key]) => key);
  if (!keys.some((key) => textOf(key) === "to")) forward(change, keys);
}

function prefixOf(values: List): string {
  const prefix = optionIn(values, "prefix");
  const text = textOf(prefix === true ? optionIn(values, "to") : prefix);
  return text ? `${text}_` : "";
}
