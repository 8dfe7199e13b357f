/** The methods that ActiveSupport's and Forwardable's macros make. They build them from strings, which we do not read. */
import { isPair, isWord, singletonOf } from "./frame.js";
import { addMethod, type Change, type ChangeHandler, namesIn } from "./method-changes.js";

function option({ values }: Change, key: string): string | undefined {
  const pair = values.filter(isPair).find((each) => each.key === key);
  return pair && (isWord(pair.value) ? pair.value.text : "");
}

const isOn = (change: Change, ...keys: string[]): boolean => keys.every((key) => option(change, key) !== "false");

function delegate(change: Change): void {
  const prefix = option(change, "prefix");
  const start = prefix === "true" ? `${option(change, "to")}_` : prefix && prefix !== "false" ? `${prefix}_` : "";
  const visibility = option(change, "private") === "true" ? "private" : "public";
  const names = namesIn(change, change.values);
  for (const { text, place } of names) addMethod(change, change.table, start + text, "macro", visibility, place);
  if (option(change, "to") !== undefined) return;

  // Forwardable's form: `delegate size: :@items`, or a list as the key.
  for (const { key, keys, place } of change.values.filter(isPair)) {
    if (key) addMethod(change, change.table, key, "macro", "public", place);
    else
      for (const name of namesIn(change, [keys]))
        addMethod(change, change.table, name.text, "macro", "public", name.place);
  }
}

function forward(pick: (values: Change["values"]) => Change["values"]): ChangeHandler {
  return (change) => {
    for (const { text, place } of namesIn(change, pick(change.values)))
      addMethod(change, change.table, text, "macro", "public", place);
  };
}

/** Which of `name`, `name=` and `name?` a macro makes on each side. */
function accessors(suffixesFor: (change: Change) => { singleton: string[]; instance: string[] }): ChangeHandler {
  return (change) => {
    const { singleton, instance } = suffixesFor(change);
    const { table } = change;
    for (const { text, place } of namesIn(change, change.values)) {
      for (const suffix of singleton) addMethod(change, singletonOf(table), text + suffix, "macro", "public", place);
      for (const suffix of instance) addMethod(change, table, text + suffix, "macro", "public", place);
    }
  };
}

function onInstances(change: Change, suffixes: string[]): string[] {
  return suffixes.filter((suffix) =>
    isOn(change, "instance_accessor", suffix === "=" ? "instance_writer" : "instance_reader"),
  );
}

const classAttribute = accessors((change) => {
  const singleton = isOn(change, "instance_predicate") ? ["", "=", "?"] : ["", "="];
  return { singleton, instance: onInstances(change, singleton) };
});

const SUFFIXES = { reader: [""], writer: ["="], accessor: ["", "="] };

function attributeMacros(): [string, ChangeHandler][] {
  return Object.entries(SUFFIXES).flatMap(([kind, suffixes]): [string, ChangeHandler][] => {
    const shared = accessors((change) => ({ singleton: suffixes, instance: onInstances(change, suffixes) }));
    const names = ["mattr", "cattr", "thread_mattr", "thread_cattr"].map((family) => `${family}_${kind}`);
    return [
      ...names.map((name): [string, ChangeHandler] => [name, shared]),
      [`attr_internal_${kind}`, accessors(() => ({ singleton: [], instance: suffixes }))],
    ];
  });
}

const forwardOne = forward((values) => values.slice(1, 3).slice(-1));
const forwardMany = forward((values) => values.slice(1));

export const LIBRARY_MACROS: ReadonlyMap<string, ChangeHandler> = new Map([
  ["delegate", delegate],
  ["def_delegator", forwardOne],
  ["def_instance_delegator", forwardOne],
  ["def_delegators", forwardMany],
  ["def_instance_delegators", forwardMany],
  ["class_attribute", classAttribute],
  ["attr_internal", accessors(() => ({ singleton: [], instance: SUFFIXES.accessor }))],
  ...attributeMacros(),
]);
