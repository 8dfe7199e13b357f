/** The calls by which a method is seen to be reached on one host. */

import type { Evidence, Graph, Method } from "../../graph/model.js";
import { CALLBACK_MACRO, COMMON_VALUES, HELPER_METHOD, SKIPPING_MACRO } from "../../knowledge/mixins.js";
import { keepsSelf } from "../blocks.js";
import { callsOf, mentionsOf } from "../callers.js";
import { type Code, codeOf, conditionsOn } from "../code.js";
import { isAskedAbout, isExpectedToRaise, isRescued } from "../guards.js";
import { mixinsAt, ownLineOf } from "../hosts.js";
import { type Receiver, receiverOf } from "../meaning.js";
import { memoByName } from "../memo.js";
import { isInProject, isWritten } from "../methods.js";
import { ownUses } from "../own-code.js";
import { definersOf } from "./definers.js";
import { hingeOf } from "./hinge.js";
import { hookCallsOf, type Need } from "./needs.js";
import { innerCallsOf, macroMentions, outerCallsTo } from "./reach.js";

/** Each step, from the outermost call on. */
export type Route = readonly Required<Evidence>[];

export interface Journey {
  readonly graph: Graph;
  /** Other hosts have what this one lacks, so the module's branches may well be for some hosts only. */
  readonly hostsDiffer: boolean;
}

/** Nothing in its method keeps the call from being made on this receiver. */
export function isUnhindered(call: Code, on: Receiver, { hostsDiffer }: Journey): boolean {
  const hinge = hingeOf(call, on);
  return !isAskedAbout(call) && !isRescued(call) && hinge !== "switch" && !(hinge && hostsDiffer);
}

export function routeTo(target: Method, receiver: Receiver, journey: Journey): Route | undefined {
  const pending = new Map<Method, { on: Receiver; steps: Route }>([[target, { on: receiver, steps: [] }]]);
  for (const [method, { on, steps }] of pending) {
    if (!isArrivedAt(method, on, journey)) continue;
    const entry = entryTo(method, on, journey);
    if (entry) return [entry, ...steps];
    for (const { call, caller, on: self } of innerCallsOf(on, method.name)) {
      if (pending.has(caller) || !keepsSelf(call, codeOf(caller), self) || !isUnhindered(call, self, journey)) continue;
      pending.set(caller, {
        on: self,
        steps: [{ message: `${caller.symbol} calls ${method.name}`, place: call }, ...steps],
      });
    }
  }
  return undefined;
}

/** A call of its name finds it, if need be through the `super` of each method ahead. */
function isArrivedAt(method: Method, on: Receiver, journey: Journey): boolean {
  const found = on.declaration.findMethods(method.name, on.side);
  const passesOn = (ahead: Method): boolean =>
    ahead.how === "visibility" ||
    (codeOf(ahead)
      ?.inside("super")
      .some((call) => isUnhindered(call, on, journey)) ??
      false);
  return found.includes(method) && found.slice(0, found.indexOf(method)).every(passesOn);
}

/** What calls the method from outside the receiver's own methods. */
function entryTo(method: Method, on: Receiver, journey: Journey): Required<Evidence> | undefined {
  const { declaration, side } = on;
  const { name } = method;
  const isMade = (call: Code): boolean =>
    !isAskedAbout(call) && !isExpectedToRaise(call) && !(journey.hostsDiffer && conditionsOn(call).length > 0);
  const [callee, asked] = name === "initialize" ? [{ declaration, side: "singleton" } as const, "new"] : [on, name];
  const seen = [...outerCallsTo(callee, asked, journey.graph), ...hookCallsOn(callee, asked)]
    .map(({ call }) => call)
    .find(isMade);
  if (seen)
    return {
      message: `${asked} is called on ${callee.side === "instance" ? "an instance of " : ""}${declaration.name}`,
      place: seen,
    };
  if (!isInUse(on)) return undefined;

  const offered = declaration
    .findMethods(name, side)
    .filter(isWritten)
    .find(
      ({ owner, side: own, visibility }) =>
        // With `extend self`, a method that needs a host may be meant for the module's other hosts alone.
        (own === side || owner.mixedInto.length === 1) &&
        (visibility === "public" || name === "initialize") &&
        (owner === declaration || (owner.kind === "class" && !journey.hostsDiffer)),
    );
  if (offered) return { message: `${offered.symbol} is there for any caller`, place: offered.place };
  const callback = side === "instance" ? callbackFor(name, on) : undefined;
  if (callback) return { message: `${callback.name} has ${name} called`, place: callback };
  const blind =
    journey.hostsDiffer || method.visibility !== "public" || !isInProject(method)
      ? undefined
      : blindCallOf(journey.graph, name);
  return blind && isMade(blind) ? { message: `this may call ${method.symbol}`, place: blind } : undefined;
}

function hookCallsOn({ declaration, side }: Receiver, name: string): Need[] {
  const mixins = side === "singleton" ? mixinsAt({ declaration, side: "instance" }) : [];
  return mixins.flatMap(hookCallsOf).filter((need) => need.name === name);
}

/** It is no mere parent for others: it is built, or a gem's, or a leaf that a framework or other code may build. */
function isInUse({ declaration, side }: Receiver): boolean {
  const { origin, subclasses, ancestors } = declaration;
  const isLeaf = subclasses.length === 0;
  if (origin !== "project") return isLeaf || origin !== "gem";
  if (side === "singleton" || ancestors.some((each) => each.kind === "class" && each.origin === "gem")) return isLeaf;
  return ownUses(declaration).some(({ kind, through }) =>
    kind === "new" ? isLeaf || through === "constant" : isLeaf && through === "constant" && kind === "escaped",
  );
}

function callbackFor(name: string, on: Receiver): Code | undefined {
  const isPlain = (macro: Code): boolean =>
    CALLBACK_MACRO.test(macro.name ?? "") &&
    macro.name !== HELPER_METHOD &&
    !macro.arguments.some(({ kind }) => kind === "pair") &&
    conditionsOn(macro).length === 0;
  const mentions = ownLineOf(on).flatMap(({ declaration }) =>
    declaration.origin === "project" ? macroMentions(declaration, name) : [],
  );
  const macros = mentions.flatMap(({ kind, parent }) => (kind === "symbol" && parent ? parent : []));
  return macros.some((macro) => SKIPPING_MACRO.test(macro.name ?? "")) ? undefined : macros.find(isPlain);
}

/** A call on something unknown, where nothing else that we know has a method of that name. */
const blindCallOf = memoByName((graph: Graph, name: string): Code | undefined => {
  if (COMMON_VALUES.some((each) => graph.find(each)?.findMethods(name, "instance")[0]?.how === "builtin"))
    return undefined;
  if (definersOf(graph, name).length !== 1) return undefined;
  const blind = callsOf(graph, name).find(({ call }) => !call.isSelfCall && !receiverOf(call, graph));
  return blind?.call ?? mentionsOf(graph, name).find(({ parent }) => parent?.kind === "block-argument");
});
