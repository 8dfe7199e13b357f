/** Whether a method fails a call that Ruby or Rails is known to make. */
import { RELIANCES, RESPONDING_CALLS, type Reliance } from "../../knowledge/shadowing.js";
import { type Code, codeAt, codeOf } from "../code.js";
import { resultsOf } from "../flow.js";
import type { Receiver } from "../meaning.js";
import { refusal } from "../signature.js";
import { methodsAt, type Written } from "./hosts.js";
import { classOf, isReader, parametersOf } from "./misfit.js";
import { namesSentBy } from "./reach.js";

export function brokenReliance(
  method: Written,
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
  return outcome ? { caller: reliance.by, outcome, steps: [] } : undefined;
}

function outcomeOf({ passes, expects }: Reliance, method: Written, host: Receiver): string | undefined {
  const signature = parametersOf(method);
  const refused =
    signature && refusal({ least: passes, most: passes, keywords: [], mayHaveMoreKeywords: false }, signature);
  if (refused) return `raises ArgumentError: ${refused}`;
  if (expects === "dispatch") return "never gets to the action";
  if (expects === "object") return isAction(method) ? "runs the action, where it needs its own object" : undefined;
  return expects === "Integer" ? whyNoInteger(method, host) : undefined;
}

function isAction(method: Written): boolean {
  return method.body?.statements.length === 0 || namesSentBy(method).some((name) => RESPONDING_CALLS.has(name));
}

/** Whoever means `hash` to be Ruby's computes an Integer for it, or defines `eql?` beside it. */
function whyNoInteger(method: Written, host: Receiver): string | undefined {
  const routine = codeOf(method);
  const results = routine ? resultsOf(routine) : [];
  const [only] = results;
  const variable = isReader(method)
    ? `@${method.name}`
    : results.length === 1 && only?.kind === "variable" && only.name;
  const classes = (variable ? valuesOf(variable, method, host) : results).map(classOf);
  if (classes.includes("Integer")) return undefined;

  const [known] = classes.filter((name) => name !== undefined && name !== "NilClass");
  if (known && known !== "Float")
    return `raises TypeError, since it gets ${/^[AEIOU]/.test(known) ? "an" : "a"} ${known}`;
  const hasEquality = host.declaration.findMethods("eql?", host.side)[0]?.how !== "builtin";
  const isHanded =
    isReader(method) || (variable && valuesOf(variable, method, host).every(({ kind }) => kind === "local"));
  return isHanded && !hasEquality ? "raises TypeError unless the attribute holds an Integer" : undefined;
}

/** What its owner assigns to the variable. For a parameter of `initialize`, also what each `new` passes there. */
function valuesOf(variable: string, { owner, side }: Written, { declaration }: Receiver): Code[] {
  const values = methodsAt({ declaration: owner, side })
    .flatMap((method) => codeOf(method)?.inside("assign") ?? [])
    .flatMap((assignment) => (assignment.child("target")?.name === variable ? (assignment.child("value") ?? []) : []));
  const builds = declaration.uses.flatMap(({ kind, place }) => (kind === "new" ? (codeAt(place, "call") ?? []) : []));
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
