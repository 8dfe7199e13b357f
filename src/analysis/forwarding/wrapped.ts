/** The objects that a wrapper is put around: where they come from, what they are, and what it overrides on them. */

import { camelize } from "../../base/words.js";
import type { Declaration, Graph, Method } from "../../graph/model.js";
import { COMMON_METHODS, DELEGATOR, FINDS_ONE, GIVES_FRESH, SCHEMA_FILE } from "../../knowledge/wrappers.js";
import { type Code, codeOf, programOf } from "../code.js";
import { isBlankValue } from "../idioms.js";
import { declarationOf, receiverOf, selfAt } from "../meaning.js";
import { memo } from "../memo.js";
import { mainDefinition } from "../own-code.js";
import { argumentFor, bareValue, constructionsOf } from "./origins.js";
import { forwardingOf, targetsIn, valueWithin, type Wrapper } from "./wrapper.js";

export interface Wrapping {
  /** As it is written: an argument of `new`, or what `initialize` makes. */
  readonly object: Code;
  /** The same, through a local that holds it. */
  readonly value: Code;
  /** The `new`. Absent for an object that the wrapper makes. */
  readonly call?: Code;
  /** In a script's own course, where the objects are the script's to change. */
  readonly isAtLoad: boolean;
}

export const wrappingsOf = memo(({ klass, initializer, handovers, handed }: Wrapper): readonly Wrapping[] => {
  if (initializer && !handed) {
    const made = handovers.flatMap(({ value }) => (value ? valueWithin(value, initializer) : []));
    return made.map((value) => ({ object: value, value, isAtLoad: false }));
  }
  return constructionsOf(klass).flatMap((call) => {
    const object = handed ? argumentFor(handed, call) : call.arguments[0];
    const isAtLoad = !call.enclosing("def", "class", "module") && call.file.path.endsWith(".rb");
    return object ? [{ object, value: bareValue(object), call, isAtLoad }] : [];
  });
});

/** Whether it reads an object that something else holds, rather than making one. */
export function isSomeones(code: Code): boolean {
  const { kind, name = "", receiver } = code;
  if (kind !== "call") return kind === "self" || kind === "variable" || kind === "constant" || kind === "super";
  if (GIVES_FRESH.test(name) || code.child("block") || (code.arguments.length > 0 && name !== "[]")) return false;
  return !receiver || receiver.kind === "local" || isSomeones(receiver);
}

/** `Post` in `Post.where(a).first`. */
export function rootOf(code: Code): Code {
  return code.receiver ? rootOf(code.receiver) : code;
}

/** The object inside other wrappers: `Tea.new` in `Milk.new(Tea.new)`. */
export function innermost(code: Code, graph: Graph): Code {
  const [inner] = code.name === "new" ? code.arguments : [];
  const outer = inner && receiverOf(code, graph)?.declaration;
  return inner && outer && forwardingOf(outer) ? innermost(bareValue(inner), graph) : code;
}

/** The project's classes that the object is likely to have: by what makes it, what it is called, and the wrapper's name. */
export const targetClassesOf = memo((wrapper: Wrapper, graph: Graph): readonly Declaration[] => {
  const { klass, names, handed } = wrapper;
  const objects = wrappingsOf(wrapper).flatMap(({ object, value }) => [object, innermost(value, graph)]);
  const words = [...objects.map(wordFor), handed?.name ?? "", ...names].map(camelize);
  const stems = [klass.shortName, klass.shortName.replace(/[A-Z][a-z]+$/, "")];
  const paths = [...stems, ...words, ...words.map((word) => word.replace(/ies$/, "y").replace(/s$/, ""))].flatMap(
    tailsOf,
  );
  const selves = objects.flatMap((object) => (object.kind === "self" && selfAt(object, graph)?.declaration) || []);
  const candidates = [
    ...[DELEGATOR.exec(klass.superclass?.name ?? "")?.[1] ?? [], paths]
      .flat()
      .map((path) => graph.resolve(path, mainDefinition(klass))),
    ...objects.map((object) => declarationOf(rootOf(object), graph)),
    ...selves.flatMap((self) => [self, ...self.mixedInto.map(({ host }) => host)]),
    klass.namespace?.kind === "class" ? klass.namespace : undefined,
  ];
  return [...new Set(candidates)].flatMap((found) => (found?.origin === "project" && !isWrapper(found) ? [found] : []));
});

/** `@post`, `current_post` and `blog.posts.first` all speak of a post. */
function wordFor(code: Code): string {
  if (code.receiver && FINDS_ONE.test(code.name ?? "")) return wordFor(code.receiver);
  return code.literalText === undefined && rootOf(code).kind !== "constant" ? (code.name ?? "") : "";
}

/** `AdminPost` may be a `Post`. */
function tailsOf(name: string): string[] {
  return [...name.matchAll(/[A-Z]/g)].map(({ index }) => name.slice(index));
}

function isWrapper({ ancestors }: Declaration): boolean {
  return ancestors.some((ancestor) => ancestor.origin === "project" && forwardingOf(ancestor));
}

/** Those of its methods that call the object's own method of the same name. */
export function evidentOverrides(wrapper: Wrapper): Method[] {
  return wrapper.added.filter(
    (method) =>
      method.body?.supers.length ||
      targetsIn(method, wrapper).some(({ role, parent }) => role === "receiver" && parent?.name === method.name),
  );
}

/** A method of its own that the object is known or likely to have too. */
export function likelyOverride(wrapper: Wrapper, graph: Graph): Method | undefined {
  const isLikely = (method: Method): boolean =>
    COMMON_METHODS.has(method.name) ||
    onlyMasks(method) ||
    isColumn(method.name, graph) ||
    classesWith(method.name, wrapper, graph).some((found) => found.findMethods(method.name, "instance").length > 0);
  return evidentOverrides(wrapper)[0] ?? wrapper.added.find(isLikely);
}

/** Where nothing names the object's class, any that has the method may be it. */
export function classesWith(name: string, wrapper: Wrapper, graph: Graph): readonly Declaration[] {
  const classes = targetClassesOf(wrapper, graph);
  if (classes.length > 0 || COMMON_METHODS.has(name)) return classes;
  return graph.declarations.filter((found) => {
    const file = found.ownMethod(name, "instance")?.place?.file;
    return file && !file.gem && !file.isTest && !wrapper.klass.ancestors.includes(found) && !isWrapper(found);
  });
}

/** A method that does nothing is there to switch off the object's own. */
function onlyMasks(method: Method): boolean {
  return codeOf(method)?.statements.every(isBlankValue) ?? false;
}

/** Active Record makes a reader, a writer and a predicate for each column, and no class shows them. */
export function isColumn(name: string, graph: Graph): boolean {
  return columnsOf(graph).has(name.replace(/[?=]$/, ""));
}

const columnsOf = memo((graph: Graph) => {
  const calls = graph.files
    .filter(({ path }) => SCHEMA_FILE.test(path))
    .flatMap((file) => programOf(file).inside("call"));
  const columns = calls.filter(({ name, receiver }) => receiver?.kind === "local" && name !== "index");
  return new Set(columns.map((call) => call.arguments[0]?.literalText));
});
