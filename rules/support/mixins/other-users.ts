/** Code outside two mix-ins that uses a name which they both claim. */
import type { Declaration, Graph, Place, Side } from "mixlint/rule";
import { counts } from "../own-code.js";
import { mentionsIn } from "../ruby-names.js";
import { contains, underscore } from "../source-text.js";
import type { Collision } from "./collisions.js";

/** A controller or a mailer hands its instance variables to the templates in its folder. */
export function usesInViews(graph: Graph, host: Declaration, name: string): Place[] {
  if (!name.startsWith("@") || !/(?:Controller|Mailer)$/.test(host.name)) return [];
  const folder = `/views/${underscore(host.name.replace(/Controller$/, "")).replaceAll("::", "/")}/`;
  return graph.files.filter(({ path }) => `/${path}`.includes(folder)).flatMap((file) => mentionsIn(file, name));
}

/** The first mention in each body or view that shares the host's self. A rename has to reach these too. */
export function usesOutside(graph: Graph, host: Declaration, side: Side, collision: Collision): Place[] {
  const [{ name }] = collision;
  const modules = collision.map(({ module }) => module);
  const isInModules = (place: Place): boolean =>
    modules.some(({ definitions }) => definitions.some(({ whole }) => isWithin(whole, place)));

  const inBodies = [...host.lookupLine(side).map(({ declaration }) => declaration), ...host.subclasses]
    .flatMap(({ definitions }) => definitions)
    .filter(({ place }) => place.file.gem === undefined && counts(host, place))
    .flatMap(({ whole }) => mentionsIn(whole.file, name).filter((place) => isWithin(whole, place)))
    .filter((place) => !isInModules(place));
  const all = [...inBodies, ...(side === "instance" ? usesInViews(graph, host, name) : [])];
  return all.filter((place, index) => all.findIndex(({ file }) => file === place.file) === index);
}

function isWithin(outer: Place, inner: Place): boolean {
  return outer.file === inner.file && contains(outer, inner);
}
