/** Moves the bulk of each class body out of the outline: the statements that change nothing but its own methods. */
import { INLINE_BLOCKS, LOADS, LOOKS_UP_METHODS, METHOD_MAKERS, STRUCTURAL } from "../knowledge/vocabulary.js";
import type { Expression } from "./expression.js";
import type { Scope } from "./facts.js";
import { partsOf } from "./guards.js";

/** Replaces each run of such statements with one step, and adds the run to `runs`. */
export function setMembersAside(scope: Scope, runs: Expression[][]): void {
  if (scope.form === "top") return;
  const steps: Expression[] = [];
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
    if (step.op === "call" && step.block?.isLoud) last.hasLoudBlock = true;
    if (step.op === "call" && !STRUCTURAL.has(step.name) && !last.calls?.includes(step.name))
      last.calls = [...(last.calls ?? []), step.name];
  }
  scope.steps = steps;
}

function isMember(step: Expression): boolean {
  if (step.op === "def") return step.macro === undefined && (step.receiver?.op ?? "self") === "self";
  if (step.op !== "call" || step.receiver || LOADS.has(step.name) || INLINE_BLOCKS.has(step.name)) return false;
  if (LOOKS_UP_METHODS.has(step.name)) return step.arguments === undefined;
  return (
    (!STRUCTURAL.has(step.name) || METHOD_MAKERS.has(step.name)) &&
    !step.block?.patches &&
    !(step.arguments ?? []).flatMap(partsOf).some(cannotWait)
  );
}

/** A local may hold something else by the time that the run is taken up. The others may make or change a class. */
function cannotWait(part: Expression): boolean {
  if (part.op !== "call") return part.op === "local" || part.op === "assign" || part.op === "open";
  return part.label !== undefined || part.block?.isLoud === true;
}
