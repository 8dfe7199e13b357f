/** The code that uses a name which two mix-ins both claim. */
import type { Declaration, Graph, Place, Side, SourceFile } from "mixlint/rule";
import { counts } from "../own-code.js";
import { oncePerGraph } from "../per-graph.js";
import { filesContaining, mentionsIn } from "../ruby-names.js";
import { contains, textAfter, textBefore, textOf } from "../source-text.js";
import { type Collision, instanceMethodsOf } from "./collisions.js";

const ON_OTHER_OBJECT = /(?<!\bself&?|\.)\.\s*$/;
const DEFINED = /\bdef\s+$/;
const VISIBILITY = /^\s*(?:private|protected|public)\b[\s(:\w?!=,]*$/;
const BY_SYMBOL = /\b(?:send|__send__|method)[( ]:$/;
const REFLECTION = /(?<!\bself)\.(?:send|__send__|instance_variable_\w+\??)[( ]["':]$/;
const HELPER_METHOD = /\bhelper_method[( ]\s*(?:[:"']\w+[?!]?["']?[,\s]*)*[:"']$/;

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

/** Where a module calls its own method or names it for a callback, outside that method. */
export function ownUsesOf(module: Declaration, name: string): Place[] {
  const methods = instanceMethodsOf(module);
  return usesWithin(module, name).filter((use) => {
    const before = textBefore(use);
    const method = methods.find(({ statement }) => isWithin(statement, use));
    if (!method) return !VISIBILITY.test(before) && !isExport(use);
    const isCall = method.body?.calls.some((call) => (call.nameStart ?? call.start) === use.start);
    return method.name !== name && (isCall || BY_SYMBOL.test(before));
  });
}

/** As `record.send(:name)`. The receiver may be anything, so it may be the host. */
export function usesByReflection(graph: Graph, host: Declaration, name: string): Place[] {
  return filesContaining(graph, name)
    .flatMap((file) => mentionsIn(file, name))
    .filter((place) => counts(host, place) && REFLECTION.test(textBefore(place)));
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
export function sharersOfSelf(host: Declaration, side: Side, modules: readonly Declaration[]): Set<Declaration> {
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

export function isWithin(outer: Place, inner: Place): boolean {
  return outer.file === inner.file && contains(outer, inner);
}
