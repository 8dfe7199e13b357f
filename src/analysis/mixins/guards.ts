/** Whether a call that is written is sure to be made, and on which self. */
import { CLASS_MAKERS, DEFINING_CALLS, EVALUATING_CALLS, ITERATING_CALLS } from "../../knowledge/calls.js";
import { CATCHES_BAD_CALLS, EXPECTS_ERROR, INQUIRIES, RUNS_BLOCK } from "../../knowledge/mixins.js";
import { type Code, codeOf, conditionsOn } from "../code.js";
import { resultsOf, sourceOf } from "../flow.js";
import type { Receiver } from "../meaning.js";

/** All that holds the code, innermost first, short of `root` or else of its method. */
function holdersOf(code: Code, root?: Code): Code[] {
  const holders: Code[] = [];
  for (let outer = code.parent; outer && outer !== root && !outer.isScope; outer = outer.parent) holders.push(outer);
  return holders;
}

function blocksAround(code: Code, root?: Code): Code[] {
  return holdersOf(code, root).filter(({ kind }) => kind === "block");
}

/** The code, and all that it is made of. */
export function partsOf(code: Code): Code[] {
  return [code, ...code.inside()];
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

/** The code first asks what it is dealing with: by `respond_to?`, `defined?`, a test of class, or a version. */
export function isAskedAbout(code: Code): boolean {
  const asks = (part: Code): boolean =>
    part.kind === "defined" ||
    (part.kind === "call" && INQUIRIES.has(part.name ?? "")) ||
    (part.kind === "constant" && (part.role !== "receiver" || /version/i.test(`${part.name}${part.parent?.name}`)));
  return (
    holdersOf(code).some(({ kind }) => kind === "defined") ||
    conditionsOn(code).some((condition) => partsOf(sourceOf(condition)).some(asks))
  );
}

/** Its method expects that it may fail. */
export function isRescued(code: Code): boolean {
  const catches = (clause: Code): boolean =>
    clause.kind === "rescue" &&
    clause.start > code.start &&
    (!clause.child("pattern") || clause.all("pattern").some(({ name }) => CATCHES_BAD_CALLS.has(name ?? "")));
  return holdersOf(code).some((holder) => holder.all("clause").some(catches));
}

/** A test makes the call to show that it fails. */
export function isExpectedToRaise(code: Code): boolean {
  const [block] = blocksAround(code);
  const statement = block && holdersOf(block).find(({ role }) => role === "statement");
  return statement !== undefined && partsOf(statement).some(({ name }) => EXPECTS_ERROR.has(name ?? ""));
}

/**
 * What the conditions on the code hang on. A `switch` is an optional parameter, or a method that gives this receiver a
 * fixed answer, so the code may never run. `state` is anything else of the receiver's, or a local that picks a mode.
 */
export function hingeOf(code: Code, { declaration, side }: Receiver): "switch" | "state" | undefined {
  const parts = conditionsOn(code).flatMap((condition) => partsOf(sourceOf(condition)));
  const isSwitch = (part: Code): boolean => {
    if (!part.isSelfCall) return part.binding?.occurrences[0]?.child("default") !== undefined;
    const [method] = declaration.findMethods(part.name ?? "", side);
    const routine = method && codeOf(method);
    return (
      routine !== undefined && resultsOf(routine).every((result) => result.children.length === 0 && !isState(result))
    );
  };
  if (holdersOf(code).some(({ kind }) => kind === "parameter") || parts.some(isSwitch)) return "switch";
  const isMode = ({ kind, role, parent }: Code): boolean =>
    kind === "local" && (role !== "receiver" || parent?.name === "==");
  return parts.some((part) => isState(part) || isMode(part) || part.kind === "constant") ? "state" : undefined;
}

function isState({ kind, isSelfCall }: Code): boolean {
  return isSelfCall || kind === "variable" || kind === "self";
}
