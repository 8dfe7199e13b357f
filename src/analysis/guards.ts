/** Does the code look before it leaps? */

import { CLASS_QUESTIONS, EXPECTS_ERROR, FEATURE_QUESTIONS, NAME_ERRORS, VERSION_NAME } from "../knowledge/guards.js";
import { type Code, conditionsOn, partsOf } from "./code.js";
import { sourceOf } from "./flow.js";

/** A condition on it that asks for a method, a constant or a version, or a `rescue` around it that expects the error. */
export function guardOn(code: Code): Code | undefined {
  return code.enclosing("defined") ?? conditionsOn(code).find(asksWhatIsThere) ?? rescueAround(code);
}

function asksWhatIsThere(condition: Code): boolean {
  return partsOf(condition).some(
    ({ kind, name = "" }) => kind === "defined" || FEATURE_QUESTIONS.has(name) || VERSION_NAME.test(name),
  );
}

function rescueAround(code: Code): Code | undefined {
  const body = code.enclosing("body", "def", "class", "module");
  if (body?.kind !== "body") return undefined;
  const expects = (clause: Code): boolean =>
    clause.form === "rescue_modifier" ||
    clause.all("pattern").some(({ name = "" }) => NAME_ERRORS.has(name.replace(/^::/, "")));
  return body.all("clause").find((clause) => code.end <= clause.start && expects(clause)) ?? rescueAround(body);
}

/** The call first asks what it is dealing with: by `respond_to?`, `defined?`, a version, or its receiver's class. */
export function isAskedAbout(call: Code): boolean {
  const isReceiver = (part: Code): boolean =>
    call.receiver?.name && !call.receiver.isSelfCall && !call.isSelfCall
      ? part.name === call.receiver.name
      : part.kind === "self" || (part.isSelfCall && CLASS_QUESTIONS.has(part.name ?? ""));
  const conditions = conditionsOn(call).map(sourceOf);
  const parts = conditions.flatMap(partsOf);
  const testsClass = parts.some(isReceiver) && parts.some(({ kind }) => kind === "constant");
  return (
    call.enclosing("defined") !== undefined ||
    conditions.some(asksWhatIsThere) ||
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
  const block = holdersOf(code).find(({ kind }) => kind === "block");
  const statement = block && holdersOf(block).find(({ role }) => role === "statement");
  return statement !== undefined && partsOf(statement).some(({ name }) => EXPECTS_ERROR.has(name ?? ""));
}

/** All that holds the code, innermost first, short of its method. */
function holdersOf(code: Code): Code[] {
  const holders: Code[] = [];
  for (let outer = code.parent; outer && !outer.isScope; outer = outer.parent) holders.push(outer);
  return holders;
}
