/** Finds the calls in a class's bodies that may have changed it in ways that loading did not follow. */
import { NEVER_MIXES } from "../knowledge/loading.js";
import { CALLBACK_MACRO, MACROS_WITHOUT_METHODS } from "../knowledge/mixins.js";
import { STRUCTURAL } from "../knowledge/vocabulary.js";
import type { Entity, Unfollowed } from "./entity.js";
import type { Macros } from "./macros.js";
import type { Place } from "./model.js";
import type { MethodRecord } from "./records.js";
import type { Registry } from "./registry.js";

/** A call that `leaks` may give the class methods, and one that `mixes` may give it ancestors too. */
type Risk = "none" | "leaks" | "mixes";

export function unfollowedIn(entity: Entity, macros: Macros, registry: Registry): Unfollowed {
  const risks = new Map<string, Risk>();
  const calls: Place[] = entity.handedOverAt ? [entity.handedOverAt] : [];
  for (const { name, side, place } of entity.macros) {
    if (STRUCTURAL.has(name)) continue;
    if (side === "singleton") {
      // What a singleton class can be told is not followed, beyond what every module can.
      if (!registry.core("Module").instance.find(name) && !MACROS_WITHOUT_METHODS.has(name)) calls.push(place);
      continue;
    }
    const risk = risks.get(name) ?? riskOf(name, entity, macros);
    risks.set(name, risk);
    if (risk !== "none") calls.push(place);
  }
  const watcher = entity.singleton.find("method_added");
  if (watcher?.place && macros.names.has(watcher.name)) calls.push(watcher.place);
  const mayMix = [...risks.values()].includes("mixes") || calls.some(({ file }) => registry.hasIdleMixer(file));
  for (const { isDeferred, statement } of entity.methodHistory)
    if (isDeferred && statement && !statement.file.isTest) calls.push(statement);
  return { calls, mayMix };
}

function riskOf(name: string, { singleton }: Entity, macros: Macros): Risk {
  const called = singleton.findAllSettled(name);
  const isProjects = called[0]?.place !== undefined && !called[0].place.file.gem;
  if (!isProjects && (MACROS_WITHOUT_METHODS.has(name) || CALLBACK_MACRO.test(name))) return "none";
  if (called.length === 0) return NEVER_MIXES.test(name) ? "leaks" : "mixes";
  let risk: Risk = called[0]?.how === "builtin" && called[0].owner.origin !== "core" ? "leaks" : "none";
  // Loading ran a macro's calls to other macros, but none of the calls that a plain method makes.
  const reached = new Map<MethodRecord, boolean>(called.slice(0, 1).map((method) => [method, macros.names.has(name)]));
  for (const [{ body, name: own }, wasRun] of reached) {
    if (body?.selfUses.some(({ role }) => role === "passed")) risk = "leaks";
    const names =
      body?.calls.flatMap(({ name, receiver }) => (!receiver || receiver.kind === "self" ? name : [])) ?? [];
    for (const next of body?.supers.length ? [...names, own] : names) {
      const isMacro = macros.names.has(next) && macros.isInLine(next, singleton);
      if (isMacro && !wasRun && macros.farReaching.has(next)) return "mixes";
      if (isMacro && !wasRun) risk = "leaks";
      for (const method of singleton.findAllSettled(next))
        if (!reached.has(method)) reached.set(method, wasRun && isMacro);
    }
  }
  return risk;
}
