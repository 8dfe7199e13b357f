import type { Side, Visibility } from "../facts/syntax-facts.js";
import type { LibraryMethods } from "../knowledge/library.js";
import { LookupChain } from "./lookup-chain.js";
import type { Declaration } from "./model.js";
import { MethodRecord } from "./records.js";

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
    this.entity.catchUp();
    return this.byName || this.entity.libraryMethods.length > 0 ? this.entries.get(name) : undefined;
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
    for (const table of this.chain.owners()) {
      const method = table.entry(name);
      if (method?.how === "undef") break;
      if (method) found.push(method);
    }
    return found;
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
