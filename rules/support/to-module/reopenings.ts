/** The other `class` bodies of a class that becomes a module. Each that is left as it is raises TypeError. */
import type { Declaration, Evidence } from "mixlint/rule";
import { mainDefinition } from "../own-code.js";
import { listOf } from "../ruby-names.js";
import { locationOf } from "../source-text.js";

const MOST_NAMED = 3;

export function reopeningsOf(klass: Declaration): Required<Evidence>[] {
  const main = mainDefinition(klass);
  return klass.definitions
    .filter((definition) => definition.form === "class" && definition !== main && !definition.place.file.gem)
    .map(({ place }) => ({ message: "also opened here", place }));
}

/** A sentence for a summary, with its leading space. */
export function reopeningsNote(klass: Declaration): string {
  const places = reopeningsOf(klass).map(({ place }) => locationOf(place));
  if (places.length === 0) return "";
  const where = places.length > MOST_NAMED ? `in its ${places.length} other bodies` : `at ${listOf(places)}`;
  return ` Change class to module ${where} too.`;
}
