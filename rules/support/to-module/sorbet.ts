/** Keeps a Sorbet `sig` true of a method whose parameters change. One that no longer matches would raise. */
import type { Method, Place, Span } from "mixlint/rule";
import { textIn, textOf } from "../source-text.js";
import { isWritten } from "../written-method.js";
import type { DataFlow } from "./data-flow.js";
import { signatureOf, withModifier } from "./members.js";
import type { Rewrite } from "./rewrite.js";
import type { JoinedParameter } from "./signature.js";

export interface TypedParameter {
  name: string;
  type: string;
}

const UNTYPED = "T.untyped";
/** All that may stand before `params`. */
const OPENING = /^sig(?:\([^)]*\))?\s*(?:\{|do\b)\s*(?:(?:overri\w+|type_parameters\([^)]*\))\s*\.\s*)*/;
const DECLARED_TYPE = /^(@\w+)\s*=\s*T\.let(\(.*\))$/s;

export function sigOf(method: Method | undefined): Place | undefined {
  return isWritten(method) ? signatureOf(method.owner, withModifier(method.owner, method.statement)) : undefined;
}

export function updateSig(rewrite: Rewrite, method: Method, parameters: readonly TypedParameter[]): void {
  const sig = sigOf(method);
  if (sig && parameters.length > 0) rewrite.replace(sig.file, sig, sigTaking(rewrite, sig, parameters));
}

/** The text of a `sig`, with these parameters in place of its own. */
export function sigTaking(rewrite: Rewrite, sig: Place, parameters: readonly TypedParameter[]): string {
  const text = textOf(sig);
  const span = paramsIn(text);
  if (!span || parameters.some(({ name }) => name === "")) rewrite.block("its Sorbet signatures cannot be joined");
  if (!span || parameters.length === 0) return text;
  const list = parameters.map(({ name, type }) => `${name}: ${type}`).join(", ");
  return `${text.slice(0, span.start)}params(${list})${span.end > span.start ? "" : "."}${text.slice(span.end)}`;
}

/** For a function that takes what `new` took, and then what `method` takes. */
export function typedForEntry(flow: DataFlow, method: Method, joined: readonly JoinedParameter[]): TypedParameter[] {
  return joined.map(({ name, kind, written }) => {
    const isMoved = flow.initializer?.body?.parameters.includes(written);
    const type = isMoved ? movedType(flow, written.name) : typeOf(method, written.name);
    return { name, type: written.kind === "rest" && kind === "keyword" ? `T::Array[${type}]` : type };
  });
}

/** For a helper that is handed these locals before its own arguments. */
export function typedForHelper(flow: DataFlow, method: Method, locals: readonly string[]): TypedParameter[] {
  if (!sigOf(method)) return [];
  return [
    ...locals.map((name) => ({ name, type: localType(flow, name) })),
    ...(method.body?.parameters ?? []).map(({ name }) => ({ name, type: typeOf(method, name) })),
  ];
}

function localType(flow: DataFlow, local: string): string {
  const variable = flow.variables().find((each) => flow.expressionFor(each) === local);
  const { body, place } = flow.initializer ?? {};
  if (!variable || !body || !place) return UNTYPED;
  for (const statement of body.statements) {
    const [, assigned, list = ""] = DECLARED_TYPE.exec(textIn(place.file, statement)) ?? [];
    const [, type, ...others] = assigned === variable ? readList(list).items : [];
    if (type && others.length === 0) return type;
  }
  const copied = body.parameters.find(({ name }) => name === flow.copies.get(variable)?.parameter);
  // The type of a splat is that of one element.
  return copied && !copied.kind.endsWith("rest") ? movedType(flow, copied.name) : UNTYPED;
}

/** A type parameter means nothing outside the `sig` that declares it. */
function movedType({ initializer }: DataFlow, name: string): string {
  const type = typeOf(initializer, name);
  return type.includes("T.type_parameter") ? UNTYPED : type;
}

function typeOf(method: Method | undefined, name: string): string {
  const sig = sigOf(method);
  const text = sig ? textOf(sig) : "";
  const span = paramsIn(text);
  const items = span && span.end > span.start ? readList(text.slice(span.start + "params".length)).items : [];
  const item = items.find((each) => each.startsWith(`${name}:`));
  return item?.slice(name.length + 1).trim() ?? UNTYPED;
}

/** Where `params(…)` stands, or would stand. Absent for a `sig` of an unusual shape. */
function paramsIn(sig: string): Span | undefined {
  const start = OPENING.exec(sig)?.[0].length;
  if (start === undefined) return undefined;
  const rest = sig.slice(start);
  if (rest.startsWith("params(")) {
    return { start, end: start + "params".length + readList(rest.slice("params".length)).length };
  }
  return /^(?:returns|void)\b/.test(rest) && !/(?<!proc)\.params\(/.test(rest) ? { start, end: start } : undefined;
}

/** The items between the parenthesis that opens `text` and its mate, each on one line. */
function readList(text: string): { items: string[]; length: number } {
  const items: string[] = [];
  let [depth, item] = [0, ""];
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\])*"|'[^']*'|#[^\n]*|./gs)) {
    if (")]}".includes(token)) depth -= 1;
    if (depth === 0 || (depth === 1 && token === ",")) {
      if (item.trim() !== "") items.push(item.trim().replace(/\s*\n\s*/g, " "));
      if (depth === 0 && index > 0) return { items, length: index + 1 };
      item = "";
    } else if (!token.startsWith("#")) item += token;
    if ("([{".includes(token)) depth += 1;
  }
  return { items, length: text.length };
}
