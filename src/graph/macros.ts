import type { DefStep } from "../facts/expression.js";
import type { MacroFact } from "../facts/facts.js";
import { MIXIN_CALLBACKS } from "../knowledge/loading.js";
import { STRUCTURAL } from "../knowledge/vocabulary.js";
import type { Table } from "./entity.js";
import type { Closure } from "./frame.js";
import type { GraphFile } from "./graph-file.js";
import type { MethodRecord } from "./records.js";

const LINKERS = new Set(Object.values(MIXIN_CALLBACKS).map(({ linker }) => linker));

/** The project's hooks and class macros: the methods that can change a class. */
export class Macros {
  readonly names = new Set<string>();
  /** The names of those that may do more than give their receiver methods. A call to one cannot be put off. */
  readonly farReaching = new Set<string>();
  /** The names of those that mix a module into something by a statement of their own. */
  readonly mixing = new Set<string>();
  /** The names of those that are written in tests. */
  readonly ofTests = new Set<string>();
  /** The blocks of those that `define_method` made. */
  readonly closures = new Map<MethodRecord, Closure>();
  private readonly owners = new Map<string, Set<Table>>();

  constructor(files: readonly GraphFile[]) {
    const callers = new Map<string, Set<string>>();
    for (const { outline, isTest } of files) {
      for (const { name, does, calls } of outline.macros ?? []) {
        // A method that takes the place of one of Ruby's is followed through `isInLine`, and makes no caller a macro.
        if (!calls || STRUCTURAL.has(name)) continue;
        if (isTest) this.ofTests.add(name);
        if (does) this.names.add(name);
        if (does && does !== "methods") this.farReaching.add(name);
        if (mixes(calls)) this.mixing.add(name);
        for (const called of calls) addTo(callers, called, name);
      }
    }
    // A Set's iterator also visits what is added on the way.
    for (const names of [this.names, this.farReaching])
      for (const name of names) for (const caller of callers.get(name) ?? []) names.add(caller);
  }

  factOf(step: DefStep, file: GraphFile): MacroFact | undefined {
    return step.macro === undefined ? undefined : file.outline.macros?.[step.macro];
  }

  /** Most `inherited` hooks only set a variable and call `super`, and a Rails model has a dozen of them. */
  mayAct(fact: MacroFact | undefined): boolean {
    return fact?.does !== undefined || (fact?.calls?.some((name) => this.names.has(name)) ?? false);
  }

  /** Whether it makes a difference that a method or a class body is listed as calling this name. */
  bearsOnLoading(name: string): boolean {
    return this.names.has(name) || name === "super" || mixes([name]);
  }

  isWorthRunning(fact: MacroFact): boolean {
    return STRUCTURAL.has(fact.name) || LINKERS.has(fact.name) || this.mayAct(fact);
  }

  noteDefined(name: string, table: Table): void {
    addTo(this.owners, name, table);
    // It may become a module function.
    if (table.entity.kind === "module") addTo(this.owners, name, table.entity.singleton);
  }

  /** For an alias, or a method that `define_method` makes. */
  noteCopy(name: string, table: Table): void {
    this.names.add(name);
    this.farReaching.add(name);
    this.noteDefined(name, table);
  }

  /** Whether a macro of that name stands along this line. It reads no method table, so nothing has to catch up. */
  isInLine(name: string, table: Table): boolean {
    const owners = this.owners.get(name);
    return owners !== undefined && table.chain.search((each) => owners.has(each) || undefined) === true;
  }
}

export function mixes(calls: readonly string[]): boolean {
  return calls.includes("include") || calls.includes("prepend");
}

function addTo<Item>(sets: Map<string, Set<Item>>, name: string, item: Item): void {
  sets.set(name, (sets.get(name) ?? new Set<Item>()).add(item));
}
