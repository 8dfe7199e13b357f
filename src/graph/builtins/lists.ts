/** The methods of arrays, ranges and hashes by which code loops over names and keeps registries. */
import { compareText } from "../../base/paths.js";
import { chanceOf, Doubt } from "../doubt.js";
import { type Call, Closure, Guess, List, Text, type Value } from "../frame.js";
import type { Machine } from "../machine.js";
import { areEqual, entryIn, guess, isUnknown, likeliest, pairsOf, textOf, truthOf } from "../values.js";

export const MAX_ITEMS = 1000;

/** Applies a block, or a symbol that is given as one, to an item. */
export type Apply = (call: Call, values: Value[]) => Value;

export function callOnList(list: List, call: Call, machine: Machine, apply: Apply): Value {
  if (call.block !== null && call.name !== "fetch") return loop(list, call, apply);
  if (machine.isSettled && list.isShared && CHANGES.has(call.name)) return undefined;
  if (CHANGES.has(call.name)) return call.frame.isDeferred && list.isShared ? undefined : change(list, call);
  return list.isHash ? readHash(list, call) : read(list, call);
}

/** They change their receiver, so a statement that calls one is run. */
export const CHANGES: ReadonlySet<string> = new Set([
  ...["<<", "push", "append", "unshift", "concat", "[]=", "store", "merge!", "update"],
  ...["pop", "shift", "delete", "clear", "flatten!", "compact!", "uniq!", "extract_options!"],
]);

function loop(list: List, call: Call, apply: Apply): Value {
  const { name, block, frame, values } = call;
  const mayBreak = block instanceof Closure && block.block.mayBreak;
  const doubted = { ...call, frame: frame.under(new Doubt(frame.doubt, false)) };
  const isEach = name.includes("each");
  const pass = { ...(mayBreak ? doubted : call), isWanted: !isEach && (call.isWanted || !name.includes("map")) };
  const argumentsOf = (item: Value, index: number): Value[] => {
    if (name === "each_key" || name === "each_value")
      return [item instanceof List ? item.items[name === "each_key" ? 0 : 1] : undefined];
    if (name === "each_with_index") return [item, index];
    return name === "each_with_object" ? [item, values.items[0]] : [item];
  };
  const items = name === "reverse_each" ? list.items.toReversed() : list.items.slice();
  if (
    !/^(?:(?:reverse_)?each(?:_key|_value|_pair|_with_index|_with_object)?|(?:flat_)?map|collect|select|filter|reject)$/.test(
      name,
    )
  )
    return undefined;
  const results = items.map((item, index) => apply(pass, argumentsOf(item, index)));
  if (list.isOpen) apply(doubted, argumentsOf(undefined, 0));

  if (mayBreak) return undefined;
  if (isEach) return name === "each_with_object" ? values.items[0] : list;
  if (name === "map" || name === "collect") return new List(results, list.isOpen);
  if (name === "flat_map") return flattened(new List(results, list.isOpen));
  const verdicts = results.map((result) => (result instanceof Guess ? undefined : truthOf(result)));
  const kept = items.flatMap((item, index) => {
    if (verdicts[index] === undefined) return [list.isHash ? item : guess(item)];
    return verdicts[index] === (name !== "reject") ? [item] : [];
  });
  return new List(kept, list.isOpen || (list.isHash && verdicts.includes(undefined)), list.isHash ? "hash" : "array");
}

function change(list: List, { name, values, frame }: Call): Value {
  const [first, second] = values.items;
  const { items } = list;
  const isSure = list.isShared || chanceOf(frame.doubt, frame.locals.doubt) === "sure";
  if (items.length > MAX_ITEMS || values.isOpen) list.isOpen = true;
  else if (name === "<<" || name === "push" || name === "append")
    items.push(...(isSure ? values.items : values.items.map(guess)));
  else if (list.isHash && (name === "[]=" || name === "store")) {
    list.isOpen ||= isUnknown(first) || !isSure;
    const entry = entryIn(list, first);
    if (entry) entry.items[1] = isSure ? second : guess(second);
    else items.push(new List([first, isSure ? second : guess(second)]));
    return second;
  } else if (name === "extract_options!") {
    const last = items.at(-1);
    if (last instanceof List && last.isHash) return items.pop();
    return new List([], list.isOpen || isUnknown(last), "hash");
  } else if (isSure && name === "shift" && items.length > 0) return items.shift();
  else if (isSure && name === "pop" && !list.isOpen) return items.length > 0 ? items.pop() : null;
  else if (isSure && list.isHash && name === "delete") {
    const entry = entryIn(list, first);
    if (entry) items.splice(items.indexOf(entry), 1);
    return entry ? entry.items[1] : absent(list);
  } else if (name === "flatten!") items.splice(0, items.length, ...flattened(list).items);
  else if (name !== "compact!" && name !== "uniq!") {
    list.isOpen = true;
    if (!list.isHash) items.splice(0, items.length, ...items.map(guess));
    return undefined;
  }
  return list;
}

function readHash(hash: List, call: Call): Value {
  const { name, values } = call;
  const [first, second] = values.items;
  const column = (index: 0 | 1): List =>
    new List(
      pairsOf(hash).map((pair) => pair[index]),
      hash.isOpen,
    );
  const entry = entryIn(hash, first);
  switch (name) {
    case "keys":
      return column(0);
    case "values":
      return column(1);
    case "[]":
    case "fetch":
      if (entry || isUnknown(first)) return entry?.items[1];
      return name === "fetch" && !hash.isOpen ? second : absent(hash);
    case "key?":
    case "has_key?":
    case "include?":
      return holds(column(0), first);
    case "merge":
      return first instanceof List ? merged([hash, first]) : new List(hash.items.slice(), true, "hash");
    default:
      return read(hash, call);
  }
}

function read(list: List, { name, values }: Call): Value {
  const { items, isOpen, kind } = list;
  const [first] = values.items;
  const like = (others: Value[]): List => new List(others, isOpen, kind === "range" ? "array" : kind);
  const texts = items.map((item) => textOf(item) ?? (typeof item === "number" ? String(item) : undefined));
  switch (name) {
    case "dup":
    case "clone":
    case "to_h":
    case "each":
      return like(items.slice());
    case "to_a":
    case "to_ary":
    case "to_set":
      return new List(items.slice(), isOpen);
    case "flatten":
      return flattened(list);
    case "compact":
      return like(items.filter((item) => item !== null));
    case "uniq":
      return like(items.filter((item, index) => !items.slice(0, index).some((other) => areEqual(item, other))));
    case "reverse":
      return like(items.toReversed());
    case "sort":
      return texts.includes(undefined)
        ? like(items.map(guess))
        : like(items.toSorted((a, b) => compareText(textOf(a) ?? "", textOf(b) ?? "")));
    case "+":
    case "|":
      return first instanceof List
        ? new List([...items, ...first.items].slice(0, MAX_ITEMS), isOpen || first.isOpen)
        : new List(items.slice(), true);
    case "-":
      return first instanceof List && !first.isOpen
        ? like(items.filter((item) => holds(first, item) !== true))
        : like(items.map(guess));
    case "zip":
      return first instanceof List ? like(items.map((item, index) => new List([item, first.items[index]]))) : undefined;
    case "===":
      return kind === "range" ? holds(list, first) : undefined;
    case "include?":
      return holds(list, first);
    case "empty?":
    case "any?":
      return items.length === 0 && isOpen ? undefined : (items.length === 0) === (name === "empty?");
    case "size":
    case "length":
      return isOpen ? undefined : items.length;
    case "first":
    case "last":
    case "[]": {
      const index = name === "[]" ? first : -Number(name === "last");
      if (list.isHash || typeof index !== "number" || values.items.length > Number(name === "[]")) return undefined;
      if (isOpen && (index < 0 || index >= items.length)) return undefined;
      return index < items.length && -index <= items.length ? items.at(index) : null;
    }
    case "join": {
      const origin = items.find((item) => item instanceof Text);
      return isOpen || texts.includes(undefined) ? undefined : origin?.with(texts.join(textOf(first) ?? ""));
    }
    default:
      return undefined;
  }
}

function holds({ items, isOpen }: List, sought: Value): Value {
  const answers = items.map((item) => areEqual(item, sought));
  if (answers.includes(true)) return true;
  if (isUnknown(sought)) return undefined;
  return isOpen || answers.includes(undefined)
    ? new Guess(items.some((item) => areEqual(likeliest(item), sought)))
    : false;
}

const absent = (hash: List): Value => (hash.isOpen ? undefined : null);

function flattened(list: List, depth = 0): List {
  const inner = list.items.map((item) =>
    item instanceof List && !item.isHash && depth < 4 ? flattened(item, depth + 1) : new List([item]),
  );
  return new List(
    inner.flatMap(({ items }) => items).slice(0, MAX_ITEMS),
    list.isOpen || inner.some(({ isOpen }) => isOpen),
  );
}

/** A later key takes the place of an earlier one. */
export function merged(hashes: readonly List[], kind: List["kind"] = "hash"): List {
  const result = new List(
    [],
    hashes.some(({ isOpen }) => isOpen),
    kind,
  );
  for (const [key, value] of hashes.flatMap(pairsOf)) {
    const entry = entryIn(result, key);
    result.isOpen ||= isUnknown(key);
    if (entry) entry.items[1] = value;
    else result.items.push(new List([key, value]));
  }
  return result;
}
