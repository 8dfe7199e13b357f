/** What a module expects of its hosts, and what it keeps in them. */

import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Graph, Mixin, Place } from "../../graph/model.js";
import { EVALUATING_CALLS } from "../../knowledge/calls.js";
import { CONCERN, MIXIN_CALLBACKS } from "../../knowledge/loading.js";
import { keepsSelf } from "../blocks.js";
import { messageOf } from "../callers.js";
import { type Code, codeAt, codeOf } from "../code.js";
import { readsOf } from "../flow.js";
import { isAskedAbout, isRescued } from "../guards.js";
import { mixedMethodsOf } from "../hosts.js";
import { isClassCall } from "../idioms.js";
import { memo, memoByName } from "../memo.js";
import type { WrittenMethod } from "../methods.js";
import { namesSentBy } from "./reach.js";

/** One call that a module makes on its host. */
export interface Need {
  readonly name: string;
  /** `singleton` for a call on `self.class`, or in a hook: the host's class must answer it. */
  readonly side: Side;
  readonly call: Code;
  /** The instance method that makes it. Absent for a hook, which runs as the module is mixed in. */
  readonly caller?: WrittenMethod;
  /** The module first asks for it, or rescues its absence. */
  readonly isOptional: boolean;
}

export interface KeptVariable {
  readonly name: string;
  /** If not, the module only reads it, and expects its host to assign it. */
  readonly isAssigned: boolean;
  readonly place: Place;
}

/** The calls on its host that neither the module nor Ruby answers. A `super` is a need of the method's own name. */
export function needsOf(module: Declaration, graph: Graph): Need[] {
  const classMethods = graph.find(`${module.name}::${CONCERN.classMethods}`);
  const answerers = { instance: [module, graph.find("Object")], singleton: [classMethods, graph.find("Class")] };
  const hooks = (["include", "prepend", "extend"] as const).flatMap((kind) => hookCallsOf({ module, kind }));
  return [...mixedMethodsOf(module).flatMap(hostCallsIn), ...hooks].filter(({ name, side, call, caller }) => {
    const found = answerers[side].flatMap((answerer) => answerer?.findMethods(name, "instance") ?? []);
    return found.every((method) => call.kind === "super" && method === caller);
  });
}

/** The instance variables that its methods keep in its host, each at its first assignment or else its first read. */
export function variablesOf(module: Declaration): KeptVariable[] {
  const uses = mixedMethodsOf(module).flatMap(({ how, name, place, body }): KeptVariable[] => {
    if (how === "attr") return [{ name: `@${name.replace(/=$/, "")}`, isAssigned: name.endsWith("="), place }];
    return (body?.variables ?? [])
      .filter((use) => !use.name.startsWith("@@"))
      .map(({ name, write, start, end }) => ({
        name,
        isAssigned: Boolean(write),
        place: { file: place.file, start, end },
      }));
  });
  const assignedFirst = uses.toSorted((a, b) => Number(b.isAssigned) - Number(a.isAssigned));
  return assignedFirst.filter((use) => assignedFirst.find(({ name }) => name === use.name) === use);
}

/** Whether a method may make a call that `lacks` holds of. It reads no code. */
export function mayNeed(method: WrittenMethod, lacks: (name: string) => boolean): boolean {
  return (
    Boolean(method.body?.supers.length) ||
    namesSentBy(method).some(lacks) ||
    Boolean(method.body?.calls.some(({ receiver }) => receiver?.name === "class"))
  );
}

/** Every call that a module's method is sure to send to self or its class. */
export const hostCallsIn = memo((caller: WrittenMethod): Need[] => {
  const routine = caller.how === "alias" ? undefined : codeOf(caller);
  return (routine?.inside("call", "super") ?? [])
    .filter((call) => call.kind === "super" || call.isSelfCall || isClassCall(call))
    .filter((call) => keepsSelf(call, routine, { declaration: caller.owner, side: "instance" }))
    .flatMap((call) => asNeed(call, isClassCall(call) ? "singleton" : "instance", caller));
});

/** The calls on the host's class that mixing the module in sets off: in its hook, or in a Concern's block. */
export function hookCallsOf({ module, kind }: Pick<Mixin, "module" | "kind">): readonly Need[] {
  return callsInHook(module, MIXIN_CALLBACKS[kind].hook);
}

const callsInHook = memoByName((module: Declaration, hookName: string): Need[] => {
  const self = { declaration: module, side: "singleton" } as const;
  const [hook] = module.findMethods(hookName, "singleton");
  const routine = hook && codeOf(hook);
  const onParameter = (routine?.parameters.slice(0, 1) ?? [])
    .flatMap(readsOf)
    .flatMap(({ role, parent }) => (role === "receiver" && parent && keepsSelf(parent, routine, self) ? parent : []));
  const concernCalls = module.macros
    .filter(({ name }) => name === hookName && module.extends.some((each) => each.name === CONCERN.name))
    .flatMap(({ place }) => codeAt(place, "call") ?? []);
  const inBlocks = [...onParameter.filter(({ name }) => EVALUATING_CALLS.has(name ?? "")), ...concernCalls]
    .flatMap((call) => call.child("block") ?? [])
    .flatMap((block) => block.inside("call").filter((call) => call.isSelfCall && keepsSelf(call, block, self)));
  return [...onParameter, ...inBlocks].flatMap((call) => asNeed(call, "singleton"));
});

function asNeed(call: Code, side: Side, caller?: WrittenMethod): Need[] {
  const name = call.kind === "super" ? caller?.name : messageOf(call).name;
  const isOptional = call.name?.startsWith("try") === true && name !== call.name;
  return name === undefined
    ? []
    : [{ name, side, call, caller, isOptional: isOptional || isAskedAbout(call) || isRescued(call) }];
}
