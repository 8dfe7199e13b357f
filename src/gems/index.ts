/** Reads as much of the locked gems' source as the project refers to, without running Ruby. */
import { basename, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { compareText, isWithin, relativePath } from "../base/paths.js";
import type { SourceUnit } from "../facts/source-unit.js";
import { isApplicationsName, pathKey } from "../knowledge/conventions.js";
import { rubyLibrary } from "../knowledge/library.js";
import { type Machine, thisMachine } from "../project/gems/gem-homes.js";
import { type InstalledGem, locateGems } from "../project/gems/locate.js";
import { type LockedGem, readLockfile } from "../project/gems/lockfile.js";
import type { FactStore } from "../store/fact-store.js";
import { Catalog, namespacesOf, topKey } from "./catalog.js";
import { GemCode, type GemFile } from "./gem-code.js";
import { GemReader, type Reading } from "./gem-reader.js";
import { coreExtensionFiles, filesForGemFile, filesForProject } from "./select.js";

export interface GemRequest {
  readonly root: string;
  readonly projectUnits: readonly SourceUnit[];
  readonly gemPaths: readonly string[];
  readonly store: Pick<FactStore, "load">;
  readonly machine?: Machine;
}

export interface Gems {
  /** By gem, then by path. */
  readonly units: SourceUnit[];
  /** Every locked gem that is not part of the project. */
  readonly lockedGems: string[];
  /** Those whose source was not found and might have mattered. */
  readonly missing: string[];
  readonly choice: GemChoice;
}

interface ChosenFile {
  readonly gem: string;
  readonly folder: string;
  readonly path: string;
}

/** Which files were chosen and on what grounds, as JSON. It holds while the project's outlines say the same. */
export interface GemChoice {
  readonly installed: readonly InstalledGem[];
  readonly reading: Reading;
  readonly files: readonly ChosenFile[];
  readonly missing: string[];
}

export async function loadGems(request: GemRequest): Promise<Gems> {
  const { lockedGems, installed, absent } = findGems(request);
  const rubyUnits = request.projectUnits.filter((unit) => unit.kind === "ruby");
  // Even a full `bundle install` leaves out other platforms' gems, and a notice on every run would be noise.
  const missing = (installed.length > absent.length ? referredTo(absent, rubyUnits) : absent).sort();
  const reader = new GemReader();
  const files: ChosenFile[] = [];
  const units: SourceUnit[] = [];

  if (installed.length > 0) {
    const homes = rubyUnits
      .filter(({ path }) => /(^|\/)lib\/[^/]+$/.test(path))
      .map(({ path }) => pathKey(basename(path)));
    const catalog = new Catalog(
      installed.map((gem) => new GemCode(gem, reader)),
      new Set(homes),
      rubyUnits.flatMap(({ path, facts }) => facts.outline.defined.filter((name) => isApplicationsName(path, name))),
    );
    const wanted = [
      ...filesForProject(rubyUnits, catalog),
      ...coreExtensionFiles(rubyUnits, catalog, lockedGems.includes("railties")),
    ];
    for await (const [file, unit] of withAncestors(wanted, catalog, request.store, rubyUnits)) {
      files.push(file);
      if (unit) units.push(unit);
    }
    units.sort((a, b) => compareText(a.gem ?? "", b.gem ?? "") || compareText(a.path, b.path));
  }
  return { units, lockedGems, missing, choice: { installed, reading: reader.reading, files, missing } };
}

/** Loads the files of an earlier choice. Gives nothing if the gems are not as they were then. */
export async function loadChosenGems(request: GemRequest, choice: GemChoice): Promise<Gems | undefined> {
  const { lockedGems, installed } = findGems(request);
  if (!isDeepStrictEqual(installed, choice.installed)) return undefined;
  // The choice comes from the cache, which must not lead us to read what lies outside the gems.
  const folders = installed.map(({ folder }) => `${folder}/`);
  const isInGem = (path: string): boolean =>
    folders.some((folder) => path.startsWith(folder) && !path.includes("../", folder.length));
  const paths = [...choice.reading.paths, ...choice.files.map(({ folder, path }) => `${folder}/${path}`)];
  if (!paths.every(isInGem)) return undefined;
  if (!GemReader.findsAgain(choice.reading)) return undefined;
  const units = (await loadFiles(choice.files, request.store)).filter((unit) => unit !== undefined);
  return { units, lockedGems, missing: choice.missing, choice };
}

function findGems(request: GemRequest): { lockedGems: string[]; installed: InstalledGem[]; absent: string[] } {
  const { root, projectUnits, gemPaths, machine } = request;
  const locked = readLockfile(root).filter((gem) => !isPartOfProject(gem, root, projectUnits));
  const sought = locked.filter((gem) => !isStandardLibrary(gem));
  const installed = sought.length === 0 ? [] : locateGems(sought, root, gemPaths, machine ?? thisMachine());
  const installedNames = new Set(installed.map((gem) => gem.name));
  const absent = sought.map((gem) => gem.name).filter((name) => !installedNames.has(name));
  return { lockedGems: locked.map((gem) => gem.name).sort(), installed, absent };
}

async function* withAncestors(
  first: readonly GemFile[],
  catalog: Catalog,
  store: GemRequest["store"],
  projectUnits: readonly SourceUnit[],
): AsyncGenerator<[ChosenFile, SourceUnit | undefined]> {
  // Rails autoloads the application's copy of an engine's file instead of the engine's.
  const overrides = new Set(projectUnits.map((unit) => unit.path).filter((path) => path.startsWith("app/")));
  const seen = new Set<GemFile>();
  for (let wanted = first; ; ) {
    const files = [...new Set(wanted)].filter((file) => !seen.has(file) && !overrides.has(file.path));
    if (files.length === 0) return;
    const chosen = files.map(({ gem, path }) => ({ gem: gem.name, folder: gem.folder, path }));
    const units = await loadFiles(chosen, store);
    wanted = files.flatMap((file, index) => {
      seen.add(file);
      const outline = units[index]?.facts.outline;
      return outline ? filesForGemFile(file, outline, catalog) : [];
    });
    for (const [index, file] of chosen.entries()) yield [file, units[index]];
  }
}

async function loadFiles(
  files: readonly ChosenFile[],
  store: GemRequest["store"],
): Promise<(SourceUnit | undefined)[]> {
  const loaded = await store.load(
    files.map(({ folder, path }) => ({ absolutePath: join(folder, path), kind: "ruby" })),
  );
  return files.map(({ gem, path }, index) => {
    const source = loaded[index];
    // What cannot be read stays unknown. It is not the user's file, so it is no problem of the run.
    if (!source?.facts || source.failure) return undefined;
    const { facts, key } = source;
    return {
      path,
      gem,
      kind: "ruby",
      isTest: false,
      isExcluded: true,
      facts,
      key,
      get text(): string {
        return source.text;
      },
    };
  });
}

/** A path gem under `vendor/` lies in the root but is not read as part of the project. */
function isPartOfProject({ source }: LockedGem, root: string, units: readonly SourceUnit[]): boolean {
  if (source.kind !== "path") return false;
  const folder = resolve(root, source.remote);
  if (!isWithin(root, folder)) return false;
  const prefix = `${relativePath(root, folder)}/`;
  return prefix === "/" || units.some(({ path }) => path.startsWith(prefix));
}

function isStandardLibrary({ name }: LockedGem): boolean {
  const { features } = rubyLibrary();
  return name in features || name.replace("-", "/") in features;
}

function referredTo(gemNames: readonly string[], units: readonly SourceUnit[]): string[] {
  if (gemNames.length === 0) return [];
  const paths = new Set(units.flatMap((unit) => unit.facts.outline.wanted));
  const tops = new Set([...paths].map(topKey));
  return gemNames.filter((name) => namespacesOf(name).some((word) => tops.has(word)));
}
