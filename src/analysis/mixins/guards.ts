/** Whether a call that is written is sure to be made, and on which self. */
import { CLASS_MAKERS, DEFINING_CALLS, EVALUATING_CALLS, ITERATING_CALLS } from "../../knowledge/calls.js";
import { FEATURE_QUESTIONS, NAME_ERRORS, VERSION_NAME } from "../../knowledge/guards.js";
import { CLASS_QUESTIONS, EXPECTS_ERROR, RUNS_BLOCK } from "../../knowledge/mixins.js";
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

/** The call first asks what it is dealing with: by `respond_to?`, `defined?`, a version, or its receiver's class. */
export function isAskedAbout(call: Code): boolean {
  const asksWhatIsThere = ({ kind, name = "" }: Code): boolean =>
    kind === "defined" || FEATURE_QUESTIONS.has(name) || VERSION_NAME.test(name);
  const isReceiver = (part: Code): boolean =>
    call.receiver?.name && !call.receiver.isSelfCall && !call.isSelfCall
      ? part.name === call.receiver.name
      : part.kind === "self" || (part.isSelfCall && CLASS_QUESTIONS.has(part.name ?? ""));
  const parts = conditionsOn(call).map(sourceOf).flatMap(partsOf);
  const testsClass = parts.some(isReceiver) && parts.some(({ kind }) => kind === "constant");
  return (
    call.enclosing("defined") !== undefined ||
    parts.some(asksWhatIsThere) ||
    (testsClass && call.receiver?.kind !== "constant")
  );
}

/** Its method expects that it may fail. */
export function isRescued(code: Code): boolean {
  const catches = (clause: Code): boolean =>
    clause.kind === "rescue" &&
    clause.start > code.start &&
    (!clause.child("pattern") ||
      clause.all("pattern").some(({ name = "" }) => NAME_ERRORS.has(name) || name === "StandardError"));
  return holdersOf(code).some((holder) => holder.all("clause").some(catches));
}

/** A test makes the call to show that it fails. */
export function isExpectedToRaise(code: Code): boolean {
  const [block] = blocksAround(code);
  const statement = block && holdersOf(block).find(({ role }) => role === "statement");
  return statement !== undefined && partsOf(statement).some(({ name }) => EXPECTS_ERROR.has(name ?? ""));
}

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
