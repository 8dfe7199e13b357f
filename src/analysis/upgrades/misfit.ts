/** A way in which a patch no longer fits the installed code. */

import type { Declaration, Evidence, Graph, Method, Place } from "../../graph/model.js";
import { ENVIRONMENT_NAMES } from "../../knowledge/guards.js";
import { type Code, codeAt, conditionsOn, partsOf } from "../code.js";
import { guardOn } from "../guards.js";

export interface Misfit {
  /** `missing`: it needs a method that is not there. `arguments`: a call is refused. `parent`: another superclass. */
  readonly kind: "missing" | "arguments" | "parent";
  readonly target: Declaration;
  /** The patch's method, or for a body that has none, the class. */
  readonly symbol: string;
  readonly place: Place;
  readonly method?: Method;
  /** What it no longer fits, or for `missing`, the name that is sought. */
  readonly original?: Method;
  readonly name?: string;
  /** What will happen, and the steps that lead there. */
  readonly outcome: string;
  readonly steps: readonly Required<Evidence>[];
  /** Why it may not happen after all. A misfit with a doubt is no finding. */
  readonly doubt?: Evidence;
}

/** Why a statement may not be run with these gems. Conditions are not evaluated, so all but the environment's count. */
export function whyMayNotLoad(statement: Place, graph: Graph): Evidence | undefined {
  const loads = graph.loadsOf(statement.file);
  const load = loads.every(({ isConditional }) => isConditional) ? loads[0] : undefined;
  const place = conditionAtLoad(codeAt(statement)) ?? load?.statement;
  return place && { message: "the patch is guarded", place };
}

function conditionAtLoad(code: Code): Code | undefined {
  const asksEnvironment = (condition: Code): boolean =>
    partsOf(condition).some(({ name = "" }) => ENVIRONMENT_NAMES.has(name));
  const outer = code.enclosing("def", "class", "module", "singleton-class");
  return (
    guardOn(code) ?? conditionsOn(code).find((each) => !asksEnvironment(each)) ?? (outer && conditionAtLoad(outer))
  );
}
