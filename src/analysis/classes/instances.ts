/** Whether an instance outlives one call. */

import type { Instance } from "../../facts/syntax-facts.js";
import type { Declaration, Evidence, Place, Use } from "../../graph/model.js";
import { IDENTITY_READERS, RECEIVER_KEEPERS } from "../../knowledge/classes.js";
import { type Code, codeAt } from "../code.js";
import { callsOnSelf } from "../methods.js";
import { ownMethods, ownUses } from "../own-code.js";
import { placeIn, placeInBody } from "../places.js";
import { calledName } from "./class-uses.js";

const FATES: Record<Exclude<Instance["fate"], "chained">, string> = {
  passed: "an instance is passed on",
  assigned: "an instance is kept",
  kept: "an instance is returned or kept",
  dropped: "an instance is built for the sake of its initialize",
};

/** Each `new` outside tests. */
export function instantiationsOf(klass: Declaration): Use[] {
  return ownUses(klass).filter(({ kind }) => kind === "new");
}

/** The call that a use is the receiver of, such as the whole of `Tax.new(order)`. */
export function callAt({ place, call }: Use): Code | undefined {
  return call && codeAt(placeIn(place.file, call), "call");
}

/** With an implicit receiver there is no name to point at, so this points at `new`. */
export function placeOfUse({ place, call }: Use): Place {
  return place.start === place.end && call ? { ...place, end: place.start + call.name.length } : place;
}

/** Each `new` outside tests, as a finding's related places. */
export function describeInstantiations(klass: Declaration): Required<Evidence>[] {
  return instantiationsOf(klass).map((use) => {
    const name = use.instance?.next?.name;
    return { message: name ? `built only to call ${name}` : "instantiated here", place: placeOfUse(use) };
  });
}

/** How any instance outlives its one call: at a `new`, or by letting `self` out. */
export function keptInstanceOf(klass: Declaration): Evidence | undefined {
  for (const use of instantiationsOf(klass)) {
    const kept = keptAt(klass, use);
    if (kept) return kept;
  }
  return selfLeakOf(klass);
}

/** How the instance that is made at this `new` outlives one call. */
export function keptAt(klass: Declaration, use: Use): Evidence | undefined {
  const { fate = "kept", next } = use.instance ?? {};
  const place = placeOfUse(use);
  if (fate !== "chained") return { message: FATES[fate], place };

  // `method(:run)` names a method as `send(:run)` does, but keeps the instance with it.
  const name = next && (RECEIVER_KEEPERS.has(next.name) ? next.name : calledName(next));
  if (name === undefined) return { message: "an instance is sent a computed message", place };
  return keepsReceiver(klass, name, true) ? { message: `an instance is kept through ${name}`, place } : undefined;
}

/** Whether the instance that is made here is passed, returned or put in a collection, at once or through its variable. */
export function isHandedOn({ instance }: Use): boolean {
  return instance?.fate === "kept" || instance?.passedTo !== undefined;
}

/** Where one of its instance methods lets `self` out. */
function selfLeakOf(klass: Declaration): Evidence | undefined {
  for (const method of ownMethods(klass, "instance")) {
    const { name, body } = method;
    // What initialize returns is thrown away.
    const hasResult = name !== "initialize";
    const self = body?.selfUses.find(({ role }) => role === "passed" || hasResult);
    if (self) {
      const message = self.role === "returned" ? `${name} returns self` : `${name} hands self to other code`;
      return { message, place: placeInBody(method, self) };
    }
    const resultAt = hasResult ? body?.statements.at(-1)?.start : undefined;
    const call = callsOnSelf(method).find((each) => keepsReceiver(klass, each.name, each.start === resultAt));
    if (call) return { message: `${name} lets self out through ${call.name}`, place: placeInBody(method, call) };
  }
  return undefined;
}

function keepsReceiver(klass: Declaration, name: string, isResultUsed: boolean): boolean {
  return (RECEIVER_KEEPERS.has(name) || (name === "freeze" && isResultUsed)) && !klass.ownMethod(name, "instance");
}

/** Its `new` is not Ruby's, or its instances tell themselves apart, so that no one module can stand for them. */
export function hasUnusualInstances(klass: Declaration): Evidence | undefined {
  for (const method of ownMethods(klass, "instance")) {
    const call = callsOnSelf(method).find(({ name }) => IDENTITY_READERS.has(name));
    if (call)
      return { message: `${method.name} tells instances apart by ${call.name}`, place: placeInBody(method, call) };
  }
  return overridesNew(klass);
}

export function overridesNew(klass: Declaration): Evidence | undefined {
  const { place, owner } = klass.findMethods("new", "singleton").find(({ how }) => how !== "visibility") ?? {};
  if (!place || place.file.gem || (place.file.isTest && owner === klass)) return undefined;
  return { message: "it has a new of its own, which may make no instance", place };
}
