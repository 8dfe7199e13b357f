/** Gives every `class` and `module` body, and every constant, its full name. Nothing runs yet. */
import { append } from "../base/list-map.js";
import type { Expression } from "../facts/expression.js";
import type { ConstantFact } from "../facts/facts.js";
import { endsWithKey, nameKey, pathKey } from "../knowledge/conventions.js";
import { lastSegment } from "../knowledge/vocabulary.js";
import type { PlacedConstant } from "./constants.js";
import type { Constant, Entity } from "./entity.js";
import type { GraphFile, Site } from "./graph-file.js";
import type { Registry } from "./registry.js";
import type { Resolver } from "./resolver.js";

/** A name that is defined at `outer`: by a body, or by an assignment. */
interface Naming {
  readonly outer: Site;
  readonly path: string;
  readonly body?: Site;
  readonly assignment?: ConstantFact;
}

/** How sure the namespace of `A::B` must be. Each is tried only when the one before makes no progress. */
type Patience = "certain" | "found" | "assumed";

export class Placement {
  readonly placed = new Map<ConstantFact, PlacedConstant>();
  /** Constants that are another name for a constant. */
  private readonly aliases: { name: string; constant: Constant }[] = [];
  /** The namings whose innermost class or module body is the key. */
  private readonly within = new Map<Site | undefined, Naming[]>();
  private waiting: Naming[] = [];
  private readonly aliasNames = new Set<string>();
  private readonly unplaced = new Map<string, number>();

  constructor(
    private readonly registry: Registry,
    private readonly resolver: Resolver,
  ) {}

  placeAll(files: readonly GraphFile[]): void {
    for (const file of files) this.collect(file);
    for (const naming of this.within.get(undefined) ?? []) this.offer(naming);

    while (this.waiting.length > 0) {
      if (!this.retry("certain") && !this.retry("found")) this.retry("assumed");
    }
    this.resolver.isPlacementDone = true;
  }

  /** The aliases of each class or module. Ask once the project is loaded, since inherited constants count. */
  otherNames(): Map<Entity, string[]> {
    const names = new Map<Entity, string[]>();
    for (const { name, constant } of this.aliases) {
      const target = this.resolver.entityOf(constant);
      if (target) append(names, target, name);
    }
    return names;
  }

  private collect(file: GraphFile): void {
    const { sites, outline } = file;
    const namings: Naming[] = [];
    for (const body of sites) {
      const { subject } = body.scope;
      if (body.lexical === body && body.parent)
        namings.push({ outer: body.parent, path: subject?.op === "constant" ? subject.name : "", body });
    }
    for (const assignment of outline.constants ?? []) {
      namings.push({ outer: sites[assignment.scope] as Site, path: assignment.path, assignment });
      if (assignment.alias) this.aliasNames.add(lastSegment(assignment.path));
    }
    for (const naming of namings) {
      append(this.within, naming.outer.lexical, naming);
      const name = lastSegment(naming.path);
      this.unplaced.set(name, (this.unplaced.get(name) ?? 0) + 1);
    }
  }

  private offer(naming: Naming): void {
    const mayReopenAlias = naming.body && this.aliasNames.has(naming.path);
    if (naming.path.includes("::") || mayReopenAlias) this.waiting.push(naming);
    else this.place(naming, this.registry.namespaceAt(naming.outer));
  }

  private retry(patience: Patience): boolean {
    const depthOf = ({ path }: Naming): number => path.split("::").length;
    const shallowest = this.waiting.reduce((least, naming) => Math.min(least, depthOf(naming)), Infinity);
    const pending = this.waiting;
    this.waiting = [];
    let hasPlaced = false;
    for (const naming of pending) {
      const namespace =
        patience === "assumed" && depthOf(naming) > shallowest ? undefined : this.namespaceOf(naming, patience);
      if (namespace) this.place(naming, namespace);
      else this.waiting.push(naming);
      hasPlaced ||= namespace !== undefined;
    }
    return hasPlaced;
  }

  private namespaceOf({ outer, path }: Naming, patience: Patience): Entity | undefined {
    const prefix = path.slice(0, Math.max(path.lastIndexOf("::"), 0)).replace(/^self(::|$)/, "");
    const innermost = this.registry.namespaceAt(outer);
    if (!prefix) return path.startsWith("::") ? this.registry.object : innermost;

    const head = prefix.split("::")[0] ?? "";
    if (outer.lexical && head && !innermost.constantTable.has(head)) {
      if (patience === "certain" && this.unplaced.get(head)) return undefined;
      if (!this.unplaced.get(head) && this.isHomeOf(outer.file, innermost, path)) this.imply(innermost, head);
    }
    const { entity, missing } = this.resolver.follow(prefix, { site: outer });
    if (missing.length === 0) return entity;
    if (patience !== "assumed") return undefined;

    const rest = [...missing, lastSegment(path)].join("::");
    const isNested = entity === this.registry.object && head !== "" && this.isHomeOf(outer.file, innermost, rest);
    const start = isNested ? innermost : entity;
    const isImplied = this.isHomeOf(outer.file, start, rest);
    return missing.reduce(
      (at, name) => (isImplied ? this.imply(at, name) : this.registry.placeholder(at, name)),
      start,
    );
  }

  private isHomeOf(file: GraphFile, namespace: Entity, path: string): boolean {
    return endsWithKey(
      pathKey(file.path),
      nameKey(namespace === this.registry.object ? path : `${namespace.name}::${path}`),
    );
  }

  /** Zeitwerk makes a module of each folder that has no file of its own name. */
  private imply(namespace: Entity, name: string): Entity {
    const constant = namespace.constantTable.get(name) ?? {};
    constant.entity ??= this.registry.createIn(namespace, name, "module");
    namespace.constantTable.set(name, constant);
    return constant.entity;
  }

  private place(naming: Naming, namespace: Entity): void {
    const name = lastSegment(naming.path);
    this.unplaced.set(name, (this.unplaced.get(name) ?? 1) - 1);
    if (naming.assignment) this.placeAssignment(naming.assignment, naming.outer, namespace, name);
    if (!naming.body) return;

    const { body, outer } = naming;
    const { form, superclass, subject, steps, start } = body.scope;
    const kind = form === "class" ? "class" : "module";
    const entity = name
      ? this.define(namespace, name, kind, superclass, outer, (superclass ?? subject)?.end ?? start)
      : this.registry.anonymous(`(${kind} in ${body.file.path})`, kind);
    const hasContent =
      steps.some(({ op }) => op !== "open") || (this.within.get(body) ?? []).some((each) => each.assignment);
    this.registry.opened.set(body, entity);
    entity.openings.push({ site: body, outer, superclass, hasContent });
    for (const inner of this.within.get(body) ?? []) this.offer(inner);
  }

  private placeAssignment(fact: ConstantFact, site: Site, namespace: Entity, name: string): void {
    const made = fact.makes && this.define(namespace, name, fact.makes, undefined, site, fact.end);
    const constant: Constant = made ? { entity: made } : this.constant(namespace, name, site.file, fact.end);
    this.placed.set(fact, { namespace, constant, made });
    if (made) made.openings.push({ site, outer: site, superclass: fact.superclass, hasContent: true });
    else if (constant.assigned) constant.isReassigned = true;
    else {
      constant.assigned = { site, fact };
      if (fact.alias) this.aliases.push({ name, constant });
    }
  }

  private define(
    namespace: Entity,
    name: string,
    kind: "class" | "module",
    superclass: Expression | undefined,
    site: Site,
    from: number,
  ): Entity {
    if (!namespace.constantTable.has(name)) {
      const builtin = this.registry.reopenedBy(namespace, name);
      if (builtin && canReopen(builtin, kind, superclass)) return builtin;
    }
    const constant = this.constant(namespace, name, site.file, from);
    const existing = this.resolver.entityOf(constant);
    if (existing) return existing;
    constant.entity = this.registry.createIn(namespace, name, kind);
    constant.entity.sharesLibraryName = this.registry.isLibraryName(constant.entity.name);
    return constant.entity;
  }

  private constant(namespace: Entity, name: string, file: GraphFile, from: number): Constant {
    const existing = namespace.constantTable.get(name);
    if (!existing) {
      const constant = { only: { file, start: from } };
      namespace.constantTable.set(name, constant);
      return constant;
    }
    existing.only = existing.only?.file === file ? { file, start: Math.min(from, existing.only.start) } : undefined;
    return existing;
  }
}

/** Ruby would refuse `module Set` or `class Set < Record` if the library's were loaded, so it cannot be. */
function canReopen(builtin: Entity, kind: "class" | "module", superclass: Expression | undefined): boolean {
  if (builtin.origin === "core") return true;
  const isSameParent = superclass?.op === "constant" && lastSegment(superclass.name) === builtin.superclass?.shortName;
  return builtin.kind === kind && (!superclass || isSameParent);
}
