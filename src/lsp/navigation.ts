/** Where a `super` or a saved name leads, and the hierarchy of classes and mix-ins. */
import { type Location, SymbolKind, type TypeHierarchyItem } from "vscode-languageserver";
import { messageOf } from "../analysis/callers.js";
import { type Code, codeAt } from "../analysis/code.js";
import { linesBehind } from "../analysis/forwarding/behind.js";
import { relaysOf } from "../analysis/forwarding/relays.js";
import { declarationOf, methodAround, receiverOf } from "../analysis/meaning.js";
import { behindAliases } from "../analysis/methods.js";
import { mainDefinition } from "../analysis/own-code.js";
import { contains } from "../base/span.js";
import type { Declaration, Method, Place } from "../graph/model.js";
import type { View } from "./view.js";

/** One for each host on which it differs. Other names are left to a general Ruby server. */
export function methodsReachedFrom(place: Place, view: View): Method[] {
  // The cursor may stand just after the word.
  const before = { ...place, start: Math.max(place.start - 1, 0), end: place.start };
  const found = [place, before].map((each) => reachedBy(codeAt(each), each, view)).find(({ length }) => length > 0);
  return [...new Set(found?.map(behindAliases))];
}

export function locationsOf(methods: readonly Method[], view: View): Location[] {
  return [...new Set(methods.flatMap(({ place }) => place ?? []))].map((place) => view.locationOf(place));
}

function reachedBy(code: Code, place: Place, { graph }: View): Method[] {
  if (!contains(code.nameSpan ?? code, place)) return [];
  const method = methodAround(code, graph);
  if (code.kind === "super") return method ? superTargets(method) : [];

  const saved = method && relaysOf(method).find(({ via, call }) => via === "saved" && namesTarget(call, code));
  if (saved?.via === "saved") return saved.original ? [saved.original] : [];

  const call = code.kind === "symbol" ? code.parent : code;
  const receiver = call?.kind === "call" || call?.kind === "alias" ? receiverOf(call, graph) : undefined;
  if (!call || !receiver) return [];
  const aliasHere = receiver.declaration.methodHistory.find(
    ({ statement }) => statement?.file === call.file && statement.start === call.start,
  );
  const alias = aliasHere ?? receiver.declaration.findMethods(messageOf(call).name ?? "", receiver.side)[0];
  return alias?.how === "alias" && alias.original ? [alias.original] : [];
}

/** A method that an alias chain has replaced is in no line, but its `super` still starts from its owner. */
function superTargets(method: Method): Method[] {
  const standing = method.owner.ownMethod(method.name, method.side) ?? method;
  return linesBehind(standing).flatMap(({ methods }) => methods.slice(0, 1));
}

/** The saved name itself, or the variable in `old.bind(self).call`. */
function namesTarget(call: Code | undefined, code: Code): boolean {
  return call !== undefined && (call === code || namesTarget(call.receiver, code));
}

export function declarationAt(place: Place, { graph }: View): Declaration | undefined {
  const code = codeAt(place);
  return declarationOf(code.child("name") ?? code, graph);
}

export function supertypesOf({ mixins, superclass }: Declaration): [Declaration, string][] {
  const mixed = mixins.map(({ module, kind }): [Declaration, string] => [module, `${kind.replace(/e$/, "")}ed`]);
  return superclass ? [...mixed, [superclass, "superclass"]] : mixed;
}

export function subtypesOf({ subclasses, mixedInto }: Declaration): [Declaration, string][] {
  return [
    ...subclasses.map((subclass): [Declaration, string] => [subclass, "subclass"]),
    ...mixedInto.map(({ host, kind }): [Declaration, string] => [host, `${kind}s it`]),
  ];
}

/** Ruby's own classes have no source to open, so they have no item. `project` is a URI that leads back to this one. */
export function hierarchyItems(related: [Declaration, string][], view: View, project: string): TypeHierarchyItem[] {
  return [...new Map(related)].flatMap(([declaration, detail]) => {
    const { name, kind, definitions, origin } = declaration;
    const definition = (origin === "project" && mainDefinition(declaration)) || definitions[0];
    if (!definition) return [];
    const { place, whole } = definition;
    return {
      name,
      detail,
      kind: kind === "class" ? SymbolKind.Class : SymbolKind.Module,
      ...view.locationOf(contains(whole, place) ? whole : place),
      selectionRange: view.rangeOf(place),
      data: { project },
    };
  });
}
