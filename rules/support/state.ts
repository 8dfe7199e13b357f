/** Whether a class or module remembers anything. */
import type { Declaration, Evidence, Method } from "mixlint/rule";
import { calledName } from "./class-needs.js";
import { counts, ownMethods } from "./own-code.js";
import { placeIn, textIn, textOf } from "./source-text.js";
import { isOnSelf, isSend } from "./written-method.js";

export const VARIABLE_REFLECTION = /^(remove_)?(instance|class)_variables?(_get|_set|_defined\?)?$/;

/** The first sign of state. Methods that were later replaced count, since they may belong to another script. */
export function findState(subject: Declaration): Evidence | undefined {
  const inBody = subject.bodyVariables.find((variable) => counts(subject, variable));
  if (inBody) return { message: `it has state in ${inBody.name}`, place: inBody };

  const methods = subject.methodHistory.filter((method) => counts(subject, method.triggeredAt ?? method.place));
  const attribute = methods.find(isAttribute);
  if (attribute) return { message: `it has state in the attribute ${attribute.name}`, place: attribute.place };

  for (const method of methods) {
    const state = stateIn(method);
    if (state) return state;
  }
  return undefined;
}

/** Each method would be handed the variables that it needs, which a call by computed name cannot do. */
export function dispatchesWithState(klass: Declaration, methods: readonly Method[]): Evidence | undefined {
  for (const { name, body, place } of methods) {
    const call = body?.calls.find((call) => isOnSelf(call) && isSend(call) && calledName({ call }) === undefined);
    if (!call || !place || klass.ownMethod(call.name, "instance")) continue;
    const message = `it has state, and ${name} calls its methods by computed name`;
    return hasInstanceState(klass) ? { message, place: placeIn(place.file, call) } : undefined;
  }
  return undefined;
}

function hasInstanceState(klass: Declaration): boolean {
  return ownMethods(klass, "instance").some(
    (method) => isAttribute(method) || method.body?.variables.some(({ name }) => !name.startsWith("@@")),
  );
}

function isAttribute({ how, statement }: Method): boolean {
  return how === "attr" || (how === "macro" && !(statement && /^\w*delegat/.test(textOf(statement))));
}

function stateIn(method: Method): Evidence | undefined {
  const { body, place } = method;
  if (!body || !place) return undefined;

  const variable = body.variables[0];
  if (variable) return { message: `it has state in ${variable.name}`, place: placeIn(place.file, variable) };

  const call = body.calls.find(({ name }) => VARIABLE_REFLECTION.test(name));
  if (call) return { message: `it reaches state through ${call.name}`, place: placeIn(place.file, call) };

  const isBusyConstructor =
    method.name === "initialize" &&
    body.statements.some((statement) => !/^super(\(\))?$|^nil$/.test(textIn(place.file, statement)));
  return isBusyConstructor ? { message: "its initialize does something", place } : undefined;
}
