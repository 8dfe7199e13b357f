/** Reads as much of the locked gems' source as the project refers to, without running Ruby. */
import { hash } from "node:crypto";
import { basename, join, resolve } from "node:path";
import { compareText, isWithin, relativePath } from "../base/paths.js";
import type { SourceUnit } from "../facts/source-unit.js";
import { isApplicationsName, pathKey } from "../knowledge/conventions.js";
import { rubyLibrary } from "../knowledge/library.js";
import { CORE_EXTENSIONS } from "../knowledge/loading.js";
import type { LockedGem } from "../project/gems/lockfile.js";
import type { FactStore } from "../store/fact-store.js";
import { Catalog, namespacesOf, topKey } from "./catalog.js";
import type { GemCode, GemFile } from "./gem-code.js";
import { coreExtensionFiles, filesForGemFile, filesForProject } from "./select.js";
import { type GemPlaces, GemShelf } from "./shelf.js";
import { declaresGems, requiresUnseenCode, unreadMethodFinder } from "./unseen.js";

export interface GemRequest extends GemPlaces {
  readonly projectUnits: readonly SourceUnit[];
  readonly store: Pick<FactStore, "load">;
  /** What earlier choices have found out. */
  readonly shelf?: GemShelf;
  /** Taken in place of a new one. The project's outlines, and its `basis`, must be as they were. */
  readonly choice?: GemChoice;
}

/** The outcome of a search through the gems, as JSON. */
export interface GemChoice {
  readonly files: readonly { gem: string; path: string }[];
  readonly missing: string[];
  readonly nativeGems: string[];
  /** The gems that were looked into. */
  readonly consulted: readonly string[];
}

export interface Gems {
  /** By gem, then by path. */
  readonly units: SourceUnit[];
  readonly choice: GemChoice;
  /** A hash of all that the choice went by, besides the project's outlines. */
  basis(): string;
  /** Every locked gem that is not part of the project. */
  readonly lockedGems: string[];
  /** Those whose source was not found and might have mattered. */
  readonly missing: string[];
  /** The locked version of each of `lockedGems`. */
  readonly gemVersions: Record<string, string>;
  /** The gems that were searched, and also have an extension in C or the like. */
  readonly nativeGems: string[];
  readonly installedGems: string[];
  /** Whether the project depends on code whose source we lack. */
  lacksGems(): boolean;
  /** An installed gem with a `def` of this name in a file that is not among `units`. */
  unreadGemDefining(methodName: string, classNames?: readonly string[]): string | undefined;
}

export async function loadGems(request: GemRequest): Promise<Gems> {
  const { root, projectUnits, shelf = new GemShelf(request) } = request;
  const locked = shelf.locked.filter((gem) => !isPartOfProject(gem, root, projectUnits));
  const lockedGems = locked.map((gem) => gem.name).sort();
  const sought = locked.filter((gem) => !isStandardLibrary(gem));
  const gems = shelf.open(sought);
  const rubyUnits = projectUnits.filter((unit) => unit.kind === "ruby");
  const { units, choice } = request.choice
    ? await loadChosen(request.choice, gems, request.store)
    : await choose(sought, gems, lockedGems, rubyUnits, request.store);
  const { missing, nativeGems } = choice;
  const gemVersions = Object.fromEntries(
    locked.map(({ name, versions }) => [name, versions[0]?.replace(/-.*/, "") ?? ""]),
  );
  let isLacking: boolean | undefined = missing.length > 0 || undefined;
  return {
    units,
    choice,
    basis: () =>
      hash("sha256", JSON.stringify([locked, gems.map((gem) => gem.describe(choice.consulted.includes(gem.name)))])),
    lockedGems,
    missing,
    gemVersions,
    nativeGems,
    installedGems: gems.map(({ name }) => name),
    unreadGemDefining: unreadMethodFinder(gems, units),
    lacksGems(): boolean {
      isLacking ??= (locked.length === 0 && declaresGems(rubyUnits)) || requiresUnseenCode(rubyUnits, gems);
      return isLacking;
    },
  };
}

async function choose(
  sought: readonly LockedGem[],
  gems: readonly GemCode[],
  lockedGems: readonly string[],
  rubyUnits: readonly SourceUnit[],
  store: GemRequest["store"],
): Promise<Pick<Gems, "units" | "choice">> {
  const installedNames = new Set(gems.map((gem) => gem.name));
  const absent = sought.map((gem) => gem.name).filter((name) => !installedNames.has(name));
  // Even a full `bundle install` leaves out other platforms' gems, and a notice on every run would be noise.
  const missing = (gems.length > absent.length ? referredTo(absent, rubyUnits) : absent).sort();
  const units: SourceUnit[] = [];

  if (gems.length > 0) {
    const homes = rubyUnits
      .filter(({ path }) => /(^|\/)lib\/[^/]+$/.test(path))
      .map(({ path }) => pathKey(basename(path)));
    const catalog = new Catalog(
      gems,
      new Set(homes),
      rubyUnits.flatMap(({ path, facts }) => facts.outline.defined.filter((name) => isApplicationsName(path, name))),
    );
    const wanted = [
      ...filesForProject(rubyUnits, catalog),
      ...coreExtensionFiles(rubyUnits, catalog, lockedGems.includes(CORE_EXTENSIONS.loadedByGem)),
    ];
    for await (const batch of withAncestors(wanted, catalog, store, rubyUnits)) units.push(...batch);
    units.sort((a, b) => compareText(a.gem ?? "", b.gem ?? "") || compareText(a.path, b.path));
  }
  const nativeGems = gems.filter((gem) => gem.isSkimmed && gem.isNative).map(({ name }) => name);
  const files = units.map(({ gem = "", path }) => ({ gem, path }));
  const consulted = gems.filter((gem) => gem.isConsulted).map(({ name }) => name);
  return { units, choice: { files, missing, nativeGems, consulted } };
}

async function loadChosen(
  choice: GemChoice,
  gems: readonly GemCode[],
  store: GemRequest["store"],
): Promise<Pick<Gems, "units" | "choice">> {
  const byName = new Map(gems.map((gem) => [gem.name, gem]));
  // The choice comes from the cache, which must not lead us to read what lies outside the gems.
  const files = choice.files.flatMap(({ gem: name, path }) => {
    const gem = byName.get(name);
    return gem && !path.includes("../") ? { gem, path } : [];
  });
  return { units: (await loadFiles(files, store)).filter((unit) => unit !== undefined), choice };
}

async function* withAncestors(
  first: readonly GemFile[],
  catalog: Catalog,
  store: GemRequest["store"],
  projectUnits: readonly SourceUnit[],
): AsyncGenerator<SourceUnit[]> {
  // Rails autoloads the application's copy of an engine's file instead of the engine's.
  const overrides = new Set(projectUnits.map((unit) => unit.path).filter((path) => path.startsWith("app/")));
  const seen = new Set<GemFile>();
  for (let wanted = first; ; ) {
    const files = [...new Set(wanted)].filter((file) => !seen.has(file) && !overrides.has(file.path));
    if (files.length === 0) return;
    const units = await loadFiles(files, store);
    wanted = files.flatMap((file, index) => {
      seen.add(file);
      const outline = units[index]?.facts.outline;
      return outline ? filesForGemFile(file, outline, catalog) : [];
    });
    yield units.filter((unit) => unit !== undefined);
  }
}

async function loadFiles(
  files: readonly Pick<GemFile, "gem" | "path">[],
  store: GemRequest["store"],
): Promise<(SourceUnit | undefined)[]> {
  const loaded = await store.load(
    files.map(({ gem, path }) => ({ absolutePath: join(gem.folder, path), kind: "ruby" })),
  );
  return files.map(({ gem, path }, index) => {
    const source = loaded[index];
    // What cannot be read stays unknown. It is not the user's file, so it is no problem of the run.
    if (!source?.facts || source.failure) return undefined;
    const { facts, key } = source;
    return {
      path,
      gem: gem.name,
      absolutePath: join(gem.folder, path),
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
