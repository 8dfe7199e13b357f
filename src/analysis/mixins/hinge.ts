/** What decides whether a call that is written is made. */
import { type Code, codeOf, conditionsOn, partsOf } from "../code.js";
import { resultsOf, sourceOf } from "../flow.js";
import type { Receiver } from "../meaning.js";

/**
 * What the conditions on the code hang on. With a `switch` it may never run: that is a flag among the parameters, or a
 * method that gives this receiver a fixed answer. `state` is anything else of the receiver's, or a choice of mode.
 */
export function hingeOf(code: Code, { declaration, side }: Receiver): "switch" | "state" | undefined {
  const conditions = conditionsOn(code).map(sourceOf);
  const parts = conditions.flatMap(partsOf);
  const isSwitch = (part: Code): boolean => {
    const [declared] = part.binding?.occurrences ?? [];
    if (declared?.parent?.kind === "def") return declared.children.length > 0 || isTestedBare(part);
    const [method] = part.kind === "call" ? declaration.findMethods(part.name ?? "", side) : [];
    const routine = method && codeOf(method);
    return routine !== undefined && resultsOf(routine).every((each) => each.children.length === 0 && !isState(each));
  };
  if (code.enclosing("parameter") || parts.some(isSwitch)) return "switch";
  const picksMode = ({ kind, name }: Code): boolean => kind === "constant" || kind === "symbol" || name === "==";
  return parts.some((part) => isState(part) || picksMode(part)) ? "state" : undefined;
}

function isTestedBare({ parent }: Code): boolean {
  return ["if", "and", "or", "not"].includes(parent?.kind ?? "");
}

function isState({ kind, isSelfCall }: Code): boolean {
  return isSelfCall || kind === "variable" || kind === "self";
}
