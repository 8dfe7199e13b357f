/** Suggested code: the user's own definitions, as a rewrite leaves them. */
import type { Declaration, Definition, Edit, Method, ModuleStyle, Place } from "mixlint/rule";
import { mainDefinition, ownDefinitions } from "../own-code.js";
import { contains, excerpt, indent } from "../source-text.js";
import { isWritten, wholeMethod } from "../written-method.js";
import { replacementsIn } from "./rewrite.js";

/** Longer code would bury the advice, where all that changes is its first lines. */
const MOST_LINES = 20;

/** Every definition that holds a method. Those that only open it as a namespace add nothing to see. */
export function sketchDefinitions(subject: Declaration, edits: readonly Edit[]): string {
  const main = mainDefinition(subject);
  const isShown = (definition: Definition): boolean =>
    definition === main || subject.methodHistory.some((method) => method.definition === definition);
  return ownDefinitions(subject)
    .filter((definition, _, all) => isShown(definition) && !all.some((outer) => holds(outer, definition)))
    .map(({ whole }) => sketchPlace(whole, edits))
    .join("\n\n");
}

export function isTooLong(code: string): boolean {
  return code.split("\n").length > MOST_LINES;
}

export function sketchPlace(place: Place, edits: readonly Edit[]): string {
  return excerpt(place, replacementsIn(place.file, edits));
}

export function sketchMethod(method: Method, edits: readonly Edit[] = []): string {
  return isWritten(method) ? sketchPlace(wholeMethod(method), edits) : "";
}

/** A body of paragraphs under a header such as `module Tax`. */
export function sketchBody(header: string, paragraphs: readonly string[]): string {
  const body = paragraphs.filter((paragraph) => paragraph !== "").join("\n\n");
  return body === "" ? `${header}\nend` : `${header}\n${indent(body)}\nend`;
}

export function sketchAbridged(name: string, paragraphs: readonly string[]): string {
  return sketchBody(`module ${name}`, [...paragraphs, "# The rest stays as it is."]);
}

function holds(outer: Definition, inner: Definition): boolean {
  return outer !== inner && outer.whole.file === inner.whole.file && contains(outer.whole, inner.whole);
}

/** A module of functions, given the code of each as a plain `def`. */
export function sketchFunctions(
  name: string,
  functions: readonly string[],
  helpers: readonly string[],
  configured: ModuleStyle,
): string {
  const style = configured !== "auto" ? configured : helpers.length > 0 ? "extend_self" : "module_function";
  if (style === "extend_self") {
    return sketchBody(`module ${name}`, ["extend self", ...functions, helpers.length > 0 ? "private" : "", ...helpers]);
  }
  const define = (code: string): string => (style === "def_self" ? code.replace(/^def\s+/, "def self.") : code);
  return sketchBody(`module ${name}`, [
    style === "module_function" ? "module_function" : "",
    ...functions.map(define),
    ...helpers.map((code) => `private_class_method ${define(code)}`),
  ]);
}
