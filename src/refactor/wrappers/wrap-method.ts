/** `extend` runs no `initialize`, so a function of the module does what a decorator's did. */
import { selfCallsOf } from "../../analysis/callers.js";
import type { Code } from "../../analysis/code.js";
import { assignedTo, bareValue } from "../../analysis/forwarding/origins.js";
import { isTarget, type Wrapper } from "../../analysis/forwarding/wrapper.js";
import { contains } from "../../base/span.js";
import { underscore } from "../../base/words.js";
import type { Method } from "../../graph/model.js";
import type { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import { enclosed, freeName } from "../write.js";
import { exampleArguments, withArguments } from "./parts.js";
import { retarget } from "./retarget.js";

export interface Construction {
  /** The parameters of the function, and the arguments of an example call. */
  readonly parameters: readonly string[];
  readonly example: readonly string[];
  /** What leads up to the object, which is then in the local `object`. */
  readonly preparation: readonly string[];
  readonly object: string;
  /** The method that does the rest on the extended object, and its call. */
  readonly setUp?: { readonly code: string; readonly call: string };
  /** The instance methods that the preparation calls. */
  readonly helpers: readonly Method[];
}

/** `draft` has the changes that all the class's methods get, and `early` those that hold before there is an object. */
export function constructionOf(
  wrapper: Wrapper,
  draft: Draft,
  early: Draft,
  variableFor: (name: string) => string,
): Construction {
  const { klass, initializer, handovers, handed, names } = wrapper;
  const plainName =
    [...names].map((name) => name.replace(/^@/, "")).find((name) => /^[a-z]\w*$/.test(name)) ?? "object";
  if (!initializer)
    return { parameters: [plainName], example: [plainName], preparation: [], object: plainName, helpers: [] };

  const { statements } = initializer;
  const cut = statements.findLastIndex((statement) => handovers.some(({ code }) => contains(statement, code)));
  const taken = new Set(initializer.inside("local", "parameter").map(({ name }) => name));
  const isPassedAlong = (value: Code | undefined): boolean =>
    value?.kind === "parameter" && Boolean(value.name) && value.parameterKind !== "rest";
  const given = handovers.find(({ value }) => isPassedAlong(value) || value?.kind === "local")?.value;
  const object = handed?.name ?? given?.name ?? freeName([plainName, "object"], (name) => taken.has(name));

  // Until there is an object, locals hold what the variables will.
  const before = statements.slice(0, cut + 1);
  const variables = before.flatMap((each) => each.inside("variable")).filter(({ name = "" }) => /^@\w/.test(name));
  const locals = new Map<string, string>();
  for (const variable of variables) {
    const { name = "" } = variable;
    const value = variable.role === "target" ? assignedTo(variable) : undefined;
    const local = value?.kind === "local" ? value.name : freeName([name.slice(1)], (each) => taken.has(each));
    if (!locals.has(name)) locals.set(name, names.has(name) ? object : (local ?? name));
    early.replace(variable, locals.get(name) ?? name);
  }
  for (const { code, value } of handovers.filter(({ code }) => code.kind !== "variable")) {
    const written = value?.kind === "parameter" ? value.name : value && printedValue(early, code, value);
    early.replace(
      code,
      `${object} = ${(value?.parameterKind === "rest" && written ? `${written}.first` : written) || object}`,
    );
  }
  const preparation = before.map((each) => early.print(each)).filter((line) => !isSelfAssignment(line));

  const after = statements.slice(cut + 1);
  const isObject = (code: Code): boolean =>
    isTarget(code, wrapper) || (code.kind === "local" && code.role !== "target" && bareValue(code).name === object);
  for (const statement of after) retarget(draft, statement, wrapper, isObject);
  const own = [...locals].filter(([name]) => !names.has(name));
  const lines = [
    ...own.map(([name, local]) => `${variableFor(name)} = ${local}`),
    ...after.map((each) => draft.print(each)),
  ];
  const isEarlier = (local: Code): boolean => (local.binding?.occurrences[0]?.start ?? 0) < (after[0]?.start ?? 0);
  const read = after.flatMap((each) => each.inside("local")).filter((local) => isEarlier(local) && !isObject(local));
  const values = [...new Set([...own.map(([, local]) => local), ...read.map(({ name = "" }) => name)])];

  const declared = initializer.parameters.filter(({ name }) => name);
  const first = cut < 0 || declared.length < initializer.parameters.length ? [object] : [];
  const block = declared.find(({ parameterKind }) => parameterKind === "block");
  const yields = after.some((each) => [each, ...each.inside()].some(({ kind }) => kind === "yield"));
  const passedBlock = yields ? [`&${block?.name ?? "block"}`] : [];
  const name = `set_up_${underscore(klass.shortName)}`;
  const setUp = {
    code: enclosed(`def ${withArguments(name, values)}`, lines.join("\n")),
    call: withArguments(name, [...values, ...passedBlock]),
  };
  return {
    parameters: [...first, ...declared.map(textOf), ...(block ? [] : passedBlock)],
    example: [...first, ...exampleArguments(declared, handed)],
    preparation,
    object,
    setUp: lines.length > 0 ? setUp : undefined,
    helpers: helpersIn(before, wrapper),
  };
}

/** Keywords that are given to `super` make one hash. */
function printedValue(draft: Draft, call: Code, value: Code): string {
  if (value.kind === "splat") return `${draft.print(value.child("value") ?? value)}.first`;
  const isHash = value.kind === "pair" || value.kind === "double-splat";
  return isHash ? `{ ${call.arguments.map((each) => draft.print(each)).join(", ")} }` : draft.print(value);
}

/** What is left of `@cup = cup`, once both are one local. */
function isSelfAssignment(line: string): boolean {
  const [left, right, more] = line.split(" = ");
  return left === right && more === undefined;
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
