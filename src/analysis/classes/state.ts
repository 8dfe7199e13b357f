/** Whether a class or module remembers anything. */

import type { Declaration, Evidence, Method } from "../../graph/model.js";
import { VARIABLE_REFLECTION } from "../../knowledge/classes.js";
import { METHOD_MACROS } from "../../knowledge/method-macros.js";
import { type Code, codeAt, codeOf } from "../code.js";
import { counts } from "../own-code.js";
import { placeInBody } from "../places.js";

/** The first sign of state. Methods that were later replaced count, since they may belong to another script. */
export function stateOf(subject: Declaration): Evidence | undefined {
  const inBody = subject.bodyVariables.find((variable) => counts(subject, variable));
  if (inBody) return { message: `it has state in ${inBody.name}`, place: inBody };

  const methods = subject.methodHistory.filter((method) => counts(subject, method.triggeredAt ?? method.place));
  const attribute = methods.find(isAttribute);
  if (attribute) return { message: `it has state in the attribute ${attribute.name}`, place: attribute.place };

  for (const method of methods) {
    const { variables: [variable] = [], calls = [] } = method.body ?? {};
    if (variable) return { message: `it has state in ${variable.name}`, place: placeInBody(method, variable) };
    const call = calls.find(({ name }) => VARIABLE_REFLECTION.has(name));
    if (call) return { message: `it reaches state through ${call.name}`, place: placeInBody(method, call) };
  }
  const busy = methods.find((method) => method.name === "initialize" && codeOf(method)?.statements.some(doesSomething));
  return busy && { message: "its initialize does something", place: busy.place };
}

/** Every method that a macro makes holds a value, but for those that delegate. */
function isAttribute({ how, statement }: Method): boolean {
  if (how !== "macro" || !statement) return how === "attr";
  const does = METHOD_MACROS.get(codeAt(statement).name ?? "")?.does;
  return does !== "delegate" && does !== "forward-one" && does !== "forward-many";
}

/** In the `initialize` of a class with no parent, a plain `super` does not. */
export function doesSomething({ kind, arguments: given }: Code): boolean {
  return kind !== "literal" && kind !== "self" && !(kind === "super" && given.length === 0);
}
