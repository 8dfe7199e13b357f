/** Chooses the gem files that one file's outline calls for. */

import type { Outline } from "../facts/facts.js";
import type { SourceUnit } from "../facts/source-unit.js";
import { rubyLibrary } from "../knowledge/library.js";
import { CORE_EXTENSIONS } from "../knowledge/loading.js";
import type { Catalog } from "./catalog.js";
import type { GemCode, GemFile } from "./gem-code.js";

/** A name found only by its last segment is a guess, which is worth making only if it is nearly the only one. */
const MAX_GUESSES = 3;

export function filesForProject(units: readonly SourceUnit[], catalog: Catalog): GemFile[] {
  const outlines = units.map((unit) => unit.facts.outline);
  const defined = new Set(outlines.flatMap((outline) => outline.defined));
  const names = new Set<string>();
  const written = new Set<string>();
  for (const outline of outlines) {
    const scopes = outline.defined.filter((scope) => catalog.covers(scope));
    for (const name of scopes) names.add(name);
    for (const path of outline.wanted) {
      written.add(path.replace(/^::/, ""));
      for (const name of meaningsOf(path, scopes)) if (catalog.covers(name)) names.add(name);
    }
  }

  const files = [...names].flatMap((name) => (isLibraryName(name) ? [] : filesWithNamespaces(name, catalog)));
  for (const name of names) {
    // What the gem has prepended decides what a patch of the class saves, and whether it runs.
    const definers = isLibraryName(name) ? [] : catalog.filesDefining(name);
    for (const gem of new Set(definers.map((file) => file.gem))) files.push(...gem.filesPrependingTo(name));
  }
  files.push(...outlines.flatMap((outline) => fellowPatches(outline, catalog)));
  for (const path of written) {
    if (isLibraryName(path) || defined.has(path) || catalog.filesDefining(path).length > 0) continue;
    // An inherited constant (`Sinatra::Application::URI_INSTANCE`), or a second namespace (actionpack's `Mime`).
    files.push(...catalog.homesOf(path).flatMap((gem) => guess(gem, path)));
    if (!catalog.covers(path))
      files.push(...catalog.gems.flatMap((gem) => (gem.isSkimmed ? gem.filesDefining(path) : [])));
  }
  return files;
}

/** The gem files that a patch requires, and that have changed the same class before it. */
function fellowPatches({ defined, requires }: Outline, catalog: Catalog): GemFile[] {
  const isForeign = (name: string): boolean => isLibraryName(name) || catalog.filesDefining(name).length > 0;
  const opened = requires.length > 0 ? defined.filter(isForeign) : [];
  if (opened.length === 0) return [];
  return requires.flatMap((feature) => {
    const path = `lib/${feature}.rb`;
    return catalog.gems
      .filter((gem) => gem.entries.some((entry) => path === entry || path.startsWith(`${entry}/`)))
      .flatMap((gem) => opened.flatMap((name) => [...gem.filesDefining(name), ...gem.filesPrependingTo(name)]))
      .filter((file) => file.path === path);
  });
}

/** What completes the ancestors of the classes in a gem's file. */
export function filesForGemFile(file: GemFile, outline: Outline, catalog: Catalog): GemFile[] {
  const scopes = outline.defined;
  const aliased = file.constants.flatMap((constant) => constant.aliasOf ?? []);
  return [...outline.wanted, ...aliased].flatMap((path) => {
    const meanings = meaningsOf(path, scopes).filter((name) => !isLibraryName(name));
    const own = meanings.flatMap((name) => file.gem.filesDefining(name));
    const name = path.replace(/^::/, "");
    if (isLibraryName(name)) return own;
    // Its own gem may only be reopening another's class.
    const isForeign = own.length === 0 || !catalog.homesOf(name).includes(file.gem);
    const found = isForeign ? [...own, ...filesWithNamespaces(name, catalog)] : own;
    if (found.length > 0) return found;
    const inSiblings = meanings.flatMap((meaning) => catalog.filesDefining(meaning));
    return inSiblings.length > 0 ? inSiblings : guess(file.gem, path);
  });
}

/** ActiveSupport's additions to Object and to the core classes that the project names, where it is seen to load them. */
export function coreExtensionFiles(units: readonly SourceUnit[], catalog: Catalog, isRails: boolean): GemFile[] {
  const activeSupport = catalog.gems.find((gem) => gem.name === CORE_EXTENSIONS.gem);
  if (!activeSupport) return [];
  const outlines = units.map((unit) => unit.facts.outline);
  const required = outlines
    .flatMap((outline) => outline.requires)
    .filter((path) => path.startsWith(CORE_EXTENSIONS.folder));
  const loadsAll = isRails || required.includes(CORE_EXTENSIONS.loadedByFeature);
  const prefixes = (loadsAll ? [CORE_EXTENSIONS.all] : required).map((path) => `lib/${path}`);
  if (prefixes.length === 0) return [];
  const names = new Set(outlines.flatMap((outline) => outline.wanted).map((path) => path.replace(/^::/, "")));
  return [...CORE_EXTENSIONS.everyonesAncestors, ...names]
    .filter(isLibraryName)
    .flatMap((name) => activeSupport.filesDefining(name))
    .filter(({ path }) => prefixes.some((prefix) => path === `${prefix}.rb` || path.startsWith(`${prefix}/`)));
}

/** An outline does not say in which body a path stands, so every body of the file is tried. */
function meaningsOf(path: string, scopes: readonly string[]): string[] {
  if (path.startsWith("::")) return [path.slice(2)];
  return [path, ...scopes.map((scope) => `${scope}::${path}`)];
}

function filesWithNamespaces(name: string, catalog: Catalog): GemFile[] {
  if (!catalog.covers(name)) return [];
  const segments = name.split("::");
  return segments
    .map((_, index) => segments.slice(0, index + 1).join("::"))
    .flatMap((prefix) => (isLibraryName(prefix) ? [] : catalog.filesDefining(prefix)));
}

function guess(gem: GemCode, path: string): GemFile[] {
  const names = gem.namesEndingLike(path);
  return names.length > MAX_GUESSES ? [] : names.flatMap((name) => gem.filesDefining(name));
}

function isLibraryName(name: string): boolean {
  const { modules, aliases } = rubyLibrary();
  return name in modules || name in aliases;
}
