/** Whether a wrapper is a passing view of an object that others use as it is, so that `extend` would spoil it. */
import type { Evidence, Graph } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { textBefore } from "../source-text.js";
import { FORWARDING_HOOKS, type Forwarding } from "./forwarding.js";
import { likelyOverride } from "./overrides.js";
import { interceptorOf } from "./work-around.js";
import { isSomeones, madeTarget, methodAround, type Wrapper, type Wrapping, wrappingsOf } from "./wrappings.js";

/** `kept`: other code holds on to the bare object. `borrowed`: it is the caller's. */
type Tenure = "kept" | "borrowed";

/** A constant, a global, or what a class hands out, such as `Log.instance`. */
const PROCESS_WIDE = /^(?:::)?[A-Z]|^(?:\$|@@)/;

export function whyTargetIsShared(
  wrapper: Wrapper,
  family: readonly Wrapper[],
  forwarding: Forwarding,
  graph: Graph,
): Evidence | undefined {
  const global = processWide(wrapper);
  if (global) return global;

  const clash = ownValue(wrapper) ?? hiddenYetNeeded(wrapper);
  const mark = clash ?? changeTo(wrapper, forwarding, graph) ?? ownState(wrapper) ?? rivalMethod(wrapper, family);
  if (!mark) return undefined;
  const message = (object: string): string => `it wraps ${object}, which others use as it is: extend would ${mark}`;

  const made = madeTarget(wrapper);
  if (made && isSomeones(made)) {
    return { message: message(made), place: wrapper.initializer?.place };
  }
  const shared = wrappingsOf(wrapper).find((wrapping) => {
    const tenure = wrapping.isAtLoad ? undefined : tenureOf(wrapping);
    // What a caller goes on to do with the object is not seen, so a mere override is no reason to keep silent.
    return tenure === "kept" || (tenure === "borrowed" && clash && !replacesObject(wrapping));
  });
  return shared && { message: message(shared.object), place: shared.place };
}

/** Even new methods would stay on such an object for good. A script's `$stdin` is its own to change. */
function processWide(wrapper: Wrapper): Evidence | undefined {
  const isGlobal = (code: string): boolean => PROCESS_WIDE.test(code) && isSomeones(code);
  const message = (code: string): string => `it wraps ${code}, which the whole process shares`;
  const made = madeTarget(wrapper);
  if (made && isGlobal(made)) return { message: message(made), place: wrapper.initializer?.place };
  for (const wrapping of wrappingsOf(wrapper)) {
    const { object, source = object, isAtLoad, place } = wrapping;
    if (isGlobal(source) && (!isAtLoad || source.includes(".")) && !replacesObject(wrapping)) {
      return { message: message(source), place };
    }
  }
  return undefined;
}

/** Two wrappers of one object would overwrite each other's values, were those kept on the object. */
function ownValue({ initializer, handed, names }: Wrapper): string | undefined {
  const { parameters = [], variables = [] } = initializer?.body ?? {};
  const variable = variables.find(
    ({ name, value }) =>
      !names.has(name) && value?.name !== handed?.name && parameters.some((given) => given.name === value?.name),
  );
  return variable && `leave ${variable.name} on it`;
}

/** The wrapper overrides a method, and elsewhere relies on the object's own version of it. */
function hiddenYetNeeded({ methods, names }: Wrapper): string | undefined {
  const needed = methods
    .flatMap(({ name, body }) => body?.calls.filter((call) => call.name !== name) ?? [])
    .filter(({ name, receiver }) => names.has(receiver?.name ?? "") && !FORWARDING_HOOKS.includes(name))
    .find((call) => methods.some(({ name }) => name === call.name));
  return needed && `hide its own ${needed.name}`;
}

/** How the object would answer differently once it was extended. New methods alone do it no harm. */
function changeTo(wrapper: Wrapper, forwarding: Forwarding, graph: Graph): string | undefined {
  const { klass, names } = wrapper;
  if ((interceptorOf(klass, forwarding, names)?.work ?? "none") !== "none") return "change all its calls";

  const override = likelyOverride(wrapper, graph);
  return override && `change its ${override.name}`;
}

/** A memo counts too: each new wrapper starts without it, and the object would keep it. */
function ownState({ methods, names }: Wrapper): string | undefined {
  const writer = methods.find(({ name, how }) => how === "attr" && name.endsWith("=") && !names.has(name.slice(0, -1)));
  if (writer) return `leave @${writer.name.slice(0, -1)} on it`;
  const state = methods
    .flatMap(({ name, body }) => (FORWARDING_HOOKS.includes(name) ? [] : (body?.variables ?? [])))
    .find(({ name, write }) => write && !names.has(name));
  return state && `leave ${state.name} on it`;
}

/** Sibling wrappers each have their own method of one name, and an object has room for only one. */
function rivalMethod({ klass, methods }: Wrapper, family: readonly Wrapper[]): string | undefined {
  const others = family.filter((other) => other.klass !== klass);
  const rival = methods.find(
    ({ name, owner }) =>
      owner === klass && name !== "initialize" && others.some((other) => other.klass.ownMethod(name, "instance")),
  );
  return rival && `leave one ${rival.name} of several on it`;
}

function tenureOf(wrapping: Wrapping): Tenure | undefined {
  const { kind, object, source } = wrapping;
  if (kind === "local") {
    if (isUsedLater(wrapping)) return "kept";
    if (source === undefined) return "borrowed";
    return isSomeones(source) ? "kept" : undefined;
  }
  return (kind === "self" || kind === "call" || isSomeones(object)) && !replacesObject(wrapping) ? "kept" : undefined;
}

function isUsedLater(wrapping: Wrapping): boolean {
  const [, after] = methodAround(wrapping.place);
  return !replacesObject(wrapping) && [...after.matchAll(namePattern(wrapping.object))].length > 1;
}

/** `@io = Numbered.new(@io)` gives the bare object up. */
function replacesObject({ object, place }: Wrapping): boolean {
  return /([@$\w.:]+) *= *$/.exec(textBefore(place))?.[1] === object;
}
