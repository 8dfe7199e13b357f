/** Whether a wrapper is a passing view of an object that others use as it is, so that `extend` would spoil it. */
import type { Evidence, Graph } from "mixlint/rule";
import { textBefore } from "../source-text.js";
import { FORWARDING_HOOKS, type Forwarding } from "./forwarding.js";
import { interceptorOf } from "./work-around.js";
import { isSomeones, madeTarget, namesakeOf, type Wrapper, type Wrapping, wrappingsOf } from "./wrappings.js";

/** `kept`: other code holds on to the bare object. `borrowed`: it is the caller's. */
type Tenure = "kept" | "borrowed";

/** Ruby and Rails call these on any object, so a wrapper that defines one overrides it. */
const COMMON_METHODS = /^(?:==|eql\?|hash|<=>|\[\]=?|each|inspect|as_json|to_(?:s|h|a|json|param|model|partial_path))$/;

export function whyTargetIsShared(
  wrapper: Wrapper,
  family: readonly Wrapper[],
  forwarding: Forwarding,
  graph: Graph,
): Evidence | undefined {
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
  const { klass, methods, names } = wrapper;
  if ((interceptorOf(klass, forwarding, names)?.work ?? "none") !== "none") return "change all its calls";

  const namesake = namesakeOf(wrapper, graph);
  const override =
    overrideIn(wrapper) ??
    methods
      .filter(({ name, how }) => how === "def" && name !== "initialize" && !FORWARDING_HOOKS.includes(name))
      .find(({ name }) => COMMON_METHODS.test(name) || namesake?.ownMethod(name, "instance"));
  return override && `change its ${override.name}`;
}

function ownState({ initializer, names }: Wrapper): string | undefined {
  const state = initializer?.body?.variables.find(({ name, write }) => write && !names.has(name));
  return state && `leave ${state.name} on it`;
}

/** A method that calls the object's own of the same name. */
export function overrideIn({ methods, names }: Wrapper): Wrapper["methods"][number] | undefined {
  return methods.find(
    ({ name, body }) =>
      name !== "initialize" &&
      !FORWARDING_HOOKS.includes(name) &&
      (body?.supers.length || body?.calls.some((call) => call.name === name && names.has(call.receiver?.name ?? ""))),
  );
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
    if (source === undefined) return "borrowed";
    return isSomeones(source) ? "kept" : undefined;
  }
  return (kind === "self" || kind === "call" || isSomeones(object)) && !replacesObject(wrapping) ? "kept" : undefined;
}

/** `@io = Numbered.new(@io)` gives the bare object up. */
function replacesObject({ object, place }: Wrapping): boolean {
  return /(@?\w+) *= *$/.exec(textBefore(place))?.[1] === object;
}
