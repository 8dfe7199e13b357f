/** From a lockfile's entries to folders on disk. Only the locked version will do: another may have other methods. */
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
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
  for (const home of gemHomes(root, gemPaths, machine)) {
    searchWith(finderIn(join(home, "gems")));
    searchWith(finderIn(join(home, "bundler/gems")));
    if (basename(dirname(home)) === "rubygems-integration") searchWith((gem) => inVendorRuby(gem, home, machine));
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
    for (const name of [...folderNames(gem), ...(isVersionOptional ? [gem.name] : [])]) {
      const entry = present.has(name) ? name : byPlainName.get(name);
      if (!entry) continue;
      const folder = join(parent, entry);
      if (gem.source.kind === "git") return inCheckout(gem.name, folder);
      // A default gem leaves an empty folder.
      if (existsSync(join(folder, "lib"))) return { name: gem.name, folder };
    }
    return undefined;
  };
}

function folderNames({ name, source, versions }: LockedGem): string[] {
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

function inVendorRuby(gem: LockedGem, home: string, { systemRoot }: Machine): InstalledGem | undefined {
  const isListed = folderNames(gem).some((name) => existsSync(join(home, "specifications", `${name}.gemspec`)));
  const folder = join(systemRoot, "usr/lib/ruby/vendor_ruby");
  return isListed && existsSync(join(folder, `${gem.name}.rb`))
    ? { name: gem.name, folder, isInSharedFolder: true }
    : undefined;
}
