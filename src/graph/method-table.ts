import type { Side, Visibility } from "../facts/syntax-facts.js";
import type { LibraryMethods } from "../knowledge/library.js";
import { LookupChain } from "./lookup-chain.js";
import type { Declaration, LookupStep } from "./model.js";
import { MethodRecord } from "./records.js";

const NONE: readonly MethodRecord[] = [];
const VISIBILITIES: readonly Visibility[] = ["public", "protected", "private"];

/** What a table needs of the class or module that it is a side of. */
interface TableOwner extends Declaration {
  readonly libraryMethods: readonly LibraryMethods[];
  readonly methodHistory: MethodRecord[];
  catchUp(): void;
}

/** One side of a class or module: the class itself, or its singleton class. */
export class MethodTable<Owner extends TableOwner> {
  readonly chain: LookupChain<MethodTable<Owner>> = new LookupChain<MethodTable<Owner>>(this);
  /** Made on first use, and lacks what is still waiting: read it through `entries`. */
  byName: Map<string, MethodRecord> | undefined;
  private knownLine: { own: MethodTable<Owner>[]; parent: MethodTable<Owner> | undefined } | undefined;
  private knownStep: LookupStep | undefined;
  private forChildren: Map<string, readonly MethodRecord[]> | undefined;

  constructor(
    readonly entity: Owner,
    readonly side: Side,
  ) {}

  /** An `undef` stays in here, since it ends lookup. */
  get entries(): Map<string, MethodRecord> {
    this.entity.catchUp();
    if (!this.byName) {
      this.byName = new Map();
      for (const methods of this.entity.libraryMethods) this.addBuiltins(methods);
    }
    return this.byName;
  }

  addBuiltins(methods: LibraryMethods): void {
    for (const visibility of VISIBILITIES) {
      for (const name of methods[this.side]?.[visibility]?.split(" ") ?? []) {
        this.entries.set(name, new MethodRecord(this, name, "builtin", visibility));
      }
    }
  }

  /** Most tables along a line are empty, and need no map to say so. */
  private entry(name: string): MethodRecord | undefined {
    const { entity } = this;
    entity.catchUp();
    if (this.byName) return this.byName.get(name);
    return entity.libraryMethods.length > 0 ? this.entries.get(name) : undefined;
  }

  own(name: string): MethodRecord | undefined {
    const method = this.entry(name);
    return method?.how === "undef" ? undefined : method;
  }

  /** The method that a call reaches. */
  find(name: string): MethodRecord | undefined {
    const method = this.chain.search((table) => table.entry(name));
    return method?.how === "undef" ? undefined : method;
  }

  findAll(name: string): MethodRecord[] {
    const found: MethodRecord[] = [];
    this.chain.search((table) => {
      const method = table.entry(name);
      if (method?.how === "undef") return method;
      if (method) found.push(method);
      return undefined;
    });
    return found;
  }

  /** `findAll` for a finished graph, in which thousands of children ask the same of one parent. */
  findAllSettled(name: string): readonly MethodRecord[] {
    const { own, parent } = this.line;
    let found = NONE;
    for (const table of own) {
      const method = table.entry(name);
      if (method?.how === "undef") return found;
      if (method) found = [...found, method];
    }
    const inherited = parent?.inheritedAs(name) ?? NONE;
    return found === NONE ? inherited : [...found, ...inherited];
  }

  private inheritedAs(name: string): readonly MethodRecord[] {
    this.forChildren ??= new Map();
    const found = this.forChildren.get(name) ?? this.findAll(name);
    this.forChildren.set(name, found);
    return found;
  }

  /** For a finished graph: the line as far as the parent's, and the table that starts that. */
  private get line(): NonNullable<typeof this.knownLine> {
    this.knownLine ??= { own: this.chain.owners(true), parent: this.chain.parent?.owner };
    return this.knownLine;
  }

  get step(): LookupStep {
    this.knownStep ??= { declaration: this.entity, side: this.side };
    return this.knownStep;
  }

  /** Enters a definition or a removal. A deferred one goes only into the history. */
  enter(method: MethodRecord, isOnlyHistory = false): MethodRecord {
    method.replaces = this.own(method.name);
    this.entity.methodHistory.push(method);
    method.source?.provenance.site.file.touched.add(this.entity);
    if (method.isDeferred || isOnlyHistory) return method;
    if (method.how === "remove") this.entries.delete(method.name);
    else this.entries.set(method.name, method);
    return method;
  }
}
