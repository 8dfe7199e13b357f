/** Moves the bulk of each class body out of the outline: the statements that change nothing but its own methods. */

import { LOADS, LOOKS_UP_METHODS, METHOD_MAKERS, STRUCTURAL } from "../knowledge/vocabulary.js";
import type { Argument, MemberStep, Scope, Step } from "./facts.js";

/** Replaces each run of such statements with one step, and gives the runs. */
export function setMembersAside(scopes: readonly Scope[]): MemberStep[][] {
  const runs: MemberStep[][] = [];
  for (const scope of scopes) {
    if (scope.form === "top" || scope.form === "block") continue;
    const steps: Step[] = [];
    for (const step of scope.steps) {
      if (!isMember(step)) {
        steps.push(step);
        continue;
      }
      let last = steps.at(-1);
      if (last?.op !== "members") {
        last = { op: "members", run: runs.push([]) - 1 };
        steps.push(last);
      }
      runs[last.run]?.push(step);
      if (step.op === "call" && !STRUCTURAL.has(step.name) && !last.calls?.includes(step.name)) {
        last.calls = [...(last.calls ?? []), step.name];
      }
    }
    scope.steps = steps;
  }
  return runs;
}

function isMember(step: Step): step is MemberStep {
  if (step.op === "def") return !step.effects && (step.receiver?.kind ?? "self") === "self";
  if (step.op !== "call" || step.receiver || step.block !== undefined || LOADS.has(step.name)) return false;
  if (step.arguments?.some(makesClass)) return false;
  if (LOOKS_UP_METHODS.has(step.name)) return step.arguments === undefined;
  if (!STRUCTURAL.has(step.name)) return true;
  // A local may hold something else by the time that the run is taken up.
  return METHOD_MAKERS.has(step.name) && !step.arguments?.some(({ kind, template }) => kind === "local" || template);
}

/** Whether there is a `Class.new` or its kin in it. */
export function makesClass({ factory, value, items }: Argument): boolean {
  return factory !== undefined || (value !== undefined && makesClass(value)) || (items?.some(makesClass) ?? false);
}
