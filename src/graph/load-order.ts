/**
 * The order in which the project is taken to load. It follows `require`, and stands in for an
 * autoloader elsewhere. It depends on paths and contents alone, never on the order of reading.
 */
import { posix } from "node:path";
import { compareText } from "../base/paths.js";
import type { Expression } from "../facts/expression.js";
import { partsOf } from "../facts/guards.js";
import { endsWithKey, featureOf, libraryOf, nameKey, normalized, pathKey } from "../knowledge/conventions.js";
import { rubyLibrary } from "../knowledge/library.js";
import { AUTOLOADING, isNativeFeature, isScript, RAILS_GEMS } from "../knowledge/loading.js";
import { type Chance, Doubt } from "./doubt.js";
import type { Entity, Opening } from "./entity.js";
import type { GraphFile, Site } from "./graph-file.js";

/** No folder on any machine: paths that code computes from `__dir__` start here. */
const ROOT = "/(project)";
// Matching takes time that grows by a power for each.
const MAX_STARS = 4;
/** An entry that requires fewer files, such as only its version, is not what people load. */
const MIN_REQUIRES = 3;

export class LoadOrder {
  readonly root: string = ROOT;
  /** Gems, then the project. Within each, libraries' entry files lead, then files that nothing requires. */
  readonly roots: GraphFile[] = [];
  /** Scripts, then tests. They load last, so that what they require is not taken for a part of the program. */
  readonly extras: GraphFile[] = [];
  readonly loaded = new Set<GraphFile>();
  /** The file that `autoload` names for each. */
  readonly autoloads = new Map<Entity, GraphFile>();
  /** The libraries that require an extension in C or the like. */
  readonly nativeLibraries = new Set<string>();
  /** That of the file which is being loaded because nothing else has loaded it. */
  rootDoubt: Doubt | undefined;
  /** The files below the entry of one of the project's libraries. */
  private readonly parts: GraphFile[] = [];
  /** The libraries that load files in ways that we cannot follow. */
  private readonly loadingUnseen = new Set<string | undefined>();
  /** How many times each library's files are named by a `require` or an `autoload`. */
  private readonly requiring = new Map<string | undefined, number>();
  private readonly autoloadedFiles = new Set<GraphFile>();
  private readonly isApplication: boolean;
  private readonly byPath = new Map<string, GraphFile>();
  private readonly byFeature = new Map<string, GraphFile>();
  private readonly required = new Map<GraphFile, GraphFile[]>();
  private readonly promised = new Set<GraphFile>();
  private readonly homes = new Map<Entity, Opening | undefined>();
  private readonly pathKeys = new Map<GraphFile, string>();
  private readonly locked: ReadonlySet<string>;

  constructor(all: readonly GraphFile[], lockedGems: readonly string[]) {
    const files = all.filter(({ kind }) => kind === "ruby");
    this.isApplication = files.some(({ path, gem }) => !gem && path === AUTOLOADING.application);
    const isRails = lockedGems.includes("railties");
    this.locked = new Set([
      ...lockedGems.flatMap((gem) => [gem, gem.replace(/-.*/, "")]).map(normalized),
      ...(isRails ? RAILS_GEMS : []),
    ]);
    const entryDepths = new Map<string | undefined, number>();
    for (const file of files) {
      this.byPath.set(this.pathOf(file), file);
      const feature = file.isTest ? undefined : featureOf(file.path);
      if (!feature) continue;
      if (!this.byFeature.has(feature)) this.byFeature.set(feature, file);
      const library = file.gem ? undefined : libraryOf(file.path);
      entryDepths.set(library, Math.min(depthOf(file), entryDepths.get(library) ?? Infinity));
    }
    for (const file of this.sorted(files)) {
      const library = file.gem ? undefined : libraryOf(file.path);
      if (file.isTest || (!file.gem && !library && isScript(file.path))) this.extras.push(file);
      else if (library && depthOf(file) > (entryDepths.get(library) ?? Infinity)) this.parts.push(file);
      else this.roots.push(file);
    }
  }

  private sorted(files: readonly GraphFile[]): GraphFile[] {
    const isRequired = new Set<GraphFile>();
    for (const file of files) {
      const targets = featuresIn(file.outline.scopes[0]?.steps ?? []).flatMap(
        ([feature, isRelative]) => this.fileFor(feature, file, isRelative) ?? [],
      );
      this.required.set(file, targets);
      if (!file.isTest) for (const target of targets) isRequired.add(target);
    }
    const libraries = new Set(
      [...this.byFeature.keys()].filter((key) => key.includes("/")).map((key) => key.split("/")[0]),
    );
    const rankOf = (file: GraphFile): number => {
      const group = file.gem ? 0 : 2000 + Number(file.isTest) * 2000;
      if (libraries.has(featureOf(file.path))) return group;
      return group + (isRequired.has(file) ? 1000 : 0) + depthOf(file);
    };
    return files
      .map((file) => ({ file, rank: rankOf(file) }))
      .sort((a, b) => a.rank - b.rank || compareText(a.file.path, b.file.path))
      .map(({ file }) => file);
  }

  /**
   * Ask once the roots have loaded. Where a library requires its parts one by one, those that it leaves out are
   * optional. Where it has an autoloader, they load at some time. Where it requires none, nothing can be told.
   */
  libraryParts(): [GraphFile, Doubt | undefined][] {
    return this.parts.map((file) => {
      const library = libraryOf(file.path);
      const requires = this.requiring.get(library) ?? 0;
      if (this.loadingUnseen.has(library)) return [file, new Doubt(undefined, false)];
      return [file, requires > 0 ? new Doubt(undefined, requires >= MIN_REQUIRES && !this.isApplication) : undefined];
    });
  }

  /**
   * Whether what `from` refers to in a file is not there yet, in a library that requires its files one by one.
   * `isUnmade` tells that, if the file is loading, it has not got that far.
   */
  comesAfter(file: GraphFile, from: GraphFile, isUnmade = false): boolean {
    if ((this.loaded.has(file) && !isUnmade) || this.autoloadedFiles.has(file) || file.gem || this.isApplication)
      return false;
    const library = libraryOf(file.path);
    return (
      library !== undefined &&
      library === libraryOf(from.path) &&
      this.requiring.has(library) &&
      !this.loadingUnseen.has(library)
    );
  }

  /** Notes that a `require` or an `autoload` names the file. */
  noteLoad(file: GraphFile, isAutoload: boolean): void {
    const library = file.gem ? undefined : libraryOf(file.path);
    if (isAutoload) this.autoloadedFiles.add(file);
    if (library) this.requiring.set(library, (this.requiring.get(library) ?? 0) + 1);
  }

  /** A `require` that reaches no file of the graph. `feature` is undefined if it is computed. */
  noteUnseenLoad({ path, gem }: GraphFile, feature: string | undefined): void {
    const library = gem ? undefined : libraryOf(path);
    if (!library) return;
    if (feature === undefined || feature === AUTOLOADING.feature) this.loadingUnseen.add(library);
    else if (isNativeFeature(feature, library)) this.nativeLibraries.add(library);
  }

  pathOf({ gem, path }: GraphFile): string {
    return gem ? `/(${gem})/${path}` : `${ROOT}/${path}`;
  }

  /** The file in the graph that `require` or `require_relative` loads. */
  fileFor(written: string, from: GraphFile, isRelative: boolean): GraphFile | undefined {
    const feature = written.endsWith(".rb") ? written.slice(0, -3) : written;
    const found = isRelative ? undefined : this.byFeature.get(feature);
    if (found) return found;
    const own = this.pathOf(from);
    const at = (folder: string): GraphFile | undefined =>
      this.byPath.get(`${resolve(folder, feature)}.rb`) ?? this.byPath.get(resolve(folder, written));
    if (isRelative) return at(posix.dirname(own));
    // A gem may put a folder below `lib` on the load path.
    return at(own.slice(0, own.indexOf(")") + 1)) ?? (feature.includes("/") ? at(libraryOf(own) ?? ROOT) : undefined);
  }

  /** In order of path, as `Dir.glob` gives them. Undefined for a glob that may match more than Ruby files. */
  matching(glob: string): GraphFile[] | undefined {
    if (!/\.(?:rb|rake)$/.test(glob) || /[?[{]/.test(glob) || glob.split("*").length > MAX_STARS + 1) return undefined;
    const wildcards: Record<string, string> = { "**/": "(?:.*/)?", "*": "[^/]*" };
    const pattern = new RegExp(`^${glob.replace(/\*\*\/|[^\w/]/g, (token) => wildcards[token] ?? `\\${token}`)}$`);
    const [folder = ""] = glob.split("*");
    const paths = [...this.byPath.keys()].filter((path) => path.startsWith(folder) && pattern.test(path));
    return paths.flatMap((path) => this.byPath.get(path) ?? []);
  }

  /** Whether a locked gem has this name for its namespace or its folder. */
  isLocked(name: string): boolean {
    return this.locked.has(normalized(name));
  }

  /** How likely the `require`s among these steps are to find what they ask for. */
  chanceOfLoading(steps: readonly Expression[], from: GraphFile): Chance {
    const unseen = featuresIn(steps).filter(
      ([feature, isRelative]) => !this.fileFor(feature, from, isRelative) && !(feature in rubyLibrary().features),
    );
    if (unseen.length === 0) return "sure";
    const mayLoad = ([feature]: [string, boolean]): boolean =>
      this.isLocked(feature.replace(/\/.*/, "")) || isNativeFeature(feature, libraryOf(from.path) ?? "");
    return unseen.every(mayLoad) ? "maybe" : "unlikely";
  }

  /** Notes that loading this file will, in its own time, load all that it requires. */
  promise(file: GraphFile): void {
    const pending = [file];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (this.promised.has(next)) continue;
      this.promised.add(next);
      for (const target of this.required.get(next) ?? []) pending.push(target);
    }
  }

  /** The file to load before this body runs, if the body is only a reopening and nothing will require that file. */
  fileBefore(entity: Entity, site: Site): GraphFile | undefined {
    const autoloaded = this.autoloads.get(entity);
    if (autoloaded) return autoloaded;
    const home = this.homeOf(entity);
    if (!home || this.promised.has(home.site.file)) return undefined;
    const opening = entity.openings.find((each) => each.site === site);
    // Having content, the lowest bit, breaks ties. It is no evidence of coming first.
    const evidenceFor = (each: Opening): number => this.homeScore(each, keysOf(entity)) >> 1;
    return opening && evidenceFor(home) > evidenceFor(opening) ? home.site.file : undefined;
  }

  /** The body that most likely comes first, where others only reopen it. */
  homeOf(entity: Entity): Opening | undefined {
    if (entity.openings.length < 2) return entity.openings[0];
    if (!this.homes.has(entity)) {
      const keys = keysOf(entity);
      const scored = entity.openings.map((opening) => ({ opening, score: this.homeScore(opening, keys) }));
      this.homes.set(entity, scored.reduce((best, each) => (each.score > best.score ? each : best)).opening);
    }
    return this.homes.get(entity);
  }

  private homeScore({ site, outer, superclass, hasContent }: Opening, [full = "", short = ""]: string[]): number {
    const { file } = site;
    const path = this.pathKeys.get(file) ?? pathKey(file.path);
    this.pathKeys.set(file, path);
    const signs = [
      file.gem,
      !file.isTest,
      superclass || site === outer,
      endsWithKey(path, full),
      endsWithKey(path, short),
      hasContent,
    ];
    return signs.reduce<number>((score, sign) => score * 2 + (sign ? 1 : 0), 0);
  }
}

/** Nearly every path is plain, and `posix.resolve` is slow. */
function resolve(folder: string, path: string): string {
  const joined = folder.endsWith("/") ? folder + path : `${folder}/${path}`;
  return /^[^/]|\/[./]|\/$/.test(joined) || path.startsWith("/") ? posix.resolve(folder, path) : joined;
}

function keysOf({ name, shortName }: Entity): string[] {
  return [nameKey(name), nameKey(shortName)];
}

function depthOf({ path }: GraphFile): number {
  return path.split("/").length;
}

/** What the `require`s among these steps name in plain text, and whether each is relative. */
function featuresIn(steps: readonly Expression[]): [string, boolean][] {
  const features: [string, boolean][] = [];
  for (const step of steps) {
    for (const part of step.op === "if" || step.op === "attempt" || (step.op === "call" && step.block?.patches)
      ? partsOf(step)
      : [step]) {
      const first =
        part.op === "call" && (part.name.startsWith("require") || part.name === "load")
          ? part.arguments?.[0]
          : undefined;
      if (part.op === "call" && first?.op === "string") features.push([first.name, part.name === "require_relative"]);
    }
  }
  return features;
}
