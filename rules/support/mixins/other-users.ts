/** Code outside two mix-ins that uses a name which they both claim. */
import type { Declaration, Graph, Place, Side, SourceFile } from "mixlint/rule";
import { counts } from "../own-code.js";
import { oncePerGraph } from "../per-graph.js";
import { mentionsIn } from "../ruby-names.js";
import { contains, textAfter, textBefore, textOf, underscore } from "../source-text.js";
import type { Collision } from "./collisions.js";

const ON_OTHER_OBJECT = /(?<!\bself&?|\.)\.\s*$/;
const DEFINED = /\bdef\s+$/;
const WRITTEN = /^\s*(?:\|\||&&|[-+*|&])?=(?![=~>])/;
const HELPER_METHOD = /\bhelper_method[( ]\s*(?:[:"']\w+[?!]?["']?[,\s]*)*[:"']$/;

/** A controller or a mailer hands its instance variables to the templates in its folder. */
export function usesInViews(graph: Graph, host: Declaration, name: string): Place[] {
  if (!name.startsWith("@") || !rendersViews(host)) return [];
  const folder = `/views/${underscore(host.name.replace(/Controller$/, "")).replaceAll("::", "/")}/`;
  return viewCodeOf(graph)
    .filter(({ path }) => `/${path}`.includes(folder))
    .flatMap((file) => usesIn(file, name));
}

/** Mentions in the bodies that share a self with one of the modules, and in the templates and helpers that see the name. */
export function usesOutside(graph: Graph, host: Declaration, side: Side, collision: Collision): Place[] {
  const [{ name }] = collision;
  const modules = collision.map(({ module }) => module);
  const inBodies = [...sharersOfSelf(host, side, modules)].flatMap((sharer) => usesWithin(sharer, name));
  const isShown = name.startsWith("@") ? rendersViews(host) : [...inBodies, ...usesOf(modules, name)].some(isExport);
  const inViews =
    side === "instance" && (isShown || [host, ...modules].some((each) => each.name.endsWith("Helper")))
      ? viewCodeOf(graph).flatMap((file) => usesIn(file, name))
      : [];
  const bodies = modules.flatMap(({ definitions }) => definitions);
  return [...inBodies, ...inViews].filter(
    (place) => counts(host, place) && !bodies.some(({ whole }) => isWithin(whole, place)),
  );
}

/** Calls on self, symbols and variables in the project's bodies of a class or module. */
export function usesWithin({ definitions }: Declaration, name: string): Place[] {
  return definitions
    .filter(({ place }) => place.file.gem === undefined)
    .flatMap(({ whole }) => usesIn(whole.file, name).filter((place) => isWithin(whole, place)));
}

export function isRead({ file, end }: Place): boolean {
  return !WRITTEN.test(textAfter(file, end));
}

/** An argument of `helper_method`, which hands the name to templates. */
export function isExport({ file, start }: Place): boolean {
  return HELPER_METHOD.test(file.text.slice(Math.max(0, start - 400), start));
}

function usesOf(modules: readonly Declaration[], name: string): Place[] {
  return modules.flatMap((module) => usesWithin(module, name));
}

/** Leaves out a definition, a call on another object and a hash key. */
function usesIn(file: SourceFile, name: string): Place[] {
  return mentionsIn(file, name).filter((place) => {
    if (textOf(place).startsWith("@")) return true;
    const before = textBefore(place);
    if (/\b(?:helpers|controller)\.$/.test(before)) return true;
    return !ON_OTHER_OBJECT.test(before) && !DEFINED.test(before) && !/^: +[^\s,)]/.test(textAfter(file, place.end));
  });
}

/** A rename changes a module for its other hosts too, and for all that descends from them. */
function sharersOfSelf(host: Declaration, side: Side, modules: readonly Declaration[]): Set<Declaration> {
  const heirs = new Set([host, ...modules]);
  for (const { subclasses, mixedInto } of heirs) {
    for (const heir of [...subclasses, ...mixedInto.map((mixin) => mixin.host)]) {
      if (heir.origin === "project") heirs.add(heir);
    }
  }
  return new Set([...heirs].flatMap((heir) => heir.lookupLine(side).map(({ declaration }) => declaration)));
}

function rendersViews({ ancestors }: Declaration): boolean {
  return ancestors.some(({ name }) => /(?:Controller|Mailer)(?:::Base)?$/.test(name));
}

const viewCodeOf = oncePerGraph(({ files }) => files.filter(isViewCode));

function isViewCode({ kind, path }: SourceFile): boolean {
  return kind === "template" || /(?:^|\/)app\/(?:views|helpers|components)\//.test(path);
}

function isWithin(outer: Place, inner: Place): boolean {
  return outer.file === inner.file && contains(outer, inner);
}
