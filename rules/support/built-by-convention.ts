/** Gems that find a class by its name and call `new` on it, with no mention of it in sight. */
import type { Declaration, Evidence, Graph } from "mixlint/rule";
import { asksForGem } from "./gemfile.js";
import { filesContaining } from "./ruby-names.js";
import { firstMatchIn, underscore } from "./source-text.js";

export const CONVENTION_DOC =
  "A class that a gem builds by name: a Pundit policy, or one whose key is asked of a Hanami or dry-system container (`allowEscaping`).";

const CONTAINERS = ["hanami", "dry-system", "dry-rails"];

export function isBuiltByConvention(klass: Declaration, graph: Graph): Evidence | undefined {
  return isPunditPolicy(klass, graph) ?? isInContainer(klass, graph);
}

function isPunditPolicy({ name, definitions }: Declaration, graph: Graph): Evidence | undefined {
  if (!/Policy(?:::Scope)?$/.test(name) || !asksForGem(graph, "pundit")) return undefined;
  return { message: "Pundit builds a policy by its name", place: definitions[0]?.place };
}

function isInContainer({ shortName, isAnonymous }: Declaration, graph: Graph): Evidence | undefined {
  if (isAnonymous || !CONTAINERS.some((gem) => asksForGem(graph, gem))) return undefined;
  const name = underscore(shortName);
  const key = new RegExp(String.raw`["'](?:\w+\.)*${name}["']`);
  for (const file of filesContaining(graph, name)) {
    const place = !file.isTest && firstMatchIn(file, key);
    if (place) return { message: "a container builds it for this key", place };
  }
  return undefined;
}
