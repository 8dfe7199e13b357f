import { featureOf, libraryOf, normalized } from "../knowledge/conventions.js";
import { type LibraryModule, libraryShortNames, type RubyLibrary, rubyLibrary } from "../knowledge/library.js";
import { ALWAYS_LOADED, CORE_SINCE } from "../knowledge/loading.js";
import { lastSegment } from "../knowledge/vocabulary.js";
import { isOlder } from "../project/config/ruby-version.js";
import { type Constant, Entity, type Inquiries } from "./entity.js";
import type { GraphFile, Site } from "./graph-file.js";
import type { Declaration, SourceFile } from "./model.js";

/** Makes every entity, and knows which of Ruby's own the project has loaded. */
export class Registry {
  readonly entities: Entity[] = [];
  readonly object: Entity;
  readonly library: RubyLibrary = rubyLibrary();
  readonly builtins = new Map<string, Entity>();
  /** Constants that are referred to but never defined. They stand apart, so that they hide no real one. */
  readonly placeholders = new Map<string, Entity>();
  /** The class or module that each `class` or `module` body opens. */
  readonly opened = new Map<Site, Entity>();
  /** The project's libraries in which something that we cannot name gets a module. */
  readonly doubtedLibraries = new Set<string | undefined>();
  private readonly librariesWithIdleMixer = new Set<string | undefined>();
  readonly features = new Set<string>();
  readonly loadedNames = new Set(ALWAYS_LOADED);

  constructor(
    files: readonly GraphFile[],
    private readonly inquiries: Inquiries,
    readonly rubyVersion: string | undefined,
  ) {
    for (const file of files) for (const feature of file.outline.requires) this.features.add(feature);
    for (const feature of this.features) {
      for (const name of this.library.features[feature] ?? []) this.loadedNames.add(name);
    }
    this.unloadOwnLibraries(files);
    this.object = this.core("Object");
  }

  /** The `set` gem's own `lib/set.rb` defines Set: it does not patch it. */
  private unloadOwnLibraries(files: readonly GraphFile[]): void {
    const folderOf = (path: string, tail: RegExp): string => path.replace(tail, "");
    const gemRoots = files
      .filter(({ path, gem }) => !gem && path.endsWith(".gemspec"))
      .map(({ path }) => folderOf(path, /[^/]*$/));
    // An installed gem often has no gemspec beside it, but it has the folder that its entry file is named after.
    const hasFolder = (entry: string): boolean =>
      files.some(({ path }) => path.startsWith(entry.replace(/\.rb$/, "/")));
    for (const { path, gem } of files) {
      const feature = gem ? undefined : featureOf(path);
      const names = feature && this.library.features[feature];
      if (!names) continue;
      const root = path.slice(0, -`lib/${feature}.rb`.length);
      if (!gemRoots.includes(root) && !(root === "" && hasFolder(path))) continue;
      const head = normalized(feature.split("/")[0] ?? "");
      for (const name of names) if (normalized(name) === head) this.loadedNames.delete(name);
    }
  }

  doubtLibraryOf({ path, gem }: SourceFile): void {
    if (!gem) this.doubtedLibraries.add(libraryOf(path));
  }

  /** The file has a method that mixes a module in, and that nothing is seen to call. */
  noteIdleMixer({ path, gem, isTest }: SourceFile): void {
    if (!isTest) this.librariesWithIdleMixer.add(gem ?? libraryOf(path));
  }

  hasIdleMixer({ path, gem }: SourceFile): boolean {
    return this.librariesWithIdleMixer.has(gem ?? libraryOf(path));
  }

  /** The class or module of the nearest `class` or `module` body. */
  namespaceAt(site: Site | undefined): Entity {
    return (site?.lexical && this.opened.get(site.lexical)) ?? this.object;
  }

  create(name: string, kind: Declaration["kind"], namespace?: Entity): Entity {
    const entity = new Entity(name, kind, namespace, this.inquiries);
    this.entities.push(entity);
    return entity;
  }

  createIn(namespace: Entity, name: string, kind: Declaration["kind"]): Entity {
    const isTop = namespace === this.object;
    return this.create(isTop ? name : `${namespace.name}::${name}`, kind, isTop ? undefined : namespace);
  }

  anonymous(label: string, kind: Declaration["kind"]): Entity {
    const entity = this.create(label, kind);
    entity.isAnonymous = true;
    return entity;
  }

  existingPlaceholder(namespace: Entity, name: string): Entity | undefined {
    return this.placeholders.get(namespace === this.object ? name : `${namespace.name}::${name}`);
  }

  placeholder(namespace: Entity, name: string): Entity {
    const existing = this.existingPlaceholder(namespace, name);
    if (existing) return existing;
    const entity = markUnknown(this.createIn(namespace, name, "unknown"));
    this.placeholders.set(entity.name, entity);
    return entity;
  }

  /** A parent or mix-in that is computed, known only by its source text. */
  computed(label: string): Entity {
    const entity = this.placeholders.get(label) ?? markUnknown(this.anonymous(label, "unknown"));
    this.placeholders.set(label, entity);
    return entity;
  }

  /** A namespace's own constant. Library constants are found whether or not they are seen to be loaded. */
  constantIn(namespace: Entity, name: string): Constant | undefined {
    return namespace.constantTable.get(name) ?? this.libraryConstant(namespace, name);
  }

  private libraryConstant(namespace: Entity, name: string): Constant | undefined {
    if (namespace.libraryMethods.length === 0 || !libraryShortNames().has(name)) return undefined;
    const full = namespace === this.object ? name : `${namespace.name}::${name}`;
    const entity = this.builtin(this.library.aliases[full] ?? full);
    return entity && { entity };
  }

  /** The library class that `class Name` reopens here, if there is one and the project has it loaded. */
  reopenedBy(namespace: Entity, name: string): Entity | undefined {
    const entity = this.libraryConstant(namespace, name)?.entity;
    if (!entity || this.isNewerThanProject(entity.name)) return undefined;
    return entity.origin === "core" || namespace !== this.object || this.loadedNames.has(name) ? entity : undefined;
  }

  private isNewerThanProject(name: string): boolean {
    const since = CORE_SINCE.get(name);
    return since !== undefined && this.rubyVersion !== undefined && isOlder(this.rubyVersion, since);
  }

  isLibraryName(name: string): boolean {
    return name in this.library.modules || name in this.library.aliases;
  }

  core(name: string): Entity {
    const entity = this.builtin(name);
    if (!entity) throw new Error(`the list of Ruby's classes lacks ${name}`);
    return entity;
  }

  builtin(name: string): Entity | undefined {
    const known = this.builtins.get(name);
    const module = this.library.modules[name];
    return known ?? (module && this.createBuiltin(name, module));
  }

  private createBuiltin(name: string, module: LibraryModule): Entity {
    const outer = name.slice(0, Math.max(name.length - lastSegment(name).length - 2, 0));
    const namespace = outer ? this.builtin(outer) : undefined;
    // Making the namespace may have made this one, as one of its ancestors.
    const made = this.builtins.get(name);
    if (made) return made;

    const entity = this.create(name, module.kind, namespace);
    this.builtins.set(name, entity);
    entity.origin = module.origin;
    const added = Object.entries(module.addedBy ?? {}).filter(([feature]) => this.features.has(feature));
    entity.libraryMethods = [module.methods, ...added.map(([, methods]) => methods)];
    for (const constant of module.constants.split(" ")) if (constant) entity.constantTable.set(constant, {});

    const chainsOf = (names: string[]): Entity[] => names.flatMap((each) => this.builtin(each) ?? []).reverse();
    const self = module.line.indexOf(name);
    this.linkToParent(entity, module.superclass ? this.builtin(module.superclass) : undefined);
    for (const each of chainsOf(module.line.slice(self + 1))) entity.instance.chain.include(each.instance.chain);
    for (const each of chainsOf(module.line.slice(0, self))) entity.instance.chain.prepend(each.instance.chain);
    for (const each of chainsOf(module.extends)) entity.singleton.chain.include(each.instance.chain);
    return entity;
  }

  /** Something inherits from this placeholder, so it is a class, and Object is among its ancestors. */
  assumeClass(entity: Entity): void {
    entity.kind = "class";
    this.linkToParent(entity, this.object);
  }

  /** Gives a class its parent, or a module none, and starts both of its lookup lines. A module is an instance of `maker`. */
  linkToParent(entity: Entity, parent: Entity | undefined, maker?: Entity): void {
    entity.isCreated = true;
    if (parent && !entity.instance.chain.inherit(parent.instance.chain)) {
      entity.isCyclic = true;
      return this.linkToParent(entity, this.object);
    }
    entity.superclass = parent;
    parent?.subclasses.push(entity);
    const meta = parent?.singleton ?? (maker ?? this.core(entity.kind === "class" ? "Class" : "Module")).instance;
    entity.singleton.chain.inherit(meta.chain);
  }
}

function markUnknown(entity: Entity): Entity {
  entity.origin = "unknown";
  entity.isOpaque = true;
  return entity;
}
