/** What becomes of a class's instances. */
import type { Declaration, Evidence, Instance, Method, Use } from "mixlint/rule";
import { calledName } from "./class-needs.js";
import { placeIn, textBefore } from "./source-text.js";
import { isOnSelf } from "./written-method.js";

/** Object's methods that return the receiver, or hand it or a copy of it to other code. */
const HANDS_ON_RECEIVER = new Set(
  `tap then yield_self itself dup clone extend presence method public_method to_enum enum_for
   instance_eval instance_exec binding singleton_class define_singleton_method delay send_later send_at`.split(/\s+/),
);

const FATES: Record<Exclude<Instance["fate"], "chained">, string> = {
  passed: "an instance is passed on",
  assigned: "an instance is kept",
  kept: "an instance is returned or kept",
  dropped: "an instance is built for the sake of its initialize",
};

export function isInstantiation(use: Use): boolean {
  return use.kind === "new";
}

/** Whether the instance made here is passed, returned or put in a collection, at once or through its variable. */
export function isHandedOn({ instance }: Use): boolean {
  return instance?.fate === "kept" || instance?.passedTo !== undefined;
}

/** With an implicit receiver there is no name to point at, so this points at `new`. */
export function placeOfUse({ place, call }: Use): Use["place"] {
  return place.start === place.end && call ? { ...place, end: place.start + call.name.length } : place;
}

/** Each `new`, as related places. */
export function describeInstantiations(uses: readonly Use[]): Required<Evidence>[] {
  return uses.map((use) => {
    const name = use.instance?.next?.name;
    return { message: name ? `built only to call ${name}` : "instantiated here", place: placeOfUse(use) };
  });
}

export function overridesNew(klass: Declaration): Evidence | undefined {
  const method = klass.findMethods("new", "singleton").find(({ how }) => how !== "visibility");
  if (!method?.place || method.place.file.gem || (method.place.file.isTest && method.owner === klass)) return undefined;
  return { message: "it has a new of its own, which may make no instance", place: method.place };
}

/** How the instance made at this `new` outlives one call. */
export function keptAt(klass: Declaration, use: Use): Evidence | undefined {
  const { fate = "kept", next } = use.instance ?? {};
  if (fate !== "chained") return { message: FATES[fate], place: placeOfUse(use) };

  // `method(:run)` names a method as `send(:run)` does, but keeps the instance with it.
  const name = next && HANDS_ON_RECEIVER.has(next.name) ? next.name : calledName({ call: next });
  if (name === undefined) return { message: "an instance is sent a computed message", place: placeOfUse(use) };
  const isKept = (HANDS_ON_RECEIVER.has(name) || name === "freeze") && !klass.ownMethod(name, "instance");
  return isKept ? { message: `an instance is kept through ${name}`, place: placeOfUse(use) } : undefined;
}

/** Where one of these instance methods lets `self` out. */
export function leakIn(methods: readonly Method[]): Evidence | undefined {
  for (const { name, body, place, owner } of methods) {
    if (!body || !place) continue;

    // What initialize returns is thrown away.
    const self = body.selfUses.find(({ role }) => role === "passed" || name !== "initialize");
    if (self) {
      const message = self.role === "returned" ? `${name} returns self` : `${name} hands self to other code`;
      return { message, place: placeIn(place.file, self) };
    }

    const returnsAt = name === "initialize" ? undefined : body.statements.at(-1)?.start;
    const call = body.calls.find(
      (call) =>
        (call.receiver?.kind ?? "self") === "self" &&
        (HANDS_ON_RECEIVER.has(call.name) || (call.name === "freeze" && call.start === returnsAt)) &&
        !owner.ownMethod(call.name, "instance"),
    );
    if (call) return { message: `${name} lets self out through ${call.name}`, place: placeIn(place.file, call) };
  }
  return undefined;
}

/** A module would give every call the same answer. */
export function asksWhichInstance(methods: readonly Method[]): Evidence | undefined {
  for (const { name, body, place } of methods) {
    const call = body?.calls.find((each) => isOnSelf(each) && /^(?:object_id|__id__)$/.test(each.name));
    if (call && place)
      return { message: `${name} tells instances apart by ${call.name}`, place: placeIn(place.file, call) };
  }
  return undefined;
}

/** Rails only calls a notification's subscriber or a route's constraint, so a module does as well there. */
export function isOnlyCalledByRails(klass: Declaration, { instance, place }: Use): boolean {
  const has = (name: string): boolean => klass.ownMethod(name, "instance") !== undefined;
  if (instance?.passedTo === "subscribe") return has("call") && textBefore(place).includes("Notifications.subscribe");
  return has("matches?") && /(?:^|\/)config\/routes(?:\.rb$|\/)/.test(place.file.path);
}
