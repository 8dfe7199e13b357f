/** Children of Array, Hash, String and Set. */
import type { Declaration, Definition, Evidence, Graph, Use } from "../../graph/model.js";
import {
  COLLECTIONS,
  COMPARISONS,
  type Collection,
  EXACT_CLASS_TESTS,
  nameInHeader,
} from "../../knowledge/collections.js";
import { mentionsOf } from "../callers.js";
import { codeAt } from "../code.js";
import { destinationOf } from "../flow.js";
import { declarationOf } from "../meaning.js";
import { counts, ownDefinitions, ownUses } from "../own-code.js";
import type { Settings } from "../settings.js";
import { whyClassBound } from "./class-bound.js";
import { writtenMethodsOf } from "./origins.js";

export interface CollectionChild {
  readonly klass: Declaration;
  /** The body that names the parent. */
  readonly definition: Definition;
  readonly parent: string;
  readonly collection: Collection;
}

/** Each definition is asked, since scripts that are never loaded together may give one name different parents. */
export function asCollectionChild(klass: Declaration, graph: Graph): CollectionChild | undefined {
  const children = ownDefinitions(klass).filter(({ superclass }) => superclass);
  for (const definition of children) {
    const written = children.length > 1 && codeAt({ ...definition.place, ...definition.superclass });
    const parent = written ? declarationOf(written, graph) : klass.superclass;
    const collection = parent?.origin === "project" ? undefined : COLLECTIONS.get(parent?.name ?? "");
    if (parent && collection) return { klass, definition, parent: parent.name, collection };
  }
  return undefined;
}

/** An extended collection has the plain one's class, and so have its copies. */
export function whyKnownByClass(
  { klass, collection }: CollectionChild,
  graph: Graph,
  settings: Settings,
): Evidence | undefined {
  const bound = whyClassBound(klass, settings);
  if (bound) return bound;
  const test = ownUses(klass).find(testsExactClass);
  if (test) return { message: "objects are tested for this very class", place: test.place };

  const copying = [...collection.keeping, ...collection.converting].map(nameInHeader);
  const copier = writtenMethodsOf(klass).find(
    ({ owner, name, body }) => owner !== klass && copying.includes(name) && body?.supers[0],
  );
  if (copier) return { message: `${copier.symbol} relies on a copy of the same class`, place: copier.place };

  // A visitor finds its method by the name of the object's class.
  const visit = `visit_${klass.name.replaceAll("::", "_")}`;
  const place =
    graph.declarations.map((visitor) => visitor.ownMethod(visit, "instance")?.place).find(Boolean) ??
    mentionsOf(graph, visit)[0];
  return place && counts(klass, place) ? { message: `a visitor has ${visit} for it`, place } : undefined;
}

export function testsExactClass({ kind, through, place }: Use): boolean {
  if (through !== "constant" || kind === "new" || kind === "subclassed") return false;
  const { by } = destinationOf(codeAt(place));
  const comparesClass = COMPARISONS.has(by.name ?? "") && by.children.some(({ name }) => name === "class");
  return comparesClass || EXACT_CLASS_TESTS.has(by.name ?? "");
}
