/** The signs that a project runs with code whose source we lack. */
import { basename } from "node:path";
import type { SourceUnit } from "../facts/source-unit.js";
import { rubyLibrary } from "../knowledge/library.js";
import type { GemCode } from "./gem-code.js";

const MANIFEST = /^(?:Gemfile|gems\.rb|[^/]+\.gemspec)$/;
const DEPENDENCY = /^[ \t]*(?:gem[( ]|\w+\.add_(?:runtime_)?dependency\b)/m;

export function declaresGems(units: readonly SourceUnit[]): boolean {
  return units.some((unit) => MANIFEST.test(unit.path) && DEPENDENCY.test(unit.text));
}

/** Whether code outside the tests requires what is not the project's, the standard library's or an installed gem's. */
export function requiresUnseenCode(units: readonly SourceUnit[], gems: readonly GemCode[]): boolean {
  const { features } = rubyLibrary();
  const ownNames = new Set(units.map(({ path }) => basename(path, ".rb")));
  const libraries = new Set(gems.flatMap(({ entries }) => entries.map((entry) => basename(entry, ".rb"))));
  const isSeen = (feature: string): boolean => {
    const [library = ""] = feature.split("/");
    return (
      feature in features || library in features || libraries.has(library) || ownNames.has(basename(feature, ".rb"))
    );
  };
  return units.some(({ isTest, facts }) => !isTest && !facts.outline.requires.every(isSeen));
}
