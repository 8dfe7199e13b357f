/** Methods that take, by accident, the name of one that other code relies on. */

import type { Declaration, Evidence, Graph, Method } from "../../graph/model.js";
import { SENDING_CALLS } from "../../knowledge/calls.js";
import { CALLED_BY_RUBY } from "../../knowledge/mixins.js";
import { NAMES_A_METHOD, REFLECTION } from "../../knowledge/shadowing.js";
import type { Message } from "../callers.js";
import { type Code, codeOf, conditionsOn } from "../code.js";
import { sourceOf } from "../flow.js";
import { isAskedAbout, isExpectedToRaise, isRescued } from "../guards.js";
import { heirsOf, hostsOf, mixinsBringing } from "../hosts.js";
import type { Receiver } from "../meaning.js";
import { memo } from "../memo.js";
import { hasBody, isInProject, isKeptUnderAlias, type WrittenMethod } from "../methods.js";
import { counts, ownUses } from "../own-code.js";
import { rivalriesIn } from "./claims.js";
import { argumentError, isAbstractMethod, isReader, misfitOf } from "./misfit.js";
import { innerCallsOf, isSureToBeMade, namesSentBy, outerCallsTo, sendersTo } from "./reach.js";
import { brokenReliance } from "./reliances.js";

export interface Shadowing {
  readonly method: WrittenMethod;
  /** The symbol of the method that it hides. */
  readonly hidden: string;
  /** Absent where its source is out of sight. */
  readonly original?: Method;
  readonly host: Declaration;
  /** Who calls the hidden method, and what comes of that now. */
  readonly caller: string;
  readonly outcome: string;
  readonly steps: readonly Required<Evidence>[];
}

type Failure = Pick<Shadowing, "caller" | "outcome" | "steps">;

/** One method in front of another, on a class or module that has both. */
interface Override {
  readonly graph: Graph;
  readonly host: Receiver;
  readonly method: WrittenMethod;
  readonly hidden: Method;
}

const MOST_HOPS = 3;

/** Its methods that hide another by accident, and why the others that hide one are in order. */
export function shadowingsIn(owner: Declaration, graph: Graph): { shadowings: Shadowing[]; reasons: Evidence[] } {
  const shadowings: Shadowing[] = [];
  const reasons: Evidence[] = [];
  for (const method of owner.methods.filter(isInProject).filter(isOwnCode)) {
    const hosts =
      owner.kind === "module" && method.side === "instance"
        ? directHostsOf(owner)
        : [{ declaration: owner, side: method.side }];
    for (const host of hosts) {
      const verdict = judge(method, host, graph);
      if (verdict && isShadowing(verdict)) {
        shadowings.push(verdict);
        break;
      }
      if (verdict) reasons.push(verdict);
    }
  }
  return { shadowings, reasons };
}

function isShadowing(verdict: Shadowing | Evidence): verdict is Shadowing {
  return "outcome" in verdict;
}

function isOwnCode(method: WrittenMethod): boolean {
  const { owner, how, name, place, triggeredAt } = method;
  const isMade = hasBody(method) || how === "attr" || how === "module_function" || isReader(method);
  return isMade && !triggeredAt && !name.startsWith("initialize") && counts(owner, place);
}

const directHostsOf = memo((module: Declaration) =>
  hostsOf(module).filter((host) => mixinsBringing(host, module).length > 0),
);

function judge(method: WrittenMethod, host: Receiver, graph: Graph): Shadowing | Evidence | undefined {
  const { declaration, side } = host;
  const [first, hidden] = declaration.findMethods(method.name, side);
  if (first !== method) return undefined;
  // An override only follows a parent that took the name first.
  const isInherited = isInProject(hidden) && brokenReliance(hidden, host) !== undefined;
  const reliance = isInherited ? undefined : brokenReliance(method, host);
  if (!hidden && !reliance) return undefined;
  // A prepend that no longer fits another's class is a stale patch.
  if (hidden?.owner === declaration && declaration.origin !== "project") return undefined;
  if (method.body?.supers.length || isKeptUnderAlias(method))
    return { message: `${method.symbol} can reach the method behind it`, place: method.place };

  const override = hidden && !CALLED_BY_RUBY.has(method.name) ? { graph, host, method, hidden } : undefined;
  const failure = (override && (innerFailure(override) ?? outerFailure(override) ?? endlessLoop(override))) ?? reliance;
  if (!failure)
    return { message: `no call of ${hidden?.symbol} is seen to fail on ${method.symbol}`, place: method.place };
  if (isAbstractMethod(method)) return { message: `${method.symbol} only refuses the call`, place: method.place };
  if (hidden && isAbstractMethod(hidden))
    return { message: `${hidden.symbol} is there to be overridden`, place: hidden.place };
  if (rivalriesIn(host, graph).some(({ front, back }) => front.methods[0] === method && back.methods[0] === hidden))
    return { message: `${method.symbol} and ${hidden?.symbol} are two mix-ins' methods, which mixin-collision judges` };

  const definition = hidden?.place ? [{ message: `${hidden.symbol} is hidden`, place: hidden.place }] : [];
  return {
    ...failure,
    method,
    original: hidden,
    host: declaration,
    hidden: hidden?.symbol ?? `the inherited ${method.name}`,
    steps: [...failure.steps, ...definition],
  };
}

/** By the cached facts alone: most overrides have the same parameters, and no result that is plain to see. */
function mayMisfit({ method, hidden }: Override): boolean {
  const shape = ({ body }: Method): string | undefined =>
    body?.parameters
      .map(({ kind, name, defaultValue }) => (kind === "keyword" ? `${name}${!defaultValue}` : kind))
      .join();
  return hidden.how === "builtin" || (shape(method) ?? "") !== (shape(hidden) ?? "") || method.body?.calls.length === 0;
}

/** The receivers that have the method in front, and that are more than a parent to others. */
function bearersOf({ host, method }: Override): Receiver[] {
  return heirsOf(host).filter(
    ({ declaration, side }) =>
      declaration.findMethods(method.name, side)[0] === method &&
      (side === "singleton" ||
        declaration.subclasses.length === 0 ||
        ownUses(declaration).some(({ kind }) => kind === "new")),
  );
}

function innerFailure(override: Override): Failure | undefined {
  const { graph, host, method, hidden } = override;
  if (!mayMisfit(override)) return undefined;
  for (const inner of innerCallsOf(host, method.name)) {
    const { call, caller, on } = inner;
    const error = misfitOf(inner, hidden, method, graph);
    // Its own class means its own `class` attribute.
    const isMeant = method.name === "class" && caller.owner === method.owner;
    const outcome = error ? `raises ${error}` : !isMeant && reflectionLost(inner, override);
    // What a gem adds to a core class is no part of what that class relies on.
    if (!outcome || isRescued(call) || caller.owner.origin === "core") continue;
    if (
      bearersOf(override).some(({ declaration }) =>
        isSureToBeMade({ ...inner, on: { declaration, side: on.side } }, graph),
      )
    )
      return { caller: caller.symbol, outcome, steps: [{ message: `this ${outcome}`, place: call }] };
  }
  return undefined;
}

/** `record.send(:title)`, in the project or in a gem that is handed the object. */
function outerFailure(override: Override): Failure | undefined {
  const { graph, host, method, hidden } = override;
  if (!REFLECTION.has(method.name) || hidden.how !== "builtin" || host.declaration.kind !== "class") return undefined;
  for (const message of bearersOf(override).flatMap((bearer) => outerCallsTo(bearer, method.name, graph))) {
    const { call } = message;
    const error = message.arguments.length > 0 ? argumentError(message, method) : undefined;
    const outcome = error ? `raises ${error}` : reflectionLost(message, override);
    if (outcome && !isAskedAbout(call) && !isExpectedToRaise(call))
      return { caller: "other code", outcome, steps: [{ message: `this ${outcome}`, place: call }] };
  }
  return undefined;
}

/** The arguments fit, but the call plainly means Ruby's own method, and this one does not pass it on. */
function reflectionLost(
  { call, arguments: [argument] }: Message,
  { host, method, hidden }: Override,
): string | undefined {
  if (hidden.how !== "builtin" || namesSentBy(method).some((name) => SENDING_CALLS.has(name))) return undefined;
  if (method.name === "class")
    return isReader(method) && call.role === "receiver" ? "gets the attribute, and not the class" : undefined;
  const value = argument && REFLECTION.has(method.name) ? sourceOf(argument) : undefined;
  const own = codeOf(method)?.parameters[0]?.name ?? "";
  if (!value || NAMES_A_METHOD.test(own)) return undefined;
  const namesMethod =
    value.kind === "symbol"
      ? value.name === undefined || host.declaration.findMethods(value.name, host.side).length > 0
      : value.pieces?.at(-1) === "=" || (value.kind === "local" && NAMES_A_METHOD.test(value.name ?? ""));
  return namesMethod ? `hands it a method's name as its ${own}` : undefined;
}

/** It always calls an ancestor's method that always calls it back, expecting the hidden one. */
function endlessLoop({ host, method }: Override): Failure | undefined {
  const find = (name: string | undefined): Method | undefined => host.declaration.findMethods(name ?? "", host.side)[0];
  const isInherited = (each: Method | undefined): each is Method =>
    each?.body !== undefined && each.owner !== method.owner;
  const isRedefinable = ({ name }: Method): boolean =>
    host.declaration.macros.some((macro) => macro.arguments.some((each) => each.name === name));
  const isAlways = (call: Code): boolean =>
    call.isSelfCall && conditionsOn(call).length === 0 && !call.enclosing("block", "rescue", "parameter");
  if (
    !namesSentBy(method).map(find).some(isInherited) ||
    !sendersTo(host, method.name).some(({ caller }) => isInherited(caller))
  )
    return undefined;

  const pending = new Map<Method, Required<Evidence>[]>([[method, []]]);
  for (const [caller, steps] of pending) {
    for (const call of codeOf(caller)?.inside("call").filter(isAlways) ?? []) {
      const callee = find(call.name);
      const route = [...steps, { message: `${caller.symbol} calls ${call.name}`, place: call }];
      if (callee === method && caller !== method)
        return { caller: caller.symbol, outcome: "calls it back until the stack overflows", steps: route };
      if (isInherited(callee) && !pending.has(callee) && steps.length < MOST_HOPS && !isRedefinable(callee))
        pending.set(callee, route);
    }
  }
  return undefined;
}
