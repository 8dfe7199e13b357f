/** The signs that a project runs with code that we have not read. */
import { basename } from "node:path";
import type { SourceUnit } from "../facts/source-unit.js";
import { rubyLibrary } from "../knowledge/library.js";
import { SCAN_SIZE } from "../project/config/limits.js";
import { tryToBorrow } from "../store/read-file.js";
import type { GemCode } from "./gem-code.js";
import { skimMethods } from "./skim.js";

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

type MethodFinder = (methodName: string, classNames?: readonly string[]) => string | undefined;

/** Finds the first gem that may define a method in a file that is not among `read`. */
export function unreadMethodFinder(gems: readonly GemCode[], read: readonly SourceUnit[]): MethodFinder {
  const readPaths = new Set(read.map(({ gem, path }) => `${gem}/${path}`));
  const known = new Map<string, { gem: string; owner: string | undefined }[]>();
  const definitionsIn = (gem: GemCode, methodName: string): { gem: string; owner: string | undefined }[] =>
    gem
      .filesWithMethod(methodName)
      .filter((path) => !readPaths.has(`${gem.name}/${path}`))
      .flatMap((path) =>
        ownersOf(methodName, tryToBorrow(`${gem.folder}/${path}`, SCAN_SIZE)?.toString("latin1") ?? ""),
      )
      .map((owner) => ({ gem: gem.name, owner }));
  return (methodName, classNames) => {
    const definitions = known.get(methodName) ?? gems.flatMap((gem) => definitionsIn(gem, methodName));
    known.set(methodName, definitions);
    return definitions.find(({ owner }) => !owner || !classNames || classNames.includes(owner))?.gem;
  };
}

/** For each `def` of the name, the short name of the class that it stands in by its indentation, if it is in one. */
function ownersOf(methodName: string, source: string): (string | undefined)[] {
  const lines = source.split("\n").filter((line) => /^\s*[^\s#]/.test(line));
  const indentOf = (line: string): number => line.search(/\S/);
  return lines.flatMap((line, index) => {
    if (!line.includes(methodName) || !skimMethods(line).includes(methodName)) return [];
    const opener = lines.findLast(
      (other, at) => at < index && indentOf(other) < indentOf(line) && !/^\s*(?:private|protected)$/.test(other),
    );
    return [/^\s*class +(?:[\w:]*::)?([A-Z]\w*)/.exec(opener ?? "")?.[1]];
  });
}
