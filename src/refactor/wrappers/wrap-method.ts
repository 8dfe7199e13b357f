/** `extend` runs no `initialize`, so a function of the module does what a decorator's did. */

import { selfCallsOf } from "../../analysis/callers.js";
import { type Code, partsOf } from "../../analysis/code.js";
import { assignedTo, bareValue } from "../../analysis/forwarding/origins.js";
import { isTarget, type Wrapper } from "../../analysis/forwarding/wrapper.js";
import { contains } from "../../base/span.js";
import { underscore } from "../../base/words.js";
import type { Method } from "../../graph/model.js";
import type { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import { isLocalName, type ShownParameter, shownParameters } from "../to-module/names.js";
import { enclosed, freeName, withArguments } from "../write.js";
import { retarget } from "./retarget.js";

export interface Construction {
  /** The parameters of the function, and the arguments of an example call. */
  readonly parameters: readonly string[];
  readonly example: readonly ShownParameter[];
  /** What leads up to the object, which is then in the local `object`. */
  readonly preparation: readonly string[];
  readonly object: string;
  /** The method that does the rest on the extended object, and its call. */
  readonly setUp?: { readonly code: string; readonly call: string };
  /** The instance methods that the preparation calls. */
  readonly helpers: readonly Method[];
  /** The preparation uses self, which is not yet the object there. */
  readonly needsSelf: boolean;
}

/** `draft` has the changes that all the class's methods get, and `early` those that hold before there is an object. */
export function constructionOf(
  wrapper: Wrapper,
  draft: Draft,
  early: Draft,
  variableFor: (name: string) => string,
): Construction {
  const { klass, initializer, handovers, handed, names } = wrapper;
  const { statements = [], parameters = [] } = initializer ?? {};
  const cut = statements.findLastIndex((statement) => handovers.some(({ code }) => contains(statement, code))) + 1;
  const [before, after] = [statements.slice(0, cut), statements.slice(cut)];
  const object = objectNameOf(wrapper);
  const locals = useLocals(early, wrapper, before, object);

  const isObject = (code: Code): boolean =>
    isTarget(code, wrapper) || (code.kind === "local" && code.role !== "target" && bareValue(code).name === object);
  for (const statement of after) retarget(draft, statement, wrapper, isObject);
  const own = [...locals].filter(([name]) => !names.has(name));
  const lines = [
    ...own.map(([name, local]) => `${variableFor(name)} = ${local}`),
    ...after.map((each) => draft.print(each)),
  ];
  const later = after.flatMap(partsOf);
  const read = later.filter(
    (code) => code.binding?.occurrences.some((other) => !later.includes(other)) && !isObject(code),
  );
  const values = [...new Set([...own.map(([, local]) => local), ...read.map(({ name = "" }) => name)])];

  // An anonymous parameter could only be passed on to the parent, which takes the object.
  const named = parameters.filter(({ name }) => name);
  const first = cut === 0 || named.length < parameters.length ? [object] : [];
  const block = named.find(({ parameterKind }) => parameterKind === "block");
  const passedBlock = later.some(({ kind }) => kind === "yield") ? [`&${block?.name ?? "block"}`] : [];
  const name = `set_up_${underscore(klass.shortName)}`;
  const code = enclosed(`def ${withArguments(name, values)}`, lines.join("\n"));
  return {
    parameters: [...first, ...named.map(textOf), ...(block ? [] : passedBlock)],
    example: [
      ...first.map((each) => ({ kind: "required" as const, name: each, isGiven: true })),
      ...shownParameters(initializer).map((each) => ({
        ...each,
        isGiven: each.name === handed?.name || (each.isGiven && each.name !== ""),
      })),
    ],
    preparation: before.map((each) => early.print(each)).filter((line) => !isSelfAssignment(line)),
    object,
    setUp: lines.length > 0 ? { code, call: withArguments(name, [...values, ...passedBlock]) } : undefined,
    helpers: helpersIn(before, wrapper),
    needsSelf: before.some((each) => partsOf(each).some(usesSelf)),
  };
}

/** The local that holds it already, or one named after the wrapper's variable. */
function objectNameOf({ initializer, handovers, handed, names }: Wrapper): string {
  const holder = handed ?? handovers.find(({ value }) => value?.binding && value.parameterKind !== "rest")?.value;
  const stems = [...names]
    .map((name) => name.replace(/^@/, ""))
    .filter((name) => isLocalName(name) && !name.startsWith("__"));
  return holder?.name ?? freeLocal([...stems, "object"], initializer);
}

function freeLocal(names: readonly string[], routine: Code | undefined): string {
  return freeName(names, (name) => routine?.inside("local", "parameter").some((local) => local.name === name) ?? false);
}

/** Until there is an object, locals hold it and what its variables will. Gives the local for each variable. */
function useLocals(draft: Draft, wrapper: Wrapper, statements: readonly Code[], object: string): Map<string, string> {
  const { initializer, handovers, names } = wrapper;
  const locals = new Map([...names].map((name) => [name, object]));
  for (const variable of statements.flatMap((each) => each.inside("variable"))) {
    const { name = "", role } = variable;
    if (!/^@\w/.test(name)) continue;
    const value = role === "target" ? assignedTo(variable) : undefined;
    const local =
      locals.get(name) ??
      (value?.kind === "local" && value.name ? value.name : freeLocal([name.slice(1)], initializer));
    locals.set(name, local);
    draft.replace(variable, local);
  }
  for (const { code, value } of handovers) {
    if (code.kind !== "variable")
      draft.replace(code, `${object} = ${(value && printedValue(draft, code, value)) || object}`);
  }
  return locals;
}

/** The object among the arguments of `super`: the first of a list, or the hash that keywords make. */
function printedValue(draft: Draft, call: Code, value: Code): string | undefined {
  const list = value.kind === "splat" ? value.child("value") : value;
  if (value.kind === "splat" || value.parameterKind === "rest") return list?.name && `${list.name}.first`;
  if (value.kind === "parameter" || value.kind === "forward") return value.name;
  const isHash = value.kind === "pair" || value.kind === "double-splat";
  return isHash ? `{ ${call.arguments.map((each) => draft.print(each)).join(", ")} }` : draft.print(value);
}

/** What is left of `@cup = cup`, once both are one local. */
function isSelfAssignment(line: string): boolean {
  const [left, right, more] = line.split(" = ");
  return left === right && more === undefined;
}

function usesSelf({ kind, name = "", parent, isSelfCall }: Code): boolean {
  return kind === "self" ? parent?.name !== "class" : isSelfCall && name.startsWith("instance_");
}

function helpersIn(statements: readonly Code[], { added }: Wrapper): Method[] {
  const calls = statements.flatMap((each) => [each, ...each.inside("call")]).filter(({ isSelfCall }) => isSelfCall);
  // A Set's iterator also visits what is added on the way.
  const called = new Set(calls.map(({ name }) => name));
  const helpers: Method[] = [];
  for (const name of called) {
    const helper = added.find((method) => method.name === name);
    if (!helper) continue;
    helpers.push(helper);
    for (const message of selfCallsOf(helper)) called.add(message.name);
  }
  return helpers;
}
