/** The classes that a wrapper's target is known or likely to have. */
import type { Declaration, Graph, Place } from "mixlint/rule";
import { mainDefinition } from "../own-code.js";
import { camelize, contains } from "../source-text.js";
import { forwardingOf } from "./forwarding.js";
import { madeTarget, namesakeOf, type Wrapper, wrappingsOf } from "./wrappings.js";

/** From the wrapper's name, from what makes the object, and from what the object is called. */
export function targetClassesOf(wrapper: Wrapper, graph: Graph): Declaration[] {
  const { klass, names, handed } = wrapper;
  const wrappings = wrappingsOf(wrapper);
  const objects = [...wrappings.flatMap(({ object, source }) => [object, source]), madeTarget(wrapper)];
  const paths = [...objects, handed?.name, ...names].flatMap((code) =>
    code ? pathsIn(innermost(code, klass, graph)) : [],
  );
  const candidates = [
    namesakeOf(wrapper, graph),
    ...[...paths, ...pathsInName(klass)].flatMap((path) => [
      graph.resolve(path, mainDefinition(klass)),
      graph.find(path),
    ]),
    ...wrappings.flatMap(({ kind, place }) => (kind === "self" ? classesAround(place, graph) : [])),
  ];
  return [...new Set(candidates)].filter(
    (found): found is Declaration => found?.origin === "project" && !forwardingOf(found),
  );
}

/** The object inside other decorators: `Tea.new` in `Milk.new(Tea.new)`. */
export function innermost(code: string, klass: Declaration, graph: Graph): string {
  const [, path, inner] = /^([A-Z][\w:]*)\.new\(\s*(.+?)\s*\)$/s.exec(code) ?? [];
  const outer = path ? graph.resolve(path, mainDefinition(klass)) : undefined;
  return inner && outer && forwardingOf(outer) ? innermost(inner, klass, graph) : code;
}

/** `Post.find(id)`, `@post`, `current_post` and `blog.posts.first` all point to `Post`. */
function pathsIn(code: string): string[] {
  const maker = makerOf(code);
  if (maker) return [maker];
  const words = /^[@\w.]+/.exec(code)?.[0].replace(/\.(?:first|last|find\w*|new|build|create|reload)$/, "") ?? "";
  const word = words.split(".").at(-1) ?? "";
  return tailsOf(camelize(word)).flatMap((name) => [name, name.replace(/ies$/, "y").replace(/s$/, "")]);
}

/** `Post::Teaser` and `AdminPostPresenter` may wrap a `Post`. */
function pathsInName({ shortName, namespace }: Declaration): string[] {
  const stem = shortName.replace(/[A-Z][a-z]+$/, "");
  return [...tailsOf(stem), ...tailsOf(shortName), ...(namespace?.kind === "class" ? [namespace.name] : [])];
}

function tailsOf(name: string): string[] {
  return [...name.matchAll(/[A-Z]/g)].map(({ index }) => name.slice(index));
}

/** The constant in `Post.find(id)`. */
export function makerOf(code: string): string | undefined {
  return /^(?:::)?([A-Z][\w:]*)\./.exec(code)?.[1];
}

function classesAround(place: Place, graph: Graph): Declaration[] {
  return graph
    .touchedBy([place.file])
    .filter(({ definitions }) => definitions.some(({ whole }) => whole.file === place.file && contains(whole, place)))
    .flatMap((owner) => [owner, ...owner.mixedInto.map(({ host }) => host)]);
}
