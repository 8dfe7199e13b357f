/**
 * The order in which the project is taken to load. It follows `require`, and stands in for an
 * autoloader elsewhere. It depends on paths and contents alone, never on the order of reading.
 */
import { posix } from "node:path";
import { compareText } from "../base/paths.js";
import type { CallStep } from "../facts/facts.js";
import { endsWithKey, featureOf, nameKey, pathKey } from "../knowledge/conventions.js";
import type { Entity, Opening } from "./entity.js";
import type { GraphFile, Site } from "./graph-file.js";

export class LoadOrder {
  /** Gems, then the project, then its tests. Within each, libraries' entry files lead, then files that nothing requires. */
  readonly files: GraphFile[];
  private readonly byPath = new Map<string, GraphFile>();
  private readonly byFeature = new Map<string, GraphFile>();
  private readonly required = new Map<GraphFile, GraphFile[]>();
  private readonly promised = new Set<GraphFile>();
  private readonly homes = new Map<Entity, Opening | undefined>();
  private readonly pathKeys = new Map<GraphFile, string>();

  constructor(all: readonly GraphFile[]) {
    const files = all.filter(({ kind }) => kind === "ruby");
    for (const file of files) {
      this.byPath.set(keyOf(file, file.path), file);
      const feature = featureOf(file.path);
      if (feature && !file.isTest && !this.byFeature.has(feature)) this.byFeature.set(feature, file);
    }
    const isRequired = new Set<GraphFile>();
    for (const file of files) {
      const targets = this.requiredBy(file);
      this.required.set(file, targets);
      if (!file.isTest) for (const target of targets) isRequired.add(target);
    }
    const libraries = new Set(
      [...this.byFeature.keys()].filter((key) => key.includes("/")).map((key) => key.split("/")[0]),
    );
    const rankOf = (file: GraphFile): number => {
      const group = file.gem ? 0 : file.isTest ? 4000 : 2000;
      const isEntry = libraries.has(featureOf(file.path));
      return group + (isEntry ? 0 : (isRequired.has(file) ? 1000 : 0) + file.path.split("/").length);
    };
    this.files = files
      .map((file) => ({ file, rank: rankOf(file) }))
      .sort((a, b) => a.rank - b.rank || compareText(a.file.path, b.file.path))
      .map(({ file }) => file);
  }

  private requiredBy(file: GraphFile): GraphFile[] {
    const steps = file.outline.scopes[0]?.steps ?? [];
    return steps.flatMap((step) => (step.op === "call" ? this.targetsOf(step, file) : []));
  }

  /** The files in the graph that a `require` or `require_relative` loads. Only a glob gives several. */
  targetsOf({ name, arguments: list }: CallStep, from: GraphFile): GraphFile[] {
    if ((name !== "require" && name !== "require_relative") || !list) return [];
    const feature = list[0]?.kind === "string" ? list[0].name?.replace(/\.rb$/, "") : undefined;
    if (!feature) return [];
    const isRelative = name === "require_relative";
    const key = keyOf(
      from,
      isRelative ? posix.join(from.path, "..", `${feature}.rb`) : `${feature.replace(/^\.\//, "")}.rb`,
    );
    if (isRelative && feature.includes("*")) return this.matching(key);
    const target = (isRelative ? undefined : this.byFeature.get(feature)) ?? this.byPath.get(key);
    return target ? [target] : [];
  }

  /** In order of path, as `Dir.glob` gives them. */
  private matching(glob: string): GraphFile[] {
    const wildcards: Record<string, string> = { "**/": "(?:.*/)?", "*": "[^/]*" };
    const pattern = new RegExp(`^${glob.replace(/\*\*\/|[^\w/\0]/g, (token) => wildcards[token] ?? `\\${token}`)}$`);
    return [...this.byPath].flatMap(([key, file]) => (pattern.test(key) ? file : []));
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

function keysOf({ name, shortName }: Entity): string[] {
  return [nameKey(name), nameKey(shortName)];
}

function keyOf(file: GraphFile, path: string): string {
  return file.gem ? `${file.gem}\0${path}` : path;
}
