/** What a picture of the graph shows, whatever language draws it. */
import type { Declaration, Mixin } from "../graph/model.js";
import { inlineText } from "../report/escape.js";

export type Relation = "inherits" | "includes" | "prepends" | "extends" | "singleton prepends";

export interface Edge {
  readonly from: Declaration;
  readonly to: Declaration;
  readonly relation: Relation;
}

export interface Diagram {
  readonly nodes: readonly Declaration[];
  readonly edges: readonly Edge[];
  readonly focus?: Declaration;
}

export const STYLES = {
  class: { fill: "#dbeafe", stroke: "#1d4ed8" },
  module: { fill: "#dcfce7", stroke: "#15803d" },
  foreign: { fill: "#f3f4f6", stroke: "#6b7280" },
} as const;

const MAX_ANONYMOUS_LABEL = 40;

/** These declarations with their parents and mix-ins. A module that is only a namespace is left out. */
export function drawProject(declarations: readonly Declaration[]): Diagram {
  const edges = declarations.flatMap((each) => edgesFrom(each));
  const standalone = declarations.filter(
    (each) =>
      (each.origin === "project" && each.kind === "class") ||
      each.methodHistory.some(({ place }) => place && !place.file.gem),
  );
  return { nodes: [...new Set([...standalone, ...edges.flatMap(({ from, to }) => [from, to])])], edges };
}

/** Everything above `focus` as far as the project's code goes, and its direct children and hosts. */
export function drawAround(focus: Declaration): Diagram {
  const above = new Set([focus]);
  const edges: Edge[] = [];
  for (const declaration of above) {
    for (const edge of edgesFrom(declaration, declaration === focus && focus.origin !== "project")) {
      edges.push(edge);
      above.add(edge.to);
    }
  }
  const users = new Set([...focus.subclasses, ...focus.mixedInto.map((mixin) => mixin.host)]);
  const below = [...users]
    .filter((user) => !above.has(user) && (user.origin === "project" || focus.origin === "project"))
    .flatMap((user) => edgesFrom(user))
    .filter((edge) => edge.to === focus);
  return { nodes: [...new Set([...above, ...below.map((edge) => edge.from)])], edges: [...edges, ...below], focus };
}

export function styleOf({ origin, kind }: Declaration): keyof typeof STYLES {
  if (origin !== "project") return "foreign";
  return kind === "module" ? "module" : "class";
}

/** Its name and, for someone else's, a second line that says whose. */
export function labelOf({ name, isAnonymous, origin, gem }: Declaration): string[] {
  const characters = [...name.replace(/\s+/g, " ")];
  const isCut = isAnonymous && characters.length > MAX_ANONYMOUS_LABEL;
  const title = isCut ? `${characters.slice(0, MAX_ANONYMOUS_LABEL).join("")}…` : characters.join("");
  return (origin === "project" ? [title] : [title, `(${gem ?? origin})`]).map(inlineText);
}

/** Short ids, so that users' names stand only in labels. */
export function nodeIds({ nodes }: Diagram): Map<Declaration, string> {
  return new Map(nodes.map((node, index) => [node, `n${index}`]));
}

/** What the project's code makes. ActiveRecord::Base alone has over a hundred mix-ins, which would bury that. */
function edgesFrom(from: Declaration, withGems = false): Edge[] {
  const superclass = withGems || from.origin === "project" ? from.superclass : undefined;
  const edges: Edge[] =
    superclass && superclass.name !== "Object" ? [{ from, to: superclass, relation: "inherits" }] : [];
  for (const mixin of from.mixins) {
    const edge = { from, to: mixin.module, relation: relationOf(mixin) };
    const isRepeat = edges.some(({ to, relation }) => to === edge.to && relation === edge.relation);
    if (!mixin.isDeferred && !isRepeat && (withGems || !mixin.place.file.gem)) edges.push(edge);
  }
  return edges;
}

function relationOf({ kind, side }: Mixin): Relation {
  if (kind === "prepend") return side === "singleton" ? "singleton prepends" : "prepends";
  return side === "singleton" ? "extends" : "includes";
}
