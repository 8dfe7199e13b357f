import type { Declaration, Graph } from "../../graph/model.js";
import { type Patch, patchesOn } from "../patches/patches.js";
import type { Settings } from "../settings.js";
import { type Misfit, whyMayNotLoad } from "./misfit.js";
import { danglingSuper, takingsOfNothing } from "./missing-originals.js";
import { otherParents } from "./other-parents.js";
import { refusedByOriginal, refusedByPatch } from "./refused-calls.js";

export { type PatchReview, type PatchStatus, reviewPatchesOn } from "./review.js";
export type { Misfit };

/** The ways in which the project's patches of a class do not fit the installed code: the first for each method. */
export function misfitsOn(target: Declaration, graph: Graph, settings: Settings): Misfit[] {
  const patches = patchesOn(target, graph);
  const misfits = [
    ...otherParents(target, graph),
    ...(patches.length > 0 ? takingsOfNothing(target, graph) : []),
    ...patches.flatMap((patch) => misfitOf(patch, graph, settings.isRubyOlderThan("3.0")) ?? []),
  ].toSorted((a, b) => Number(a.doubt !== undefined) - Number(b.doubt !== undefined));
  return misfits.filter((misfit) => misfits.find(({ symbol }) => symbol === misfit.symbol) === misfit);
}

function misfitOf(patch: Patch, graph: Graph, isRuby2: boolean): Misfit | undefined {
  const { method, mixin, effect } = patch;
  if (effect === "removes" || method.isDeferred || mixin?.isDeferred) return undefined;
  const misfit =
    danglingSuper(patch, graph) ?? refusedByPatch(patch, graph, isRuby2) ?? refusedByOriginal(patch, isRuby2);
  if (!misfit) return undefined;
  const statements = [method.statement, method.triggeredAt, mixin?.statement, mixin?.triggeredAt];
  const guard = statements.map((statement) => statement && whyMayNotLoad(statement, graph)).find(Boolean);
  return { ...misfit, doubt: guard ?? misfit.doubt };
}
