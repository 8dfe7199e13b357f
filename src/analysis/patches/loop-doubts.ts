/** What keeps a loop in the graph from being a proof that Ruby loops. */

import type { Evidence, Graph, Mixin } from "../../graph/model.js";
import { type Code, codeAt, codeOf, conditionsOn, partsOf } from "../code.js";
import { isUnseen } from "../hosts.js";
import { behindAliases, isWritten } from "../methods.js";
import { siteOf } from "../places.js";
import { changeOf, prependOf, type Step } from "./call-path.js";
import type { Saving } from "./savings.js";
import { type Change, conditionOn, runsBefore } from "./timeline.js";

/** The saving must follow its `cause`, and every method in the loop must be loaded with it. */
export function whyOrderIsOpen(
  saving: Saving,
  cause: Change,
  loop: readonly Step[],
  graph: Graph,
): Evidence | undefined {
  const change = changeOf(saving);
  const isEarlier = (other: Change): boolean => runsBefore(other, change, graph) || isOneStatement(other, change);
  const isTogether = (other: Change): boolean => isEarlier(other) || runsBefore(change, other, graph);
  const methods = loop.map(({ to }) => to).filter((method) => !prependOf(method, saving));
  if (isEarlier(cause) && methods.filter(isWritten).every(isTogether)) return undefined;
  return { message: "it loops in one order of loading, and that order is not established", place: saving.statement };
}

/** Within one loop or one call of a hook the graph's order is exact, and offsets tell nothing. */
function isOneStatement(one: Change, other: Change): boolean {
  const [first, second] = [codeAt(siteOf(one)), codeAt(siteOf(other))];
  return (first.enclosing("block") ?? first) === (second.enclosing("block") ?? second);
}

/** A guard that asks for the saved name lets the first chain through, and so stops only a second one. */
export function whyMayNotBeMade(
  second: Change | undefined,
  firsts: readonly Change[],
  savedAs: string,
): Evidence | undefined {
  const conditions = [second && conditionOn(second), ...firsts.map((change) => conditionOn(change, savedAs))];
  const place = conditions.find(Boolean);
  return place && { message: "it would loop, but a guard or an unknown block decides whether this runs", place };
}

/** Something that we cannot see may answer first, or a method on the way keeps track of being entered again. */
export function whyMayEnd(
  { owner: host, side, statement }: Saving,
  loop: readonly Step[],
  prepend?: Mixin,
): Evidence | undefined {
  if (prepend && host.kind !== "class" && side === "instance") {
    return { message: "in a module, what an alias of a prepended method does depends on the Ruby", place: statement };
  }
  const line = host.lookupLine(side).map(({ declaration }) => declaration);
  const owners = [host, ...loop.map(({ from }) => behindAliases(from).owner)];
  const passed = line.slice(0, Math.max(...owners.map((owner) => line.indexOf(owner))) + 1);
  const unseen = passed.find((each) => !owners.includes(each) && isUnseen(each));
  if (unseen)
    return { message: `it would loop, but ${unseen.name} is out of sight and may end that`, place: statement };
  const computed = passed.flatMap(({ unknownMethods }) => unknownMethods).find(({ file }) => !file.gem);
  if (computed) return { message: "it would loop, but a method with a computed name may end that", place: computed };

  const [flag] = loop.flatMap(({ call, from }) => conditionsOn(call).filter((each) => changes(codeOf(from), each)));
  return flag && { message: "it would loop, but the method changes what this condition asks", place: flag };
}

/** As with a guard against re-entry: `return if @busy`, and `@busy = true` further on. */
function changes(routine: Code | undefined, condition: Code): boolean {
  const written = (routine?.inside() ?? []).flatMap(({ kind, role, name = "" }) => {
    if (kind === "call" && /[\w\]]=$/.test(name)) return [name.slice(0, -1)];
    return role === "target" && kind !== "local" ? [name] : [];
  });
  return partsOf(condition).some(({ name = "" }) => written.includes(name));
}
