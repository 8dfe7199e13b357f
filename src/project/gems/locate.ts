/** From a lockfile's entries to folders on disk. Only the locked version will do: another may have other methods. */
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { bundleOn } from "./bundler.js";
import { entriesOf, expand } from "./folders.js";
import { gemHomes, type Machine } from "./gem-homes.js";
import type { LockedGem } from "./lockfile.js";

export interface InstalledGem {
  readonly name: string;
  readonly folder: string;
  /** Debian puts some gems' files straight into a folder that they share. */
  readonly isInSharedFolder?: true;
}

type Finder = (gem: LockedGem) => InstalledGem | undefined;

const REVISION_LENGTH = 12;

export function locateGems(
  gems: readonly LockedGem[],
  root: string,
  gemPaths: readonly string[],
  machine: Machine,
): InstalledGem[] {
  const found = new Map<LockedGem, InstalledGem>();
  const searchWith = (find: Finder | undefined): void => {
    if (!find) return;
    for (const gem of gems) {
      const installed = found.has(gem) ? undefined : find(gem);
      if (installed) found.set(gem, installed);
    }
  };

  searchWith(({ name, source }) =>
    source.kind === "path" ? inCheckout(name, resolve(root, source.remote)) : undefined,
  );
  // A configured path may also be a plain folder of gems, with or without versions in their names.
  for (const path of gemPaths) searchWith(finderIn(resolve(root, path), { isVersionOptional: true }));
  const bundle = bundleOn(machine);
  searchWith(({ name, versions }) => {
    const folder = versions.map((version) => bundle.gems[`${name}-${version}`]).find(Boolean);
    return folder && holdsGem(folder) ? { name, folder } : undefined;
  });
  for (const folder of bundle.folders) searchWith(finderIn(folder));
  for (const home of gemHomes(root, gemPaths, machine)) {
    searchWith(finderIn(join(home, "gems")));
    searchWith(finderIn(join(home, "bundler/gems")));
    if (basename(dirname(home)) === "rubygems-integration") searchWith(finderInVendorRuby(home, machine));
    if (found.size === gems.length) break;
  }
  searchWith(finderIn(join(root, "vendor/cache")));
  return gems.flatMap((gem) => found.get(gem) ?? []);
}

function finderIn(parent: string, { isVersionOptional = false } = {}): Finder | undefined {
  const present = new Set(entriesOf(parent).map((entry) => entry.name));
  if (present.size === 0) return undefined;
  // Bundler installs a build for this platform even where the lockfile names only other platforms.
  const byPlainName = new Map([...present].map((name) => [name.replace(/(-\d+\.[\w.]+)-[a-z].*$/, "$1"), name]));
  return (gem) => {
    for (const name of isVersionOptional ? [...folderNames(gem), gem.name] : folderNames(gem)) {
      const entry = present.has(name) ? name : byPlainName.get(name);
      if (!entry) continue;
      const folder = join(parent, entry);
      if (gem.source.kind === "git") return inCheckout(gem.name, folder);
      if (holdsGem(folder)) return { name: gem.name, folder };
    }
    return undefined;
  };
}

/** A default gem leaves a folder with its executables at most. One that only gathers others, as `rails` does, has a README. */
function holdsGem(folder: string): boolean {
  return existsSync(join(folder, "lib")) || entriesOf(folder).some((entry) => entry.isFile());
}

const knownNames = new WeakMap<LockedGem, string[]>();

/** It is asked once for each gem in each home. */
function folderNames(gem: LockedGem): string[] {
  const names = knownNames.get(gem) ?? possibleFolderNames(gem);
  knownNames.set(gem, names);
  return names;
}

function possibleFolderNames({ name, source, versions }: LockedGem): string[] {
  if (source.kind === "path") return [];
  if (source.kind === "registry")
    return versions.flatMap((each) => [each, each.replace(/-.*/, "")]).map((each) => `${name}-${each}`);
  const repository = basename(source.remote.replace(/^.*:/, ""), ".git");
  return [`${repository}-${source.revision.slice(0, REVISION_LENGTH)}`];
}

/** One repository may hold many gems, as Rails does. Bundler looks two folders deep for their gemspecs. */
function inCheckout(name: string, checkout: string): InstalledGem | undefined {
  for (const depth of ["", "*/", "*/*/"]) {
    const [gemspec] = expand(checkout, `${depth}${name}.gemspec`);
    if (gemspec) return { name, folder: dirname(gemspec) };
  }
  return existsSync(join(checkout, "lib")) ? { name, folder: checkout } : undefined;
}

function finderInVendorRuby(home: string, { systemRoot }: Machine): Finder {
  const listed = new Set(entriesOf(join(home, "specifications")).map(({ name }) => name));
  const folder = join(systemRoot, "usr/lib/ruby/vendor_ruby");
  return (gem) =>
    folderNames(gem).some((name) => listed.has(`${name}.gemspec`)) && existsSync(join(folder, `${gem.name}.rb`))
      ? { name: gem.name, folder, isInSharedFolder: true }
      : undefined;
}
