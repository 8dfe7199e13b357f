/** Where a call of a wrapped method goes, by saved names and by `super`. */
import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Graph, Method, Mixin } from "../../graph/model.js";
import { messageOf } from "../callers.js";
import { type Code, codeAt, codeOf } from "../code.js";
import { behindAliases, historyAfter, historyOf, isNewBody, isWritten } from "../methods.js";
import { isSameCode } from "../same-code.js";
import { callsOfSaved, type Saving, savingsOf } from "./savings.js";
import { type Change, runsBefore } from "./timeline.js";

/** One call on the way: by the name that a `saving` gave, or else by `super`. */
export interface Step {
  readonly call: Code;
  readonly from: Method;
  readonly to: Method;
  readonly saving?: Saving;
}

/** It ends at a method that calls neither, or at one that it has passed already. Those steps are then the `loop`. */
export function pathFrom(entry: Method, host: Declaration, side: Side, graph: Graph): { path: Step[]; loop: Step[] } {
  const inForce = savingsAlong(host, side).filter(
    (saving) => keepsOldMethod(saving) && (!saving.alias || host.findMethods(saving.savedAs, side)[0] === saving.alias),
  );
  const path: Step[] = [];
  for (let from = entry; ; ) {
    const passed = path.findIndex((step) => behindAliases(step.from) === behindAliases(from));
    if (passed >= 0) return { path, loop: path.slice(passed) };
    const step = bySavedName(from, inForce, graph) ?? bySuper(from, host, side);
    if (!step) return { path, loop: [] };
    path.push(step);
    from = step.to;
  }
}

/** Those of the class and its ancestors, the nearest and latest first. */
export function savingsAlong(host: Declaration, side: Side): Saving[] {
  return host
    .lookupLine(side)
    .flatMap((stop) =>
      savingsOf(stop.declaration)
        .toReversed()
        .filter((saving) => saving.side === stop.side),
    )
    .filter(({ alias }) => !alias?.isDeferred);
}

/** Most aliases are second names. This one's method is then replaced, or its name is taken for a second time. */
export function keepsOldMethod({ owner, name, side, alias, savedAs }: Saving): boolean {
  if (!alias) return true;
  const isReplaced = historyAfter(alias).some((method) => method.name === name && isNewBody(method));
  return isReplaced || alias.replaces !== undefined || owner.findMethods(savedAs, side).length > 1;
}

/** The `prepend` that puts the method in front of the saving's class. */
export function prependOf(method: Method, { owner, side }: Saving): Mixin | undefined {
  const prepends = owner.mixins.filter((mixin) => mixin.kind === "prepend" && mixin.side === side && !mixin.isDeferred);
  return prepends.find(({ module }) => module.ancestors.includes(method.owner));
}

export function changeOf({ owner, statement, alias }: Saving): Change {
  return alias ?? { owner, statement };
}

function bySavedName(from: Method, savings: readonly Saving[], graph: Graph): Step | undefined {
  for (const saving of savings) {
    // A variable, unlike an alias, is not looked up from the object.
    if (!saving.alias && saving.owner !== behindAliases(from).owner) continue;
    const call = callsOfSaved(saving, from).find(({ isOnSelf }) => isOnSelf)?.code ?? computedCall(saving, from);
    const to = call && heldBy(saving, graph);
    if (call) return to && { call, from, to, saving };
  }
  return undefined;
}

/** In a macro, `send("old_#{name}")` means the alias that was made with the same expression. */
function computedCall({ alias, name, statement }: Saving, from: Method): Code | undefined {
  const wrapper = behindAliases(from);
  if (!alias || wrapper.how !== "define_method" || wrapper.name !== name) return undefined;
  const [savedAs] = messageOf(codeAt(statement)).arguments;
  const routine = codeOf(wrapper);
  if (!savedAs || savedAs.enclosing("def", "block") !== routine?.enclosing("def", "block")) return undefined;
  const sendsIt = (call: Code): boolean =>
    call.isSelfCall && messageOf(call).name === undefined && isSameCode(call.arguments[0] ?? call, savedAs);
  return routine?.inside("call").find(sendsIt);
}

function bySuper(from: Method, host: Declaration, side: Side): Step | undefined {
  const method = behindAliases(from);
  if (!method.body?.supers.length) return undefined;
  const supers = codeOf(method)?.inside("super");
  const call = supers?.find((each) => !each.enclosing("defined"));
  const owners = host.lookupLine(side).map(({ declaration }) => declaration);
  const behind = owners.slice(owners.indexOf(method.owner) + 1);
  const to = host.findMethods(method.name, side).find(({ owner }) => behind.includes(owner));
  return call && to && { call, from, to };
}

/** The method that was in front when it was saved. The graph loads all gems first, which a `require` may overrule. */
function heldBy(saving: Saving, graph: Graph): Method | undefined {
  const { owner, name, side, alias } = saving;
  const isEarlier = (other: Change): boolean => runsBefore(other, changeOf(saving), graph);
  const prepended = owner.findMethods(name, side).find((method) => {
    const mixin = prependOf(method, saving);
    if (!mixin || !isEarlier({ ...mixin, owner })) return false;
    return !(isWritten(method) && runsBefore(changeOf(saving), method, graph));
  });
  if (prepended || alias) return prepended ?? alias?.original;
  return historyOf(owner, name, side).filter(isWritten).filter(isNewBody).findLast(isEarlier);
}
