import { append } from "../base/list-map.js";
import { compareText } from "../base/paths.js";
import type { Reference } from "../facts/facts.js";
import type { Operand } from "../facts/syntax-facts.js";
import { lastSegment } from "../knowledge/vocabulary.js";
import type { Entity } from "./entity.js";
import type { GraphFile } from "./graph-file.js";
import type { Use } from "./model.js";
import type { Registry } from "./registry.js";
import type { Resolver } from "./resolver.js";

/** Building the index of names costs about as much as this many searches without it. */
const NAMES_BEFORE_INDEX = 20;

/** Resolves references one name at a time, so that a run decodes only the files that its rules ask about. */
export class UseIndex {
  private mentions: Map<string, GraphFile[]> | undefined;
  private readonly selfReferences = new Map<GraphFile, readonly Reference[]>();
  private readonly resolved = new Map<string, Map<Entity, Use[]>>();
  private namesSought = 0;
  private entitiesByShortName: Map<string, Entity[]> | undefined;

  constructor(
    private readonly files: readonly GraphFile[],
    private readonly registry: Registry,
    private readonly resolver: Resolver,
    /** The constants that are another name for each. */
    readonly otherNames: ReadonlyMap<Entity, readonly string[]>,
  ) {}

  usesOf(entity: Entity): Use[] {
    const names = new Set([entity.shortName, ...(this.otherNames.get(entity) ?? [])]);
    const uses = [...names].flatMap((name) => this.usesByName(name).get(entity) ?? []);
    for (const file of entity.filesAsSelf()) {
      for (const reference of file.gem ? [] : this.referencesToSelf(file)) {
        if (entity.isSelfIn(file.sites[reference.scope])) uses.push(useOf(reference, file));
      }
    }
    return uses.sort((a, b) => compareText(a.place.file.path, b.place.file.path) || a.place.start - b.place.start);
  }

  instantiatedIn(file: GraphFile): Entity[] {
    const { references } = file.detail;
    const all = Array.from({ length: references.length }, (_, index) => references.at(index) ?? []).flat();
    const made = all.filter(({ kind, path }) => kind === "new" && path);
    return made.flatMap(({ path, scope }) => this.resolver.find(path, { site: file.sites[scope] }) ?? []);
  }

  private usesByName(name: string): Map<Entity, Use[]> {
    const known = this.resolved.get(name);
    if (known) return known;
    const uses = new Map<Entity, Use[]>();
    for (const file of this.filesMentioning(name)) {
      for (const reference of referencesIn(file, name)) this.resolveInto(uses, reference, file);
    }
    this.resolved.set(name, uses);
    return uses;
  }

  private resolveInto(uses: Map<Entity, Use[]>, reference: Reference, file: GraphFile): void {
    const { kind, path, scope, start } = reference;
    const site = file.sites[scope];
    const isAtLoad = reference.inMethod === undefined && (kind === "subclassed" || kind === "aliased");
    const lexical = this.resolver.find(path, { site, offset: isAtLoad ? start : undefined });
    if (lexical) append(uses, lexical, useOf(reference, file));

    const isText = reference.through === "text" && kind !== "searched";
    const absolute = kind === "named" ? this.resolver.find(path, { site: undefined }) : undefined;
    if (absolute && absolute !== lexical) append(uses, absolute, useOf(reference, file));
    const isFetched = kind === "named" && reference.passedTo === "const_get" && path.includes("::");
    if (lexical && (!isText || isFetched)) return;

    // Text, and a constant that we cannot resolve, may mean any class whose name ends this way.
    // `const_get` looks beyond its receiver.
    const ending = `::${isFetched ? lastSegment(path) : path.replace(/^::/, "")}`;
    for (const entity of this.entitiesNamed(lastSegment(path))) {
      if (entity === lexical || entity === absolute || !`::${entity.name}`.endsWith(ending)) continue;
      const call = kind === "call" ? reference.call : undefined;
      const guess: Reference = {
        ...reference,
        kind: kind === "unread" ? kind : "maybe-named",
        call,
        instance: undefined,
      };
      append(uses, entity, useOf(guess, file));
    }
  }

  private entitiesNamed(shortName: string): readonly Entity[] {
    if (!this.entitiesByShortName) {
      this.entitiesByShortName = new Map();
      for (const entity of this.registry.entities) append(this.entitiesByShortName, entity.shortName, entity);
    }
    return this.entitiesByShortName.get(shortName) ?? [];
  }

  filesMentioning(name: string): readonly GraphFile[] {
    if (name && ++this.namesSought <= NAMES_BEFORE_INDEX) {
      const [inner, last] = [` ${name} `, ` ${name}`];
      return this.files.filter(({ mentions }) => mentions.includes(inner) || mentions.endsWith(last));
    }
    if (!this.mentions) {
      this.mentions = new Map();
      for (const file of this.files) for (const each of file.mentions.split(" ")) append(this.mentions, each, file);
    }
    return this.mentions.get(name) ?? [];
  }

  private referencesToSelf(file: GraphFile): readonly Reference[] {
    const references = this.selfReferences.get(file) ?? referencesIn(file, "");
    this.selfReferences.set(file, references);
    return references;
  }
}

function referencesIn({ mentions, detail }: GraphFile, name: string): readonly Reference[] {
  return detail.references.at(mentions.split(" ").indexOf(name)) ?? [];
}

function useOf(reference: Reference, file: GraphFile): Use {
  const { kind, through = "constant", call, instance, passedTo, inMethod } = reference;
  const receiver = receiverOf(reference);
  return {
    kind,
    place: file.at(reference),
    through,
    call: call && { ...call, receiver },
    instance,
    passedTo,
    inMethod,
  };
}

function receiverOf({ through, path, start, end }: Reference): Operand | undefined {
  if (through === "implicit") return undefined;
  if (through === "self") return { kind: "self", start, end };
  return through
    ? { kind: "call", name: through.replace("self.", ""), start, end }
    : { kind: "constant", name: path, start, end };
}
