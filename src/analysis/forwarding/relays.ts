/** What does this method forward, and to what? */

import type { Method } from "../../graph/model.js";
import { SENDING_CALLS } from "../../knowledge/calls.js";
import { METHOD_FINDERS, NAME_CONVERSIONS } from "../../knowledge/wrappers.js";
import { routineAround } from "../blocks.js";
import { type Code, codeOf } from "../code.js";
import { sourceOf } from "../flow.js";
import { memo } from "../memo.js";
import { callsOfSaved, savingsOf } from "../patches/savings.js";

/** A call by which a method hands its work on. */
export type Relay = {
  readonly call: Code;
  /** What the target is given. A bare `super` has none, and passes the method's parameters. */
  readonly arguments: readonly Code[];
} & (
  | { readonly via: "super" }
  /** To an earlier method of its own name, kept by `alias` or `instance_method`. */
  | { readonly via: "saved"; readonly original: Method | undefined }
  /** From `method_missing`, by a computed name: the one that it was given, or another. */
  | { readonly via: "send"; readonly receiver: Code | undefined; readonly isSameMessage: boolean }
);

export const relaysOf = memo((method: Method): readonly Relay[] => {
  const routine = codeOf(method);
  if (!routine) return [];
  const calls = routine.inside("call", "super").filter((call) => routineAround(call) === routine);
  return [
    ...calls.flatMap((call): Relay[] =>
      call.kind === "super" ? [{ via: "super", call, arguments: call.arguments }] : [],
    ),
    ...toSaved(method),
    ...calls.flatMap((call) => toSavedByMacro(method, routine, call) ?? []),
    ...(method.name === "method_missing" ? calls.flatMap((call) => bySend(routine, call) ?? []) : []),
  ];
});

function toSaved(method: Method): Relay[] {
  const { owner, name, side } = method;
  const found = owner.findMethods(name, side);
  return savingsOf(owner)
    .filter((saving) => saving.name === name && saving.alias?.original !== method)
    .flatMap((saving) => {
      const original = saving.alias ? saving.alias.original : (method.replaces ?? found[found.indexOf(method) + 1]);
      return callsOfSaved(saving, method)
        .filter(({ isOnSelf }) => isOnSelf)
        .map(({ code, arguments: given }): Relay => ({ via: "saved", call: code, arguments: given, original }));
    });
}

/** A macro that wraps the method that it is told to has no name to write for the saved one. */
function toSavedByMacro({ replaces }: Method, routine: Code, call: Code): Relay | undefined {
  if (!replaces || routine.kind !== "block" || routine.parent?.arguments[0]?.literalText !== undefined)
    return undefined;
  const [first, ...rest] = call.arguments;
  const holder = call.receiver?.name === "bind" ? call.receiver.receiver : call.receiver;
  const isUnbound = holder !== undefined && sourceOf(holder).name === "instance_method";
  const isAlias = call.isSelfCall && SENDING_CALLS.has(call.name ?? "") && first?.literalText === undefined;
  const given = isUnbound && call.name === "call" ? call.arguments : rest;
  const callsIt = isAlias || (isUnbound && (call.name === "call" || call.name === "bind_call"));
  return callsIt ? { via: "saved", call, arguments: given, original: replaces } : undefined;
}

/** `target.send(name, …)`, or `target.method(name).call(…)`. */
function bySend(routine: Code, call: Code): Relay | undefined {
  const finder = call.name === "call" && call.receiver ? sourceOf(call.receiver) : undefined;
  const sender = METHOD_FINDERS.has(finder?.name ?? "") ? finder : call;
  const [name] = sender?.arguments ?? [];
  if (!sender || !name || name.literalText !== undefined) return undefined;
  if (sender === call && !SENDING_CALLS.has(call.name ?? "")) return undefined;

  const isSpread = name.kind === "splat" || name.kind === "forward";
  return {
    via: "send",
    call,
    arguments: call.arguments.slice(sender === call && !isSpread ? 1 : 0),
    receiver: sender.isSelfCall ? undefined : sender.receiver,
    isSameMessage: standsFor(name, routine.parameters[0]),
  };
}

function standsFor(argument: Code, parameter: Code | undefined): boolean {
  if (!parameter) return false;
  if (argument.kind === "forward") return parameter.parameterKind === "forward";
  if (argument.kind === "splat") return isSpreadOf(argument, parameter);
  const value = sourceOf(argument);
  if (value.receiver && NAME_CONVERSIONS.has(value.name ?? "")) return standsFor(value.receiver, parameter);
  return value.binding !== undefined && value.binding === parameter.binding;
}

/** `*args` for the parameter `*args`, and `*` for `*`. */
export function isSpreadOf(argument: Code, parameter: Code): boolean {
  const value = argument.child("value");
  return argument.kind === "splat" && parameter.parameterKind === "rest" && value?.binding === parameter.binding;
}
