/** Whether a method fails a call that Ruby or Rails is known to make. */
import type { Declaration } from "../../graph/model.js";
import { RELIANCES, RESPONDING_CALLS, type Reliance } from "../../knowledge/shadowing.js";
import { type Code, codeAt, codeOf } from "../code.js";
import { destinationsOf, resultsOf } from "../flow.js";
import { heirsOf, methodsAt, ownLineOf } from "../hosts.js";
import type { Receiver } from "../meaning.js";
import type { WrittenMethod } from "../methods.js";
import { ownUses } from "../own-code.js";
import { refusal } from "../signature.js";
import { classOf, isReader, parametersOf } from "./misfit.js";
import { namesSentBy, variableReads } from "./reach.js";

export function brokenReliance(
  method: WrittenMethod,
  host: Receiver,
): { caller: string; outcome: string; steps: [] } | undefined {
  const { declaration, side } = host;
  const reliance = RELIANCES.find(
    (each) =>
      each.name === method.name &&
      each.side === side &&
      (!each.onlyWith || declaration[each.onlyWith].length > 0) &&
      declaration.lookupLine(side).some((step) => each.ancestors.includes(step.declaration.name)),
  );
  const outcome = reliance && outcomeOf(reliance, method, host);
  const isSpared = reliance?.ancestors.includes("Object") && outcome && staysPut(host);
  return outcome && !isSpared ? { caller: reliance.by, outcome, steps: [] } : undefined;
}

/** Each of its instances is seen to be built, and only ever to be called, so none gets into a Hash or a message. */
function staysPut(host: Receiver): boolean {
  const isOnlyCalled = (value: Code): boolean =>
    destinationsOf(value).every(({ kind, by }) => {
      if (kind !== "stored" || by.kind !== "variable")
        return kind === "called" || kind === "dropped" || kind === "tested";
      const reads = variableReads(by);
      return value.kind !== "variable" && reads.length > 0 && reads.every(isOnlyCalled);
    });
  const builds = heirsOf(host).flatMap(({ declaration }) => buildsOf(declaration));
  const passesSelf = ownLineOf(host)
    .flatMap(methodsAt)
    .some(({ body }) => body?.selfUses.some(({ role }) => role === "passed"));
  return builds.length > 0 && !passesSelf && builds.every(isOnlyCalled);
}

function buildsOf(declaration: Declaration): Code[] {
  return ownUses(declaration).flatMap(({ kind, place }) => {
    const code = kind === "new" ? codeAt(place) : undefined;
    return (code?.role === "receiver" && code.kind !== "call" ? code.parent : code) ?? [];
  });
}

function outcomeOf({ passes, expects }: Reliance, method: WrittenMethod, host: Receiver): string | undefined {
  const signature = parametersOf(method);
  const refused =
    signature && refusal({ least: passes, most: passes, keywords: [], mayHaveMoreKeywords: false }, signature);
  if (refused) return `raises ArgumentError: ${refused}`;
  if (expects === "dispatch") return "never gets to the action";
  if (expects === "object") return isAction(method) ? "runs the action, where it needs its own object" : undefined;
  return expects === "Integer" ? whyNoInteger(method, host) : undefined;
}

function isAction(method: WrittenMethod): boolean {
  return method.body?.statements.length === 0 || namesSentBy(method).some((name) => RESPONDING_CALLS.has(name));
}

/** Whoever means `hash` to be Ruby's computes an Integer for it, or defines `eql?` beside it. */
function whyNoInteger(method: WrittenMethod, host: Receiver): string | undefined {
  const routine = codeOf(method);
  const results = routine ? resultsOf(routine) : [];
  const [only] = results;
  const variable = isReader(method)
    ? `@${method.name}`
    : results.length === 1 && only?.kind === "variable" && only.name;
  const values = variable ? valuesOf(variable, method, host) : results;
  const classes = values.map(classOf);
  if (classes.includes("Integer")) return undefined;

  const [known] = classes.filter((name) => name !== undefined && name !== "NilClass");
  if (known && known !== "Float")
    return `raises TypeError, since it gets ${/^[AEIOU]/.test(known) ? "an" : "a"} ${known}`;
  const hasEquality = host.declaration.findMethods("eql?", host.side)[0]?.how !== "builtin";
  const isHanded = variable && values.every((value) => classOf(value) || value.binding?.scope.name === "initialize");
  return isHanded && !hasEquality ? "raises TypeError unless the attribute holds an Integer" : undefined;
}

/** What its owner assigns to the variable. For a parameter of `initialize`, also what each `new` passes there. */
function valuesOf(variable: string, { owner, side }: WrittenMethod, { declaration }: Receiver): Code[] {
  const values = methodsAt({ declaration: owner, side })
    .flatMap((method) => codeOf(method)?.inside("assign") ?? [])
    .flatMap((assignment) => (assignment.child("target")?.name === variable ? (assignment.child("value") ?? []) : []));
  const builds = buildsOf(declaration);
  return values.flatMap((value) => {
    const scope = value.binding?.scope;
    const index = scope?.name === "initialize" ? scope.parameters.findIndex(({ name }) => name === value.name) : -1;
    const passed = builds.flatMap(
      ({ arguments: list }) =>
        list.find(({ kind, name }) => kind === "pair" && name === value.name)?.child("value") ?? list[index] ?? [],
    );
    return [value, ...(index < 0 ? [] : passed.filter((each) => classOf(each)))];
  });
}
