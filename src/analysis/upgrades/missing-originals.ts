/** Patches that call, save or remove a method which is not there. */

import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Evidence, Graph, Place } from "../../graph/model.js";
import { linesBehind } from "../forwarding/behind.js";
import { relaysOf } from "../forwarding/relays.js";
import { guardOn } from "../guards.js";
import { receiversOf } from "../hosts.js";
import { historyOf, isInProject, isRemoval, symbolOf } from "../methods.js";
import { whyAnswersAnything, whyMayHave } from "../mixins/answers.js";
import type { Patch } from "../patches/patches.js";
import { savingsOf } from "../patches/savings.js";
import { type Misfit, whyMayNotLoad } from "./misfit.js";

/** Its `super` finds nothing, on any class that has it. */
export function danglingSuper({ target, side, name, method }: Patch, graph: Graph): Misfit | undefined {
  const supers = method.how === "alias" ? [] : relaysOf(method).filter(({ via }) => via === "super");
  const call = (supers.find((relay) => !guardOn(relay.call)) ?? supers[0])?.call;
  const lines = linesBehind(method);
  if (!call || lines.length === 0 || lines.some(({ methods }) => methods.length > 0)) return undefined;

  const receivers = receiversOf({ owner: target, side });
  const guard = guardOn(call);
  let doubt: Evidence | undefined = guard && { message: `the super in ${method.symbol} is guarded`, place: guard };
  if (receivers.length === 0) doubt ??= { message: `the hosts of ${target.name} are not known` };
  for (const { declaration, side } of receivers) {
    doubt ??= whyAnswersAnything(declaration, side) ?? whyMayHave(graph, declaration, side, name);
  }
  return {
    kind: "missing",
    target,
    symbol: method.symbol,
    place: method.place,
    method,
    name,
    outcome: `${target.name} has no ${name} behind it, so its super raises NoMethodError`,
    steps: [{ message: "this super finds no method", place: call }],
    doubt,
  };
}

/** The project's aliases, saved methods and removals of a name that the class does not have by then. */
export function takingsOfNothing(target: Declaration, graph: Graph): Misfit[] {
  const takings = [
    ...savingsOf(target).map((saving) => ({ ...saving, verb: "saving", isDeferred: saving.alias?.isDeferred })),
    ...target.methodHistory
      .filter(isInProject)
      .filter(isRemoval)
      .map(({ name, side, statement, isDeferred }) => ({ name, side, statement, isDeferred, verb: "removing" })),
  ];
  return takings.flatMap(({ name, side, statement, verb, isDeferred }): Misfit[] => {
    if (statement.file.gem || isDeferred || hasBefore(target, name, side, statement, graph)) return [];
    const method = historyOf(target, name, side).findLast(isInProject);
    return [
      {
        kind: "missing",
        target,
        symbol: symbolOf(target, name, side),
        place: method?.place ?? statement,
        method,
        name,
        outcome: `${target.name} has no ${name}, so ${verb} it raises NameError as the file loads`,
        steps: [{ message: `${verb} ${name} raises here`, place: statement }],
        doubt: whyMayNotLoad(statement, graph) ?? whyMayHave(graph, target, side, name),
      },
    ];
  });
}

/** Between files the order of loading is a guess, so only what follows in the same file is sure to come too late. */
function hasBefore(target: Declaration, name: string, side: Side, statement: Place, graph: Graph): boolean {
  // A module's alias may copy one of Object's methods.
  const fromObject = target.kind === "module" ? (graph.find("Object")?.findMethods(name, "instance") ?? []) : [];
  const inherited = target.lookupLine(side).flatMap((step) => step.declaration.ownMethod(name, step.side) ?? []);
  return [...inherited, ...historyOf(target, name, side), ...fromObject].some(
    ({ statement: other, replaces }) =>
      other?.file !== statement.file || other.start < statement.start || (replaces && !replaces.place),
  );
}
