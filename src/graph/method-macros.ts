/** Carries out a row of `METHOD_MACROS`. ActiveSupport and Forwardable build their methods from strings, which we do not read. */
import { ATTR_OPTIONS, type MethodMacro } from "../knowledge/method-macros.js";
import type { Table } from "./entity.js";
import { isPair, isWord, singletonOf, type Value } from "./frame.js";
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

export function applyMacro(macro: MethodMacro, change: Change): void {
  const { table, values } = change;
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
      return forward(change, values.slice(1, 3).slice(-1));
    case "forward-many":
      return forward(change, values.slice(1));
  }
}

/** `alias_method_chain :save!, :audit` saves `save_without_audit!`, and puts `save_with_audit!` in its place. */
function aliasChain(change: Change): void {
  const [name, feature] = namesIn(change, change.values);
  if (!name || !feature) return;
  const variant = (word: string): Value => ({
    ...name,
    text: name.text.replace(/[?!=]?$/, `_${word}_${feature.text}$&`),
  });
  const visibility = change.table.find(name.text)?.visibility;
  alias({ ...change, values: [variant("without"), name] });
  alias({ ...change, values: [name, variant("with")] });
  const wrapper = change.table.own(name.text);
  if (wrapper && visibility) wrapper.visibility = visibility;
}

function option({ values }: Change, key: string): string | undefined {
  const pair = values.filter(isPair).find((each) => each.key === key);
  return pair && (isWord(pair.value) ? pair.value.text : "");
}

function accessors(change: Change, tables: readonly (Table | undefined)[], suffixes: readonly string[]): void {
  for (const { text, place } of namesIn(change, change.values)) {
    for (const table of tables) {
      const options = ATTR_OPTIONS[table === change.table ? "instance" : "singleton"];
      for (const suffix of suffixes) {
        const isOff = options[suffix]?.some((key) => option(change, key) === "false");
        if (!isOff) addMethod(change, table, text + suffix, "macro", "public", place);
      }
    }
  }
}

function forward(change: Change, names: readonly Value[]): void {
  for (const { text, place } of namesIn(change, names)) addMethod(change, change.table, text, "macro", "public", place);
}

function delegate(change: Change): void {
  const visibility = option(change, "private") === "true" ? "private" : "public";
  for (const { text, place } of namesIn(change, change.values))
    addMethod(change, change.table, prefixOf(change) + text, "macro", visibility, place);
  if (option(change, "to") !== undefined) return;

  // Forwardable's form: `delegate size: :@items`, or a list as the key.
  for (const { key, keys, place } of change.values.filter(isPair)) {
    if (key) addMethod(change, change.table, key, "macro", "public", place);
    else forward(change, [keys]);
  }
}

function prefixOf(change: Change): string {
  const prefix = option(change, "prefix");
  if (!prefix || prefix === "false") return "";
  return `${prefix === "true" ? option(change, "to") : prefix}_`;
}
