/** A mix-in's code that never runs in a host, since a method ahead of it does not call `super`. */
import type { Declaration, Evidence, Method, Side } from "mixlint/rule";
import { counts } from "../own-code.js";
import { contains } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import { type Claim, instanceMethodsOf, type Rivalry } from "./collisions.js";
import { usesWithin } from "./other-users.js";

/** The method that runs in its place, unless the host keeps it under an alias. */
export function overriderOf(method: Method, host: Declaration, side: Side): Method | undefined {
  const found = host.findMethods(method.name, side);
  const overrider = found
    .slice(0, Math.max(0, found.indexOf(method)))
    .find(({ how, body, place }) => how !== "visibility" && !body?.supers.length && counts(host, place));
  return overrider && !overrider.owner.methods.some(({ original }) => original === method) ? overrider : undefined;
}

/** The rival's own overrides are judged elsewhere. */
export function whyNeverAssigned({ host, side, first, second }: Rivalry): Evidence | undefined {
  const isOverridden = (method: Method): boolean => {
    const owner = overriderOf(method, host, side)?.owner;
    return owner?.kind === "class" || owner === host;
  };
  const idle = [first, second].find(({ methods }) => methods.every(isOverridden));
  return (
    idle && {
      message: `${host.name} overrides every method of ${idle.module.name} that assigns ${idle.name}`,
      place: idle.place,
    }
  );
}

/** The public methods that lead to the private one are all overridden, so a new name would change nothing. */
export function whyNeverReached({ host, side, second }: Rivalry): Evidence | undefined {
  const isCutOff = (method: WrittenMethod): boolean => overriderOf(method, host, side)?.visibility === "public";
  const reached = new Set(second.methods);
  let hasEntry = false;
  for (const { name } of reached) {
    const callers = callersOf(second, name);
    if (callers.length === 0) return undefined;
    for (const caller of callers) {
      if (!caller) return undefined;
      if (isCutOff(caller)) hasEntry = true;
      else if (caller.visibility === "private") reached.add(caller);
      else return undefined;
    }
  }
  const message = `every method of ${second.module.name} that leads to ${second.name} is overridden`;
  return hasEntry ? { message, place: second.place } : undefined;
}

/** `undefined` stands for a use outside any method, such as a callback. */
function callersOf({ module }: Claim, name: string): (WrittenMethod | undefined)[] {
  const methods = instanceMethodsOf(module);
  return usesWithin(module, name).map((use) =>
    methods.find(({ statement }) => statement.file === use.file && contains(statement, use)),
  );
}
