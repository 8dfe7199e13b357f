import type { Constant, Entity } from "./entity.js";
import type { Site } from "./graph-file.js";
import type { LoadOrder } from "./load-order.js";
import type { Registry } from "./registry.js";

/** How far a path could be followed. `missing` is empty if all the way. */
export interface Resolution {
  /** The last class or module reached. Object if even the first name is missing. */
  entity: Entity;
  missing: string[];
  /** The constant that stopped it, where that holds something other than a class or module. */
  value?: Constant;
  /** A constant on the way holds one of several, by a condition. */
  isGuess?: boolean;
}

/** Where a name is written. */
export interface Viewpoint {
  readonly site: Site | undefined;
  /** For code that runs as the file loads: what this file defines further down, or a later one, does not exist yet. */
  readonly offset?: number;
  /** A class cannot be its own parent. */
  readonly except?: Entity;
}

const MAX_ALIAS_DEPTH = 50;

/** Finds constants as Ruby does: by lexical scope, then by the innermost class's ancestors, then in Object. */
export class Resolver {
  /** Until every body has its name, a parent that is missing now may still turn up. */
  isPlacementDone = false;
  private readonly parents = new Map<Entity, { openings: number; list: Entity[] }>();
  private readonly inProgress = new Set<Constant | Entity>();

  constructor(
    private readonly registry: Registry,
    private readonly order: LoadOrder,
  ) {}

  /** The class or module that the path names, placeholders included. */
  find(path: string, from: Viewpoint): Entity | undefined {
    const { entity, missing } = this.follow(path, from);
    return missing.length === 0 ? entity : undefined;
  }

  follow(path: string, from: Viewpoint): Resolution {
    const names = path.includes(":") ? path.split("::") : [path];
    const isAbsolute = names[0] === "";
    if (isAbsolute) return this.followFrom(this.registry.object, names.slice(1), from);
    const constant =
      this.lexical(names[0] ?? "", from) ?? this.lexical(names[0] ?? "", { site: from.site, except: from.except });
    return this.followFrom(this.registry.object, names, from, constant);
  }

  followFrom(start: Entity, names: readonly string[], from: Viewpoint, first?: Constant): Resolution {
    let entity = start;
    let isGuess = false;
    for (let index = 0; index < names.length; index++) {
      const name = names[index] as string;
      const constant = (index === 0 && first) || this.member(entity, name, from);
      const next = constant ? this.entityOf(constant) : this.registry.existingPlaceholder(entity, name);
      if (!next) return { entity, missing: names.slice(index), value: constant };
      entity = next;
      isGuess ||= constant?.isGuess === true;
    }
    return { entity, missing: [], isGuess };
  }

  entityOf(constant: Constant): Entity | undefined {
    const { entity, assigned } = constant;
    const value = entity ? undefined : assigned?.fact.alias;
    if (!assigned || !value) return entity;
    if (this.inProgress.has(constant) || this.inProgress.size > MAX_ALIAS_DEPTH) return undefined;
    this.inProgress.add(constant);
    const target = this.find(value.name, { site: assigned.site, offset: value.start });
    this.inProgress.delete(constant);
    return target;
  }

  private lexical(name: string, from: Viewpoint): Constant | undefined {
    const { object, opened } = this.registry;
    const innermost = from.site?.lexical;
    for (let site = innermost; site; site = site.parent?.lexical) {
      const entity = opened.get(site);
      const constant = entity && this.own(entity, name, from);
      if (constant) return constant;
    }
    const entity = innermost && opened.get(innermost);
    return (entity && this.inherited(entity, name, from)) ?? this.inherited(object, name, from);
  }

  /** `Name` in `Namespace::Name`. */
  private member(namespace: Entity, name: string, from: Viewpoint): Constant | undefined {
    const anyTime = { site: from.site, except: from.except };
    return this.own(namespace, name, anyTime) ?? this.inherited(namespace, name, anyTime);
  }

  private own(namespace: Entity, name: string, { site, offset, except }: Viewpoint): Constant | undefined {
    const constant = this.registry.constantIn(namespace, name);
    if (!constant || (except && constant.entity === except)) return undefined;
    const { only } = constant;
    if (!only || offset === undefined || !site) return constant;
    const isToCome =
      only.file === site.file
        ? offset < only.start
        : this.isPlacementDone && this.order.comesAfter(only.file, site.file, constant.entity?.isCreated === false);
    return isToCome ? undefined : constant;
  }

  /** Along the ancestors, leaving out Object unless the search starts there. */
  private inherited(start: Entity, name: string, from: Viewpoint): Constant | undefined {
    const { object } = this.registry;
    if (start.isCreated) {
      return start.instance.chain.search(({ entity }) =>
        entity === object && start !== object ? undefined : this.own(entity, name, from),
      );
    }
    if (this.inProgress.has(start) || this.inProgress.size > MAX_ALIAS_DEPTH) return undefined;
    this.inProgress.add(start);
    let found: Constant | undefined;
    for (const parent of this.writtenParents(start)) {
      found ??= parent === object ? undefined : (this.own(parent, name, from) ?? this.inherited(parent, name, from));
    }
    this.inProgress.delete(start);
    return found;
  }

  /** For a class that has not been loaded yet, its bodies tell what its ancestors will be. */
  private writtenParents(entity: Entity): Entity[] {
    const known = this.parents.get(entity);
    if (known?.openings === entity.openings.length) return known.list;
    const list: Entity[] = [];
    let isWhole = true;
    const add = (path: string | undefined, site: Site): void => {
      const parent = path ? this.find(path, { site, except: entity }) : undefined;
      if (parent) list.unshift(parent);
      else isWhole = false;
    };
    for (const { site, outer, superclass } of entity.openings) {
      if (superclass?.op === "constant") add(superclass.name, outer);
      for (const step of site === outer ? [] : site.scope.steps) {
        if (step.op !== "call" || step.name !== "include" || step.receiver) continue;
        for (const argument of step.arguments ?? []) if (argument.op === "constant") add(argument.name, site);
      }
    }
    if (isWhole || this.isPlacementDone) this.parents.set(entity, { openings: entity.openings.length, list });
    return list;
  }
}
