import type { DefStep, Step } from "../facts/facts.js";
import { makesClass } from "../facts/members.js";
import { ALIASES, CLASS_EVALS, LOOKS_UP_METHODS, METHOD_MAKERS, STRUCTURAL } from "../knowledge/vocabulary.js";
import type { Table } from "./entity.js";
import type { GraphFile } from "./graph-file.js";

/** The project's hooks and class macros: the methods that can change a class. */
export class Macros {
  readonly names = new Set<string>();
  /** The names of those that may do more than give their receiver methods. A call to one cannot be put off. */
  readonly farReaching = new Set<string>();
  readonly owners = new Map<string, Set<Table>>();
  readonly inert = new Map<DefStep, boolean>();

  constructor(files: readonly GraphFile[]) {
    const callers = new Map<string, Set<string>>();
    const aliases: [name: string, original: string][] = [];
    for (const { outline } of files) {
      for (const { steps } of outline.scopes) {
        for (const step of steps) {
          const [name, original] = step.op === "call" && ALIASES.has(step.name) ? (step.arguments ?? []) : [];
          if (name?.name && original?.name) aliases.push([name.name, original.name]);
          if (step.op !== "def" || !step.effects) continue;
          this.names.add(step.name);
          for (const effect of step.effects.steps) {
            if (reachesFar(effect)) this.farReaching.add(step.name);
            else if (effect.op === "call") addTo(callers, effect.name, step.name);
          }
        }
      }
    }
    for (const [name, original] of aliases.filter(([, original]) => this.names.has(original))) {
      this.names.add(name);
      addTo(callers, original, name);
    }
    // A Set's iterator also visits what is added on the way.
    for (const name of this.farReaching) for (const caller of callers.get(name) ?? []) this.farReaching.add(caller);
  }

  noteDefined(name: string, table: Table): void {
    if (this.names.has(name)) addTo(this.owners, name, table);
  }

  /** Whether a macro of that name stands along this line. It reads no method table, so nothing has to catch up. */
  isInLine(name: string, table: Table): boolean {
    const owners = this.owners.get(name);
    return owners !== undefined && table.chain.search((each) => owners.has(each) || undefined) === true;
  }

  /** Most `inherited` hooks set a variable and call `super`, and a Rails model has a dozen of them. */
  onlyCallsSuper(method: DefStep): boolean {
    let isInert = this.inert.get(method);
    if (isInert === undefined) {
      const steps = method.effects?.steps.filter((step) => this.mayHaveEffect(step)) ?? [];
      const [only] = steps;
      isInert = steps.length === 1 && only?.op === "call" && only.name === "super" && !only.arguments;
      this.inert.set(method, isInert);
    }
    return isInert;
  }

  private mayHaveEffect(step: Step): boolean {
    if (step.op !== "call" || step.block !== undefined) return true;
    const { name } = step;
    return name === "super" || name.startsWith("require") || STRUCTURAL.has(name) || this.names.has(name);
  }
}

function addTo<Item>(sets: Map<string, Set<Item>>, name: string, item: Item): void {
  sets.set(name, (sets.get(name) ?? new Set<Item>()).add(item));
}

function reachesFar(step: Step): boolean {
  if (step.op !== "call") return true;
  const { name, receiver, block } = step;
  if (receiver || block !== undefined || LOOKS_UP_METHODS.has(name) || step.arguments?.some(makesClass)) return true;
  return STRUCTURAL.has(name) && !METHOD_MAKERS.has(name) && !CLASS_EVALS.has(name);
}
