/** Edits method bodies in place: instance variables become locals, and calls hand them on. */
import type { Call, Method, SourceFile, Span } from "mixlint/rule";
import { calledName, REFLECTIVE_CALLS } from "../class-needs.js";
import { isBareName } from "../example-call.js";
import { textAfter, textBefore, textIn } from "../source-text.js";
import { VARIABLE_REFLECTION } from "../state.js";
import { type Access, mayBeOnSelf, nameSpan } from "./accesses.js";
import { isWrittenByName } from "./call-sites.js";
import { isCommandCall } from "./command-calls.js";
import type { DataFlow, InnerCall } from "./data-flow.js";
import type { Rewrite } from "./rewrite.js";
import type { Roles } from "./roles.js";

/** It comes before any code is moved, so that the moved code takes these edits along. */
export function rewriteBodies(rewrite: Rewrite, roles: Roles): void {
  const { flow } = roles;
  for (const method of flow.bodies()) {
    const { place, body } = method;
    if (!place || !body) continue;
    for (const access of flow.accessesIn(method)) replaceAccess(rewrite, flow, place.file, access);
    for (const call of flow.callsIn(method)) handOver(rewrite, roles, place.file, call);
    // Last, so that a closing bracket follows whatever else is inserted at its place.
    for (const call of flow.callsIn(method)) bracketCommandCall(rewrite, roles, place.file, call);

    const reflection = body.calls.find((call) => mayBeOnSelf(call) && reachesStateByName(roles, call));
    if (reflection) rewrite.block(`it reaches its own state through ${reflection.name}`);
    if (flow.accessesIn(method).some(({ start }) => start < (body.parameterList?.end ?? 0))) {
      rewrite.block("a default value reads an instance variable");
    }
  }
}

/** Such a call cannot be handed the locals that stand for the state. */
function reachesStateByName(roles: Roles, call: Call): boolean {
  const { flow } = roles;
  if (flow.functionNamed(call.name)) return false;
  if (VARIABLE_REFLECTION.test(call.name)) return call.name.includes("instance");
  if (!REFLECTIVE_CALLS.has(call.name) || flow.variables().length === 0) return false;
  const name = calledName({ call });
  if (name === undefined || flow.accessors.has(name)) return true;
  const callee = flow.functionNamed(name);
  return callee !== undefined && (roles.handedTo(callee).length > 0 || roles.innerName(callee) !== callee.name);
}

/** `self.class` becomes `replacement`, and `self.class::LIMIT` plain `LIMIT`. */
export function replaceSelfClass(rewrite: Rewrite, { place, body, how }: Method, replacement: string): void {
  if (!place || how === "alias") return;
  for (const call of (body?.calls ?? []).filter(isSelfClass)) {
    const namesConstant = /^::[A-Z]/.test(textAfter(place.file, call.end));
    if (namesConstant) rewrite.replace(place.file, { start: call.start, end: call.end + 2 }, "");
    else rewrite.replace(place.file, call, replacement);
  }
}

/** Puts values in front of those in a list of arguments or parameters, which may have no parentheses. */
export function prependToList(rewrite: Rewrite, file: SourceFile, list: Span, values: readonly string[]): void {
  const opening = /^\(\s*/.exec(file.text.slice(list.start, list.end))?.[0] ?? "";
  const isEmpty = /^\(\s*\)$/.test(textIn(file, list));
  rewrite.insert(file, list.start + opening.length, values.join(", ") + (isEmpty ? "" : ", "));
}

function isSelfClass(call: Call): boolean {
  return call.name === "class" && call.receiver?.kind === "self" && !call.isRebound;
}

/** Whether the name that ends here is a key that stands for its value too, as in `{ total: }`. */
function isShorthandKey(file: SourceFile, end: number): boolean {
  return /^:\s*([,)}]|$)/.test(textAfter(file, end));
}

function replaceAccess(rewrite: Rewrite, flow: DataFlow, file: SourceFile, access: Access): void {
  const { start, end, variable, memoizedValue } = access;
  const expression = flow.expressionFor(variable);
  const before = textBefore({ file, start, end });
  const test = /defined\?[( ]$/.exec(before)?.[0];

  if (expression === undefined) {
    rewrite.replace(file, { start, end: memoizedValue ?? end }, "");
  } else if (test && flow.isShared(variable)) {
    const span = { start: start - test.length, end: test.endsWith("(") ? end + 1 : end };
    rewrite.replace(file, span, `${flow.stateName}.key?(:${variable.slice(1)})`);
  } else if (expression !== textIn(file, access)) {
    if (test) rewrite.block(`it asks whether ${variable} is defined`);
    if (isShorthandKey(file, end)) rewrite.insert(file, end + 1, ` ${expression}`);
    else rewrite.replace(file, access, before.endsWith("#") ? `{${expression}}` : expression);
  }
}

function handOver(rewrite: Rewrite, roles: Roles, file: SourceFile, { call, callee }: InnerCall): void {
  const values = roles.handedTo(callee);
  const name = roles.innerName(callee, call.name);
  if (values.length === 0 && name === call.name) return;
  if (!isBareName(call.name) || !isWrittenByName(file, call)) {
    rewrite.block(`${call.name} cannot take more arguments`);
    return;
  }

  const span = nameSpan(call);
  const list = values.length > 0 && !call.argumentList ? `(${values.join(", ")})` : "";
  if (isShorthandKey(file, span.end)) rewrite.insert(file, span.end + 1, ` ${name}${list}`);
  else if (name !== call.name) rewrite.replace(file, span, name + list);
  else if (list !== "") rewrite.insert(file, span.end, list);
  if (call.argumentList && values.length > 0) prependToList(rewrite, file, call.argumentList, values);
}

function bracketCommandCall(rewrite: Rewrite, roles: Roles, file: SourceFile, { call, callee }: InnerCall): void {
  const list = call.argumentList;
  if (!list || roles.handedTo(callee).length === 0) return;
  const text = textIn(file, list);
  const opening = /^\(\s*/.exec(text)?.[0] ?? "";
  if (!isCommandCall(text.slice(opening.length))) return;
  rewrite.insert(file, list.start + opening.length, "(");
  rewrite.insert(file, list.end - (opening ? (/\s*\)$/.exec(text)?.[0].length ?? 0) : 0), ")");
}
