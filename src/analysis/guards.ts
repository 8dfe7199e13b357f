/** Does the code look before it leaps? */
import { FEATURE_QUESTIONS, NAME_ERRORS, VERSION_NAME } from "../knowledge/guards.js";
import { type Code, conditionsOn } from "./code.js";

/** A condition on it that asks for a method, a constant or a version, or a `rescue` around it that expects the error. */
export function guardOn(code: Code): Code | undefined {
  return code.enclosing("defined") ?? conditionsOn(code).find(asksWhatIsThere) ?? rescueAround(code);
}

function asksWhatIsThere(condition: Code): boolean {
  return [condition, ...condition.inside()].some(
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
