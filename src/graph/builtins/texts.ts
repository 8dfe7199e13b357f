/** The methods of strings, symbols, numbers and patterns by which code computes a name. */
import { underscore } from "../../base/words.js";
import { isOlder } from "../../project/config/ruby-version.js";
import { type Call, Closure, List, type Text, type Value } from "../frame.js";
import type { Machine } from "../machine.js";
import { textOf } from "../values.js";

export const MAX_TEXT_LENGTH = 300;
const MAX_QUANTIFIERS = 3;
const VERSION = /^\d+(?:\.\d+)*$/;

const upcaseFirst = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
const camelize = (text: string): string =>
  text
    .split("/")
    .map((part) => part.split("_").map(upcaseFirst).join(""))
    .join("::");

/** Each takes the receiver, and the arguments if they are all text. */
const ON_TEXT = new Map<
  string,
  (text: string, ...others: string[]) => string | number | boolean | string[] | undefined
>(
  Object.entries({
    upcase: (text: string) => text.toUpperCase(),
    downcase: (text: string) => text.toLowerCase(),
    capitalize: (text: string) => upcaseFirst(text.toLowerCase()),
    camelize: (text: string, first?: string) => (first ? undefined : camelize(text)),
    underscore: (text: string) => underscore(text).replaceAll("::", "/"),
    demodulize: (text: string) => text.replace(/.*::/, ""),
    strip: (text: string) => text.trim(),
    chomp: (text: string, end = "\n") => (end && text.endsWith(end) ? text.slice(0, -end.length) : text),
    delete_suffix: (text: string, end = "") => (end && text.endsWith(end) ? text.slice(0, -end.length) : text),
    delete_prefix: (text: string, start = "") => (text.startsWith(start) ? text.slice(start.length) : text),
    delete: (text: string, characters = "") => translate(text, characters, ""),
    tr: (text: string, from = "", to = "") => translate(text, from, to),
    "+": (text: string, other = "") => text + other,
    // Paths are text too, so this is Pathname's.
    join: (text: string, ...others: string[]) => [text, ...others].join("/"),
    split: (text: string, separator = " ") => (separator === " " ? text.trim().split(/\s+/) : text.split(separator)),
    to_i: (text: string) => Number.parseInt(text, 10) || 0,
    to_f: (text: string) => Number.parseFloat(text) || 0,
    "empty?": (text: string) => text === "",
    "include?": (text: string, part = "") => text.includes(part),
    "start_with?": (text: string, ...starts: string[]) => starts.some((start) => text.startsWith(start)),
    "end_with?": (text: string, ...ends: string[]) => ends.some((end) => text.endsWith(end)),
  }),
);

export function callOnText(receiver: Text, call: Call, machine: Machine): Value {
  const { name, values } = call;
  const [first, second] = values.items;
  const { text } = receiver;
  if (text.length > MAX_TEXT_LENGTH) return undefined;
  if (name === "to_s" || name === "to_str" || name === "name" || name === "id2name") return receiver.with(text);
  if (name === "to_sym" || name === "intern") return receiver.with(text, true);
  if (name === "sub" || name === "gsub") return substitute(receiver, call, machine);
  if (first instanceof RegExp)
    return name === "split" ? listOf(receiver, text.split(first)) : callOnPattern(first, name, receiver);
  if (name === "[]" && first === 0 && typeof second === "number") return receiver.with(text.slice(0, second));

  const others = values.items.flatMap((value) => textOf(value) ?? []);
  if (others.length < values.items.length) return undefined;
  const [other = ""] = others;
  if (VERSION.test(text) && VERSION.test(other))
    return callOnNumber(Number(isOlder(other, text)), name, Number(isOlder(text, other)));
  const result = ON_TEXT.get(name)?.(text, ...others);
  if (Array.isArray(result)) return listOf(receiver, result);
  return typeof result === "string" ? receiver.with(result, receiver.isSymbol) : result;
}

export function callOnPattern(pattern: RegExp, name: string, subject: Value): Value {
  const text = textOf(subject);
  const isTest = name === "=~" || name === "match?" || name === "===" || name === "!~";
  return isTest && text !== undefined && text.length <= MAX_TEXT_LENGTH
    ? pattern.test(text) === (name !== "!~")
    : undefined;
}

export function callOnNumber(number: number, name: string, other: Value): Value {
  if (name === "times")
    return new List(
      Array.from({ length: Math.min(number, 100) }, (_, index) => index),
      number > 100,
    );
  if (typeof other !== "number") return undefined;
  const results = {
    "+": number + other,
    "-": number - other,
    "*": number * other,
    "<": number < other,
    ">": number > other,
    "<=": number <= other,
    ">=": number >= other,
  };
  return Object.hasOwn(results, name) ? results[name as keyof typeof results] : undefined;
}

/** Undefined for a pattern that JavaScript reads in another way, or that could take long to fail. */
export function patternOf(literal: string): RegExp | undefined {
  const [, source, flags = ""] = /^(?:\/|%r.)(.*)\W([imo]*)$/s.exec(literal) ?? [];
  const isRisky =
    !source || /\)[*+{]|\\[\dhpkGK]|\[:|&&/.test(source) || source.split(/[*+{?|]/).length > MAX_QUANTIFIERS * 3;
  if (isRisky || source.split(/[*+{]/).length > MAX_QUANTIFIERS + 1) return undefined;
  try {
    return new RegExp(source.replaceAll("\\A", "^").replace(/\\z/gi, "$"), flags.includes("i") ? "i" : "");
  } catch {
    return undefined;
  }
}

function substitute(receiver: Text, { name, values, block, frame }: Call, machine: Machine): Value {
  const [sought, replacement] = values.items;
  const source = sought instanceof RegExp ? sought.source : textOf(sought)?.replace(/\W/g, "\\$&");
  if (source === undefined) return undefined;
  const flags = (name === "gsub" ? "g" : "") + (sought instanceof RegExp ? sought.flags : "");
  let isKnown = true;
  const text = receiver.text.replace(new RegExp(source, flags), (...found: unknown[]) => {
    const groups = found.slice(0, -2).map((group) => (typeof group === "string" ? group : ""));
    let piece = textOf(replacement)?.replace(/\\(\d)/g, (_, digit: string) => groups[Number(digit)] ?? "");
    if (block instanceof Closure) {
      for (const [index, group] of groups.entries())
        block.frame.locals.declare(`$${index || "&"}`, receiver.with(group));
      piece = textOf(machine.runBlock(block, listOf(receiver, groups.slice(0, 1)), frame, true));
    }
    isKnown &&= piece !== undefined;
    return piece ?? "";
  });
  return isKnown ? receiver.with(text) : undefined;
}

function translate(text: string, from: string, to: string): string {
  const isNegated = /^\^./.test(from);
  const [sought, replacements] = [charactersIn(from.slice(Number(isNegated))), charactersIn(to)];
  const replace = (each: string): string => replacements[sought.indexOf(each)] ?? replacements.at(-1) ?? "";
  return Array.from(text, (each) => (sought.includes(each) === isNegated ? each : replace(each))).join("");
}

/** Spells out a set such as `a-c\-`. */
function charactersIn(set: string): string {
  return set.replace(/\\([-^\\])|([ -~])-([ -~])/g, (_, escaped?: string, from = "", to = "") => {
    const codes = Array.from(
      { length: to.charCodeAt(0) - from.charCodeAt(0) + 1 },
      (_, index) => from.charCodeAt(0) + index,
    );
    return escaped ?? String.fromCharCode(...codes);
  });
}

function listOf(origin: Text, texts: readonly string[]): List {
  return new List(texts.map((text) => origin.with(text)));
}
