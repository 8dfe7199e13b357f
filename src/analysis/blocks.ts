/** The blocks around a piece of code, and what they do to its self. */

import { CLASS_MAKERS, DEFINING_CALLS, EVALUATING_CALLS, ITERATING_CALLS, RUNS_BLOCK } from "../knowledge/calls.js";
import type { Code } from "./code.js";
import type { Receiver } from "./meaning.js";

/** Innermost first, short of `root`. With no root, also those around its method or class. */
export function blocksAround(code: Code, root?: Code): Code[] {
  const { parent } = code;
  if (!parent || parent === root) return [];
  return parent.kind === "block" ? [parent, ...blocksAround(parent, root)] : blocksAround(parent, root);
}

/** The `def`, or the block of a `define_method`, that the code belongs to. */
export function routineAround(code: Code): Code | undefined {
  const outer = code.enclosing("def", "block");
  const isRoutine = outer?.kind !== "block" || DEFINING_CALLS.has(outer.parent?.name ?? "");
  return isRoutine ? outer : routineAround(outer);
}

/** Each block around it is known to run at once, with the same self. A DSL may run its block on anything. */
export function keepsSelf(code: Code, root: Code | undefined, { declaration, side }: Receiver): boolean {
  return blocksAround(code, root).every(({ role, parent }) => {
    const name = role === "block" ? (parent?.name ?? "") : "";
    const callee = parent?.isSelfCall ? declaration.findMethods(name, side)[0] : undefined;
    return callee?.body ? callee.body.yields : ITERATING_CALLS.has(name) || RUNS_BLOCK.test(name);
  });
}

/** A block around it is known to run on another object. */
export function leavesSelf(code: Code, root: Code | undefined): boolean {
  return blocksAround(code, root).some(({ parent }) => {
    const name = parent?.name ?? "";
    if (EVALUATING_CALLS.has(name)) return !(parent?.isSelfCall && name.startsWith("instance"));
    return DEFINING_CALLS.has(name) || CLASS_MAKERS.has(`${parent?.receiver?.name}.${name}`);
  });
}

/** Its method runs it in an `instance_eval` or the like, on any object. */
export function isEvaluated(code: Code): boolean {
  const block = code.enclosing("block", "def");
  if (block?.kind !== "block" || block.parent?.name?.startsWith("define_")) return false;
  return EVALUATING_CALLS.has(block.parent?.name ?? "") || isEvaluated(block);
}
