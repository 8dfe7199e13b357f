import { compareText } from "../paths.js";
import type { Entity } from "./entity.js";
import { GraphFile } from "./graph-file.js";
import type { GraphOptions, SourceUnit } from "./input.js";
import { Loader } from "./loader.js";
import type { Definition, Graph, SourceFile } from "./model.js";
import { assignOrigins } from "./ownership.js";
import { Placement } from "./placement.js";
import { Registry } from "./registry.js";
import { Resolver } from "./resolver.js";
import { UseIndex } from "./use-index.js";

/** All files' facts in, one resolved graph out. The order of `units` makes no difference. */
export function buildGraph(units: readonly SourceUnit[], options: GraphOptions = {}): Graph {
  const all = units
    .map((unit) => new GraphFile(unit))
    .sort((a, b) => compareText(a.gem ?? "", b.gem ?? "") || compareText(a.path, b.path));
  const files = all.filter(({ gem }) => !gem);

  const registry: Registry = new Registry(all, (entity) => uses.usesOf(entity));
  const resolver = new Resolver(registry);
  const placement = new Placement(registry, resolver);
  const uses: UseIndex = new UseIndex(files, registry, resolver, placement.aliases);
  placement.placeAll(all);
  new Loader(all, registry, resolver, placement.factories).loadAll();
  assignOrigins(registry.entities, all, options);
  markMisread(files, registry.entities);

  const declared = declaredIn(files);
  const declarations = [...declared].sort((a, b) => compareText(a.name, b.name));
  return {
    files,
    declarations,
    find: (name) => resolver.find(`::${name.replace(/^::/, "")}`, { site: undefined }),
    resolve: (path, definition) => resolver.find(path, { site: definition && siteOf(definition) }),
    filesNaming: (shortName) => uses.filesMentioning(shortName),
    touchedBy(named: readonly SourceFile[]): Entity[] {
      const own = named.filter((file) => file instanceof GraphFile);
      const touched = new Set(own.flatMap((file) => [...file.touched, ...uses.instantiatedIn(file)]));
      return declarations.filter((entity) => touched.has(entity));
    },
  };
}

/** What the files touch, and the namespaces that their folders imply. */
function declaredIn(files: readonly GraphFile[]): Set<Entity> {
  const declared = new Set<Entity>();
  for (const file of files) for (const entity of file.touched) if (!entity.isAnonymous) declared.add(entity);
  for (const { namespace } of declared) if (namespace?.origin === "project") declared.add(namespace);
  return declared;
}

/** Code that was not read may reopen any class whose name it seems to open. */
function markMisread(files: readonly GraphFile[], entities: readonly Entity[]): void {
  for (const file of files) {
    const { misread = { start: 0, end: 0 }, misreadNames } = file.outline;
    if (!misreadNames?.length) continue;
    const names = new Set(misreadNames);
    for (const entity of entities) if (names.has(entity.shortName)) entity.unknownMethods.push(file.at(misread));
  }
}

function siteOf({ whole: { file, start, end } }: Definition): GraphFile["sites"][number] | undefined {
  if (!(file instanceof GraphFile)) return undefined;
  return file.sites.findLast(({ scope }) => scope.start <= start && end <= scope.end);
}
