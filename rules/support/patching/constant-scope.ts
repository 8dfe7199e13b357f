/** Which constants a method finds only because of where it is written, and would lose by moving. */
import type { Declaration, Definition, Graph } from "mixlint/rule";
import { textIn, textOf } from "../source-text.js";
import { unknownAncestor } from "../unknown-ancestors.js";
import { endsInText } from "../verbatim-lines.js";

const CONSTANT = /(?<![\w:.@$~-])\p{Lu}[\p{L}\p{N}_]*(?![\w(?!]|:[^:])/gu;
const LIBRARY_CALL = /^\w+::|^[A-Z]\w*[a-z]\w*\.(?!new\b)/;

/** Spells out each such constant, so that the code means the same at the top level. */
export function qualifyConstants(code: string, definition: Definition | undefined): string {
  const lexical = lexicalScopes(definition);
  const scopes = [...lexical, ...inheritedScopes(lexical)];
  return code.replace(CONSTANT, (name, offset: number) => {
    const scope = scopes.find(({ constants }) => constants.includes(name));
    if (!scope || scope.name === "Object" || !isCode(code, offset)) return name;
    return `${scope.name}${isAssignedInSingleton(scope, name) ? ".singleton_class" : ""}::${name}`;
  });
}

/** The graph files a constant of `class << self` under the class, which Ruby does not. */
function isAssignedInSingleton({ definitions }: Declaration, name: string): boolean {
  const assignment = new RegExp(String.raw`^[ \t]*(?:${name} *=[^=~]|(?:class|module) +${name}\b)`, "m");
  return definitions.some(({ place, singletonBlocks }) =>
    singletonBlocks.some((block) => assignment.test(textIn(place.file, block))),
  );
}

/** A module nested in the class still sees the enclosing bodies' constants, but not those of the class's ancestors. */
export function usesInheritedConstant(code: string, definition: Definition | undefined): boolean {
  const lexical = lexicalScopes(definition);
  const inherited = inheritedScopes(lexical);
  return [...code.matchAll(CONSTANT)].some(([name]) => {
    const holds = ({ constants }: Declaration): boolean => constants.includes(name);
    return !lexical.some(holds) && inherited.some(holds);
  });
}

/** Those that may come from an ancestor which we cannot see. `Rails.env` and `Faraday::Error` are taken to be global. */
export function unplacedConstants(graph: Graph, code: string, definition: Definition | undefined): string[] {
  const owner = definition?.declaration;
  if (owner?.origin !== "project" || !unknownAncestor(owner, "instance")) return [];
  const scopes = [...lexicalScopes(definition), ...owner.ancestors];
  const names = [...code.matchAll(CONSTANT)]
    .filter(
      ({ 0: name, index }) => isCode(code, index) && !LIBRARY_CALL.test(code.slice(index)) && !isGlobal(graph, name),
    )
    .map(([name]) => name)
    .filter((name) => !scopes.some(({ constants }) => constants.includes(name)));
  return [...new Set(names)];
}

/** The bodies that the code must stay within, innermost first: it may use a constant of theirs that we cannot list. */
export function bodiesToKeep(graph: Graph, code: string, definition: Definition | undefined): Definition[] {
  const bodies = lexicalBodies(definition);
  // Even of an installed gem, only some files are read.
  if (bodies.every(({ declaration: { origin } }) => origin === "project" || origin === "core")) return [];
  // The patched constant itself may be one of theirs, as in `module Paperclip; Attachment.class_eval`.
  if (isNamedWithinGem(definition)) return bodies;
  // A reopening names the parent where it may run before the gem has defined the class.
  if (bodies[0]?.superclass && bodies[0].declaration.origin === "gem") return bodies;
  return bodiesForUnplacedConstants(graph, code, definition);
}

/** All the bodies around it, if it uses a constant that is not known to be global. */
export function bodiesForUnplacedConstants(
  graph: Graph,
  code: string,
  definition: Definition | undefined,
): Definition[] {
  const isUnplaced = ({ 0: name, index }: RegExpExecArray): boolean => !isGlobal(graph, name) && isCode(code, index);
  return [...code.matchAll(CONSTANT)].some(isUnplaced) ? lexicalBodies(definition) : [];
}

/** The graph files a name that it cannot resolve under the top level, which does not show that it lives there. */
function isGlobal(graph: Graph, name: string): boolean {
  const found = graph.find(name);
  return found ? found.origin !== "unknown" : Boolean(graph.find("Object")?.constants.includes(name));
}

/** Whether it is opened by a name that we cannot place, from within a gem's namespace that may hold that name. */
export function isNamedWithinGem(definition: Definition | undefined): boolean {
  if (definition?.form !== "eval" || definition.declaration.origin !== "unknown") return false;
  const isAbsolute = textOf(definition.place).startsWith("::");
  return !isAbsolute && lexicalBodies(definition).some(({ declaration }) => declaration.isOpaque);
}

function lexicalScopes(innermost: Definition | undefined): Declaration[] {
  return lexicalBodies(innermost).map(({ declaration }) => declaration);
}

function lexicalBodies(innermost: Definition | undefined): Definition[] {
  const bodies: Definition[] = [];
  for (let definition = innermost; definition; definition = definition.enclosing) {
    if (definition.form === "class" || definition.form === "module") bodies.push(definition);
  }
  return bodies;
}

function inheritedScopes([innermost]: readonly Declaration[]): readonly Declaration[] {
  const ancestors = innermost?.ancestors ?? [];
  const object = ancestors.findIndex(({ name }) => name === "Object");
  return object < 0 ? ancestors : ancestors.slice(0, object);
}

function isCode(code: string, offset: number): boolean {
  return !endsInText(code.slice(0, offset));
}
