import { compareText } from "../base/paths.js";
import type { SourceUnit } from "../facts/source-unit.js";
import { extendedLibrary, libraryOf } from "../knowledge/conventions.js";
import { Entity } from "./entity.js";
import { GraphFile } from "./graph-file.js";
import { GraphInquiries } from "./inquiries.js";
import { LoadOrder } from "./load-order.js";
import { Loader } from "./loader.js";
import { Macros } from "./macros.js";
import type { Definition, Graph, SourceFile } from "./model.js";
import type { GraphOptions } from "./options.js";
import { assignOrigins } from "./ownership.js";
import { Placement } from "./placement.js";
import { Registry } from "./registry.js";
import { Resolver } from "./resolver.js";
import { UseIndex } from "./use-index.js";

/** All that stands behind a `Graph`. */
export interface GraphState {
  /** The project's, then the gems'. */
  readonly files: readonly GraphFile[];
  readonly loader: Loader;
  readonly uses: UseIndex;
  readonly declarations: readonly Entity[];
}

/** All files' facts in, one resolved graph out. The order of `units` makes no difference. */
export function buildGraph(units: readonly SourceUnit[], options: GraphOptions = {}): Graph {
  return graphOf(buildState(units, options), options);
}

export function inGraphOrder(units: readonly SourceUnit[]): SourceUnit[] {
  return units.toSorted((a, b) => compareText(a.gem ?? "", b.gem ?? "") || compareText(a.path, b.path));
}

export function buildState(units: readonly SourceUnit[], options: GraphOptions): GraphState {
  const files = inGraphOrder(units).map((unit) => new GraphFile(unit));
  const own = files.filter(({ gem }) => !gem);

  const macros = new Macros(files);
  const inquiries = new GraphInquiries(macros);
  const registry = new Registry(files, inquiries, options.rubyVersion);
  inquiries.registry = registry;
  const order = new LoadOrder(files, options.lockedGems ?? []);
  const resolver = new Resolver(registry, order);
  const placement = new Placement(registry, resolver);
  placement.placeAll(files);
  const loader = new Loader(registry, resolver, macros, order, placement.placed);
  loader.loadAll();
  assignOrigins(registry.entities, files, options);
  markDoubted(registry);
  markNative(loader, own, options.nativeGems ?? []);
  markMisread(own, registry.entities);
  const uses = new UseIndex(own, registry, resolver, placement.otherNames());
  inquiries.uses = uses;

  const declarations = [...declaredIn(own)].sort((a, b) => compareText(a.name, b.name));
  for (const [rank, entity] of declarations.entries()) entity.rank = rank;
  return { files, loader, uses, declarations };
}

export function graphOf({ files, loader, uses, declarations }: GraphState, options: GraphOptions): Graph {
  const { resolver, requirer, topLevelMethods } = loader;
  const gemVersions = new Map(Object.entries(options.gemVersions ?? {}));
  return {
    files: files.filter(({ gem }) => !gem),
    declarations,
    topLevelMethods,
    loadsOf: (file) => (file instanceof GraphFile && requirer.loads.get(file)) || [],
    gemVersion: (gem) => gemVersions.get(gem),
    unreadGemDefining: (name, classNames) => options.unreadGemDefining?.(name, classNames),
    hasSourceOf: (gem) => options.installedGems?.includes(gem) ?? false,
    get lacksGems(): boolean {
      return options.lacksGems?.() ?? false;
    },
    find: (name) => resolver.find(`::${name.replace(/^::/, "")}`, { site: undefined }),
    resolve: (path, definition) => resolver.find(path, { site: definition && siteOf(definition) }),
    filesNaming: (shortName) => uses.filesMentioning(shortName),
    touchedBy(named: readonly SourceFile[]): Entity[] {
      const own = named.filter((file) => file instanceof GraphFile);
      const touched = new Set(own.flatMap((file) => [...touchedIn(file), ...uses.instantiatedIn(file)]));
      return [...touched].filter(({ rank }) => rank !== undefined).sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
    },
  };
}

function touchedIn({ touched }: GraphFile): Entity[] {
  return [...touched].filter((each) => each instanceof Entity);
}

/** What the files touch, and the namespaces that their folders imply. */
function declaredIn(files: readonly GraphFile[]): Set<Entity> {
  const declared = new Set<Entity>();
  for (const file of files) for (const entity of touchedIn(file)) if (!entity.isAnonymous) declared.add(entity);
  for (const { namespace } of declared) if (namespace?.origin === "project") declared.add(namespace);
  return declared;
}

/** An extension may give methods to any class of its library, and a parent to one whose bodies name none. */
function markNative({ registry, order }: Loader, own: readonly GraphFile[], nativeGems: readonly string[]): void {
  const libraries = [...order.nativeLibraries, ...own.flatMap(({ path }) => extendedLibrary(path) ?? [])];
  if (libraries.length === 0 && nativeGems.length === 0) return;
  for (const entity of registry.entities) {
    const place = entity.definitions[0]?.place;
    if (!place) continue;
    if (entity.gem) entity.mayBeNative = nativeGems.includes(entity.gem);
    else entity.mayBeNative = entity.origin === "project" && libraries.some((lib) => place.file.path.startsWith(lib));
    if (entity.mayBeNative) entity.members.unknown.push(place);
    if (entity.mayBeNative && entity.superclass === registry.object) entity.isDoubted = true;
  }
}

function markDoubted({ entities, doubtedLibraries }: Registry): void {
  doubtedLibraries.delete(undefined);
  for (const entity of doubtedLibraries.size > 0 ? entities : []) {
    const file = entity.origin === "project" ? entity.definitions[0]?.place.file : undefined;
    if (file && doubtedLibraries.has(libraryOf(file.path))) entity.isDoubted = true;
  }
}

/** Code that was not read may reopen any class whose name it seems to open. */
function markMisread(files: readonly GraphFile[], entities: readonly Entity[]): void {
  for (const file of files) {
    const { misread = { start: 0, end: 0 }, misreadNames } = file.outline;
    if (!misreadNames?.length) continue;
    const names = new Set(misreadNames);
    for (const entity of entities.filter(({ shortName }) => names.has(shortName))) {
      entity.unknownMethods.push(file.at(misread));
      entity.isDoubted = true;
    }
  }
}

function siteOf({ whole: { file, start, end } }: Definition): GraphFile["sites"][number] | undefined {
  if (!(file instanceof GraphFile)) return undefined;
  return file.sites.findLast(({ scope }) => scope.start <= start && end <= scope.end);
}
