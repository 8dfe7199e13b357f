/** Reads as much of the locked gems' source as the project refers to, without running Ruby. */
import { basename, join, resolve } from "node:path";
import { pathKey } from "../graph/conventions.js";
import type { SourceUnit } from "../graph/input.js";
import { rubyLibrary } from "../graph/library.js";
import { compareText, isWithin, relativePath } from "../paths.js";
import type { FactStore } from "../store/fact-store.js";
import { Catalog, namespacesOf, topKey } from "./catalog.js";
import { GemCode, type GemFile } from "./gem-code.js";
import { type Machine, thisMachine } from "./gem-homes.js";
import { locateGems } from "./locate.js";
import { type LockedGem, readLockfile } from "./lockfile.js";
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
}

export async function loadGems({ root, projectUnits, gemPaths, store, machine }: GemRequest): Promise<Gems> {
  const locked = readLockfile(root).filter((gem) => !isPartOfProject(gem, root, projectUnits));
  const lockedGems = locked.map((gem) => gem.name).sort();
  if (locked.length === 0) return { units: [], lockedGems, missing: [] };

  const sought = locked.filter((gem) => !isStandardLibrary(gem));
  const installed = locateGems(sought, root, gemPaths, machine ?? thisMachine());
  const rubyUnits = projectUnits.filter((unit) => unit.kind === "ruby");
  const installedNames = new Set(installed.map((gem) => gem.name));
  const absent = sought.map((gem) => gem.name).filter((name) => !installedNames.has(name));
  // Even a full `bundle install` leaves out other platforms' gems, and a notice on every run would be noise.
  const missing = (installed.length > absent.length ? referredTo(absent, rubyUnits) : absent).sort();
  if (installed.length === 0) return { units: [], lockedGems, missing };

  const homes = rubyUnits
    .filter(({ path }) => /(^|\/)lib\/[^/]+$/.test(path))
    .map(({ path }) => pathKey(basename(path)));
  const catalog = new Catalog(
    installed.map((gem) => new GemCode(gem)),
    new Set(homes),
  );
  const wanted = [
    ...filesForProject(rubyUnits, catalog),
    ...coreExtensionFiles(rubyUnits, catalog, lockedGems.includes("railties")),
  ];
  return { units: await loadWithAncestors(wanted, catalog, store, rubyUnits), lockedGems, missing };
}

async function loadWithAncestors(
  first: readonly GemFile[],
  catalog: Catalog,
  store: GemRequest["store"],
  projectUnits: readonly SourceUnit[],
): Promise<SourceUnit[]> {
  // Rails autoloads the application's copy of an engine's file instead of the engine's.
  const overrides = new Set(projectUnits.map((unit) => unit.path).filter((path) => path.startsWith("app/")));
  const seen = new Set<GemFile>();
  const units: SourceUnit[] = [];
  for (let wanted = first; ; ) {
    const files = [...new Set(wanted)].filter((file) => !seen.has(file) && !overrides.has(file.path));
    if (files.length === 0) break;
    const loaded = await store.load(
      files.map(({ gem, path }) => ({ absolutePath: join(gem.folder, path), kind: "ruby" })),
    );
    wanted = files.flatMap((file, index) => {
      seen.add(file);
      const source = loaded[index];
      // What cannot be read stays unknown. It is not the user's file, so it is no problem of the run.
      if (!source?.facts || source.failure) return [];
      units.push({
        path: file.path,
        gem: file.gem.name,
        kind: "ruby",
        isTest: false,
        isExcluded: true,
        facts: source.facts,
        get text() {
          return source.text;
        },
      });
      return filesForGemFile(file, source.facts.outline, catalog);
    });
  }
  return units.sort((a, b) => compareText(a.gem ?? "", b.gem ?? "") || compareText(a.path, b.path));
}

/** A path gem under `vendor/` lies in the root but is not read as part of the project. */
function isPartOfProject({ source }: LockedGem, root: string, units: readonly SourceUnit[]): boolean {
  if (source.kind !== "path") return false;
  const folder = resolve(root, source.remote);
  if (!isWithin(root, folder)) return false;
  const prefix = relativePath(root, folder);
  return prefix === "" || units.some((unit) => unit.path.startsWith(`${prefix}/`));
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
