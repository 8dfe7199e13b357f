/** Ruby calls only the first hook of a name that it finds. The others wait for its `super`. */

import type { Declaration, Method } from "../../graph/model.js";
import { FRAMEWORK_HOOKS, HOOK_RECEIVERS, PASSING_HOOKS } from "../../knowledge/hooks.js";
import { RAISES } from "../../knowledge/loading.js";
import { type Code, codeOf } from "../code.js";
import type { Receiver } from "../meaning.js";
import { counts } from "../own-code.js";
import { linesBehind } from "./behind.js";
import { relaysOf } from "./relays.js";

/** A hook that never runs. */
export interface StarvedHook {
  /** The class or module that Ruby calls the hook on. */
  readonly receiver: Declaration;
  readonly symbol: string;
  /** Absent for a framework's that is known by name alone. */
  readonly method?: Method;
}

/** The methods with a hook's name that the project has written in the declaration. */
export function hooksIn({ methods }: Declaration): Method[] {
  return methods.filter(({ name, place }) => HOOK_RECEIVERS.has(name) && place && !place.file.gem);
}

/** By `super`, through a saved method, or by calling a method of its own name. */
export function callsOn(hook: Method): boolean {
  const calls = codeOf(hook)?.inside("call") ?? [];
  return relaysOf(hook).length > 0 || calls.some(({ name }) => name === hook.name || name === "super_method");
}

/** Whether it does nothing, or only raises: such a hook is there to stop the others. */
export function onlyStops(hook: Method): boolean {
  return codeOf(hook)?.statements.every(({ name = "" }) => RAISES.has(name) || name === "nil") ?? false;
}

/** The nearest hook with work to do that this one would have to call. */
export function hookBehind(hook: Method): StarvedHook | undefined {
  for (const line of linesBehind(hook)) {
    const { receiver, ahead, methods } = line;
    const { declaration } = receiver;
    const host = declaration.definitions[0]?.place;
    if (!isCalledOn(receiver, hook.name) || !counts(hook.owner, host) || !ahead.every(callsOn)) continue;

    const method = methods.find((other) => counts(hook.owner, other.place) && hasWorkLeft(other, hook));
    if (method) return { receiver: declaration, symbol: method.symbol, method };
    const library = declaration.ancestors.filter(({ origin }) => origin === "stdlib");
    const framework = [...line.unseen, ...library].find(({ name }) => FRAMEWORK_HOOKS.get(name)?.includes(hook.name));
    if (framework) return { receiver: declaration, symbol: `${framework.name}.${hook.name}` };
  }
  return undefined;
}

function isCalledOn({ declaration, side }: Receiver, name: string): boolean {
  const kinds = HOOK_RECEIVERS.get(name) ?? [];
  // The instances of a child of Module are modules.
  if (side === "instance")
    return kinds.includes("module") && declaration.ancestors.some((each) => each.name === "Module");
  return kinds.includes(declaration.kind);
}

function hasWorkLeft(other: Method, hook: Method): boolean {
  if (other.how === "builtin") return other.owner.origin === "stdlib";
  if (PASSING_HOOKS.has(other.symbol) || onlyStops(other)) return false;
  const done = codeOf(hook)?.statements.map(shapeOf) ?? [];
  return codeOf(other)?.statements.some((work) => work.kind !== "super" && !done.includes(shapeOf(work))) ?? false;
}

/** The same for two statements that differ only in layout and in the names of their locals. */
function shapeOf(statement: Code): string {
  return [statement, ...statement.everywhere()].map(({ kind, name, binding }) => (binding ? kind : kind + name)).join();
}
