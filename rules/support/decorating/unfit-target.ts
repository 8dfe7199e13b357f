/** Whether the wrapped object is seen to be one that cannot be extended, or not to stay the same one. */
import type { Evidence, Graph, Place } from "mixlint/rule";
import { mentionsIn, namePattern } from "../ruby-names.js";
import { placeIn, textAfter, textBefore, textIn, textOf } from "../source-text.js";
import type { Forwarding } from "./forwarding.js";
import { assignmentsOf } from "./handed-object.js";
import { delegationsTo } from "./named-delegation.js";
import { targetClassesOf } from "./target-classes.js";
import { madeTarget, type Wrapper, type Wrapping, wrappingsOf } from "./wrappings.js";

const IMMEDIATE = /^(?:nil|true|false|:\w+[?!]?|-?\d[\d_.]*)$|\.(?:to_i|to_f|to_d|to_r|to_sym|count|size|length)$/;
/** Literal patterns and all ranges are frozen too, and a library's pattern is most likely a literal. */
const FROZEN = /\.freeze$|^(?:\/|%r)|^\(?[\w.]*\w\.\.\.?\w|^(?!Regexp\.new)[\w:.]*(?:regexp?|REGEXP?)\b/;
const ANYTHING = /^(?:yield\b|&?block\.call\b)/;
const MAYBE_NIL =
  /&\.\w+[?!]?$|\.(?:find_by\w*|detect|presence|try|dig)(?:\([^()]*\))?$|\.(?:first|last)$|^[@a-z][\w.]*\[[^[\]]+\]$|\.(?:find|detect) *\{/;
const FROZEN_CLASS = /^(?:::)?DelegateClass\((?:::)?(Integer|Float|Numeric|Rational|BigDecimal|Symbol|Range|Regexp)\)/;
const NUMBER_NAME = /^(?:\w+_)?(?:number|integer|int|float|amount|cents|count|id|seconds|symbol)$/;

export function whyTargetIsUnfit(wrapper: Wrapper, forwarding: Forwarding, graph: Graph): Evidence | undefined {
  return (
    neverSet(wrapper, forwarding) ??
    swapped(wrapper, graph) ??
    optional(wrapper) ??
    unextendable(wrapper) ??
    frozenByNature(wrapper, graph)
  );
}

function neverSet({ initializer, names }: Wrapper, { kind }: Forwarding): Evidence | undefined {
  const body = initializer?.body;
  if (kind !== "delegator" || !body || body.supers.length > 0) return undefined;
  const isSet =
    body.calls.some(({ name }) => name === "__setobj__") ||
    body.variables.some(({ name, write }) => write && names.has(name));
  return isSet ? undefined : { message: "its initialize gives the delegator no target", place: initializer.place };
}

function swapped({ klass, methods, names, handed }: Wrapper, graph: Graph): Evidence | undefined {
  const message = "its target can be swapped, and a mix-in stays with one object";
  for (const { name, body, statement } of methods) {
    const call = name === "initialize" ? undefined : body?.calls.find((found) => found.name === "__setobj__");
    if (call) return { message, place: placeIn(statement.file, call) };
  }

  // A method that does nothing but take the target is only a late `initialize`.
  const later = [...names]
    .flatMap((name) => assignmentsOf(klass, name))
    .filter(({ method }) => !/^(?:initialize\w*|__setobj__|\w+=)$/.test(method.name))
    .find(({ method }) => handed || (method.body?.statements.length ?? 0) > 2);
  if (later) return { message, place: later.place };
  if (!handed && methods.some(({ name }) => name === "initialize")) return undefined;

  const writers = handed ? [...names].filter((name) => methods.some((method) => method.name === `${name}=`)) : [];
  const write = graph
    .filesNaming(klass.shortName)
    .filter(({ isTest }) => !isTest)
    .flatMap((file) => ["__setobj__", ...writers].flatMap((name) => mentionsIn(file, name)))
    .find(isWriteFromOutside);
  return write && { message, place: write };
}

function isWriteFromOutside(place: Place): boolean {
  if (!/(?<!\bself)\.$/.test(textBefore(place))) return false;
  return textOf(place) === "__setobj__" || /^ *=[^=~>]/.test(textAfter(place.file, place.end));
}

function optional({ klass, methods, names, initializer, handed }: Wrapper): Evidence | undefined {
  const message = "its target may be nil, which cannot be extended on its own";
  if (initializer && handed?.defaultValue && textIn(initializer.statement.file, handed.defaultValue) === "nil") {
    return { message, place: initializer.place };
  }
  const macro = delegationsTo(klass, names).find(({ name, place }) =>
    (name === "delegate_missing_to" ? /\ballow_nil: true/ : /:nil\?/).test(textOf(place)),
  );
  if (macro) return { message, place: macro.place };

  const target = `(?<!\\.)(?:${[...names].map((name) => namePattern(name).source).join("|")})`;
  const tested = new RegExp(`${target}(?:&\\.|\\.nil\\?| +&& | +\\? )|\\b(?:if|unless) +${target} *$`, "m");
  const method = methods.find(
    ({ name, how, statement }) => how === "def" && name !== "initialize" && tested.test(textOf(statement)),
  );
  return method && { message, place: method.place };
}

function unextendable(wrapper: Wrapper): Evidence | undefined {
  if (FROZEN.test(madeTarget(wrapper) ?? "")) {
    return { message: "it freezes its target, which then cannot be extended", place: wrapper.initializer?.place };
  }
  for (const wrapping of wrappingsOf(wrapper)) {
    const fault = wrapping.isAtLoad ? undefined : faultOf(wrapping);
    if (fault) return { message: `it wraps ${wrapping.object}, which ${fault}`, place: wrapping.place };
  }
  return undefined;
}

function frozenByNature(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const { klass, handed } = wrapper;
  const kind =
    FROZEN_CLASS.exec(klass.superclass?.name ?? "")?.[1] ??
    NUMBER_NAME.exec(handed?.name ?? "")?.[0] ??
    targetClassesOf(wrapper, graph).find(({ ancestors }) => ancestors.some(({ name }) => name === "Data"))?.name;
  const place = klass.definitions[0]?.place;
  return kind
    ? { message: `its target, ${kind}, is likely to be frozen, and so cannot be extended`, place }
    : undefined;
}

function faultOf({ object, source = object, kind, place }: Wrapping): string | undefined {
  const isFrozenLiteral = kind === "string" && place.file.includes("frozen_string_literal: true");
  if (IMMEDIATE.test(source) || FROZEN.test(source) || isFrozenLiteral) return "cannot be extended";
  return ANYTHING.test(source) || MAYBE_NIL.test(source) ? "may be nil" : undefined;
}
