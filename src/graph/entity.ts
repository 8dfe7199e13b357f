import type { Expression } from "../facts/expression.js";
import type { ConstantFact } from "../facts/facts.js";
import type { Side, Span, VariableUse } from "../facts/syntax-facts.js";
import type { LibraryMethods } from "../knowledge/library.js";
import { lastSegment } from "../knowledge/vocabulary.js";
import type { Doubt } from "./doubt.js";
import type { GraphFile, Site } from "./graph-file.js";
import { MethodTable } from "./method-table.js";
import type { Declaration, Definition, LookupStep, Macro, Mixin, Origin, Place, SavedMethod, Use } from "./model.js";
import type { MacroRecord, MethodRecord } from "./records.js";

export type Table = MethodTable<Entity>;

/** One name in a namespace: a class or module, or a value. */
export interface Constant {
  entity?: Entity;
  /** The first assignment to it. */
  assigned?: { site: Site; fact: ConstantFact };
  isReassigned?: boolean;
  /** Which class or module it holds depends on a condition. */
  isGuess?: boolean;
  /** If one file alone defines it: that file, and the offset from which it exists there. */
  only?: { file: GraphFile; start: number };
}

/** A `class` or `module` body, or a factory assignment, as found before anything has run. */
export interface Opening {
  readonly site: Site;
  /** Where the parent's name is looked up. */
  readonly outer: Site;
  readonly superclass: Expression | undefined;
  readonly hasContent: boolean;
}

export interface OpenDefinition extends Definition {
  readonly singletonBlocks: Span[];
}

/** Work that changes only one class's own methods, and so can wait until someone looks at them. */
export interface PendingWork {
  perform(): void;
}

/** What is found out about an entity only when it is asked for. */
export interface Inquiries {
  usesOf(entity: Entity): readonly Use[];
  unfollowedIn(entity: Entity): Unfollowed;
}

export interface Unfollowed {
  readonly calls: readonly Place[];
  /** One of them may mix a module in. */
  readonly mayMix: boolean;
}

/** The graph's own, mutable, side of a `Declaration`. */
export class Entity implements Declaration {
  shortName: string;
  origin: Origin = "project";
  gem: string | undefined;
  isOpaque = false;
  isAnonymous = false;
  sharesLibraryName = false;
  mayBeNative = false;
  /** Ruby would refuse one of its parents or mix-ins as a cycle. */
  isCyclic = false;
  /** Its own part of the line may differ from ours: a mix-in or the parent depends on what we cannot tell. */
  isDoubted = false;
  /** That of the code that made it. What runs under the same doubt is sure to run if it exists at all. */
  bornUnder: Doubt | undefined;
  /** Where it was first handed to code that we could not follow. */
  handedOverAt: Place | undefined;
  /** It has its parent, so its ancestors can be walked. */
  isCreated = false;
  /** Its index in the graph's `declarations`, if it is among them. */
  rank: number | undefined;
  superclass: Entity | undefined;
  libraryMethods: readonly LibraryMethods[] = [];

  readonly instance: Table = new MethodTable<Entity>(this, "instance");
  readonly singleton: Table = new MethodTable<Entity>(this, "singleton");
  readonly constantTable = new Map<string, Constant>();
  /** Emptied once the project is loaded. */
  openings: Opening[] = [];
  /** The scopes that have run with it as self. */
  readonly selfSites = new Set<Site>();
  readonly definitions: OpenDefinition[] = [];
  readonly subclasses: Entity[] = [];
  readonly mixins: Mixin[] = [];
  readonly mixedInto: Mixin[] = [];
  readonly savedMethods: SavedMethod[] = [];

  /** These lack what is still `waiting`: read them through the getters below. */
  readonly members = { history: [] as MethodRecord[], unknown: [] as Place[], macros: [] as MacroRecord[] };
  private waiting: (PendingWork | MacroRecord)[] | undefined;
  settled: { ancestors?: Entity[]; methods?: MethodRecord[]; uses?: readonly Use[]; unfollowed?: Unfollowed } = {};

  constructor(
    public name: string,
    public kind: Declaration["kind"],
    public namespace: Entity | undefined,
    readonly inquiries: Inquiries,
  ) {
    this.shortName = namespace ? lastSegment(name) : name;
  }

  takeName(shortName: string, namespace: Entity | undefined): void {
    this.name = namespace ? `${namespace.name}::${shortName}` : shortName;
    this.shortName = shortName;
    this.namespace = namespace;
    this.isAnonymous = false;
  }

  table(side: Side): Table {
    return side === "instance" ? this.instance : this.singleton;
  }

  /**
   * Puts off work that changes only its own methods until someone looks at them.
   * A run for one file then pays for few of the project's classes.
   */
  later(work: PendingWork | MacroRecord): void {
    this.waiting ??= [];
    this.waiting.push(work);
  }

  get isWaiting(): boolean {
    return this.waiting !== undefined;
  }

  catchUp(): void {
    const { waiting } = this;
    if (!waiting) return;
    this.waiting = undefined;
    for (const work of waiting) {
      if ("perform" in work) work.perform();
      else this.members.macros.push(work);
    }
  }

  addMacro(macro: MacroRecord): void {
    if (this.isWaiting) this.later(macro);
    else this.members.macros.push(macro);
  }

  get methodHistory(): MethodRecord[] {
    this.catchUp();
    return this.members.history;
  }

  get unknownMethods(): Place[] {
    this.catchUp();
    return this.members.unknown;
  }

  get macros(): readonly Macro[] {
    this.catchUp();
    return this.members.macros;
  }

  // What follows is for a finished graph: it keeps its answers.

  get constants(): string[] {
    return [...this.constantTable.keys()];
  }

  get ancestors(): Entity[] {
    this.settled.ancestors ??= this.instance.chain.owners().map(({ entity }) => entity);
    return this.settled.ancestors;
  }

  get extends(): Entity[] {
    return this.singleton.chain.owners(true).flatMap((table) => (table === this.singleton ? [] : [table.entity]));
  }

  get ancestry(): Declaration["ancestry"] {
    if (this.ancestors.some(({ isCyclic }) => isCyclic)) return "cyclic";
    // One script's top-level `include Unknown` would otherwise leave no class in the project complete.
    const object = this.ancestors.find((each) => each !== this && each.name === "Object");
    const own = object ? this.ancestors.slice(0, -object.ancestors.length) : this.ancestors;
    // Finding what is unfollowed runs what the class has waiting, which may bring a doubt.
    return own.some((each) => each.isOpaque || each.unfollowed.mayMix || each.isDoubted) ? "partial" : "complete";
  }

  get unfollowedCalls(): readonly Place[] {
    return this.unfollowed.calls;
  }

  private get unfollowed(): Unfollowed {
    this.settled.unfollowed ??= this.inquiries.unfollowedIn(this);
    return this.settled.unfollowed;
  }

  get methods(): MethodRecord[] {
    this.settled.methods ??= [...this.instance.entries.values(), ...this.singleton.entries.values()].filter(
      ({ how }) => how !== "undef",
    );
    return this.settled.methods;
  }

  get bodyVariables(): (VariableUse & Place)[] {
    return this.filesAsSelf().flatMap((file) =>
      file.detail.variables.filter(({ scope }) => this.isSelfIn(file.sites[scope])).map((use) => ({ ...use, file })),
    );
  }

  get uses(): readonly Use[] {
    this.settled.uses ??= this.inquiries.usesOf(this);
    return this.settled.uses;
  }

  filesAsSelf(): GraphFile[] {
    return [...new Set(Array.from(this.selfSites, ({ file }) => file))];
  }

  isSelfIn(site: Site | undefined): boolean {
    return site !== undefined && this.selfSites.has(site);
  }

  ownMethod(name: string, side: Side): MethodRecord | undefined {
    return this.table(side).own(name);
  }

  lookupLine(side: Side): LookupStep[] {
    return this.table(side)
      .chain.owners()
      .map(({ step }) => step);
  }

  findMethods(name: string, side: Side): readonly MethodRecord[] {
    return this.table(side).findAllSettled(name);
  }
}
