import type { Step } from "../parse/facts.js";
import { CLASS_EVALS, LOOKS_UP_METHODS, METHOD_MAKERS, STRUCTURAL } from "../parse/vocabulary.js";
import type { GraphFile } from "./graph-file.js";

/** The names of the project's hooks and class macros: the methods that can change a class. */
export class MacroNames {
  readonly all = new Set<string>();
  /** Those that may do more than give their receiver methods. A call to one cannot be put off. */
  readonly farReaching = new Set<string>();

  constructor(files: readonly GraphFile[]) {
    const callers = new Map<string, Set<string>>();
    for (const { outline } of files) {
      for (const { steps } of outline.scopes) {
        for (const step of steps) {
          if (step.op !== "def" || !step.effects) continue;
          this.all.add(step.name);
          for (const effect of step.effects.steps) {
            if (reachesFar(effect)) this.farReaching.add(step.name);
            else if (effect.op === "call")
              callers.set(effect.name, (callers.get(effect.name) ?? new Set<string>()).add(step.name));
          }
        }
      }
    }
    // A Set's iterator also visits what is added on the way.
    for (const name of this.farReaching) for (const caller of callers.get(name) ?? []) this.farReaching.add(caller);
  }
}

function reachesFar(step: Step): boolean {
  if (step.op !== "call") return true;
  const { name, receiver, block } = step;
  if (receiver || block !== undefined || LOOKS_UP_METHODS.has(name)) return true;
  return STRUCTURAL.has(name) && !METHOD_MAKERS.has(name) && !CLASS_EVALS.has(name);
}
