/** Does anything tell a wrapper from its object? Nothing could, once they were one. */
import type { Declaration, Evidence, Graph, Place } from "../../graph/model.js";
import {
  COMPANION_ENDINGS,
  DELEGATOR_TARGET,
  ENCODING_CALLS,
  IDENTITY_METHODS,
  PROTOCOLS,
  RECORDS,
  STORING_CALLS,
} from "../../knowledge/wrappers.js";
import { mentionsOf } from "../callers.js";
import type { Code } from "../code.js";
import { destinationOf } from "../flow.js";
import { definitionAround } from "../meaning.js";
import { counts, isPublic, ownUses } from "../own-code.js";
import { filesThatMayName } from "../syntax-source.js";
import { constructionsOf, writtenMethodsOf } from "./origins.js";
import { askedOfTarget, variablesSetBy } from "./sharing.js";
import { likelyOverride, wrappingsOf } from "./wrapped.js";
import { forwardingOf, targetsIn, type Wrapper } from "./wrapper.js";

const MAX_OWN_VALUES = 2;

/** It is a thing in its own right, rather than behaviour added to its target. */
export function whyItsOwnThing(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const { klass, initializer, handed, added } = wrapper;
  const kind = klass.ancestors.find(({ name }) => RECORDS.has(name) || PROTOCOLS.has(name));
  if (kind) return { message: `it is ${kind.name} in its own right`, place: klass.definitions[0]?.place };

  const values = handed
    ? (initializer?.parameters ?? []).filter((each) => each !== handed && each.parameterKind !== "block")
    : [];
  const shown = values.filter(({ name }) => added.some((method) => method.name === name && isPublic(method)));
  if (values.length > MAX_OWN_VALUES || shown.length >= MAX_OWN_VALUES)
    return { message: `it holds several values of its own, and ${handed?.name} is only one`, place: initializer };

  const own = added.find(({ name, how }) => how !== "macro" && IDENTITY_METHODS.has(name));
  if (own) return { message: `it has its own ${own.name}, so it is more than its object`, place: own.place };
  const clashing = clashingVariables(wrapper);
  const rival = added.find(({ name, how }) => how === "attr" && clashing.has(`@${name}`));
  if (rival) return { message: `it keeps its own ${rival.name} beside that of the object`, place: rival.place };

  // A blank slate takes out only what every object has, so as to forward that too.
  const object = graph.find("Object");
  const hidden = klass.methodHistory.find(
    ({ name, how, side }) => how === "undef" && !object?.findMethods(name, side)[0],
  );
  if (hidden) return { message: `it hides ${hidden.name}, which the object may need`, place: hidden.place };
  const freeze = initializer?.inside("call").find(({ name, isSelfCall }) => isSelfCall && name === "freeze");
  return freeze && { message: "it freezes itself, and would then freeze the object", place: freeze };
}

/** Its variables that the object is likely to have too, since it is asked for a value of that name. */
export function clashingVariables(wrapper: Wrapper): Set<string> {
  const { klass, initializer, handed, names } = wrapper;
  const methods = writtenMethodsOf(klass);
  const onHanded = initializer?.inside("call").filter(({ receiver }) => handed && receiver?.binding === handed.binding);
  const asked = [
    ...methods.flatMap((method) => [...askedOfTarget(method, wrapper), method.body?.supers[0] && method.name]),
    ...(onHanded ?? []).map(({ name }) => name),
  ];
  return new Set(methods.flatMap(variablesSetBy).filter((name) => !names.has(name) && asked.includes(name.slice(1))));
}

/** Other code goes by its class, or gets the bare object from it. */
export function whyToldApart(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const { klass, forwarding, added } = wrapper;
  const test = ownUses(klass).find(({ kind }) => kind === "tested");
  if (test) return { message: `other code asks whether an object is a ${klass.name}`, place: test.place };
  const companion = [...COMPANION_ENDINGS].map((ending) => graph.find(klass.name + ending)).find(Boolean);
  if (companion) return { message: `${companion.name} is found by its class`, place: companion.definitions[0]?.place };

  const [shared] = added.filter(({ owner }) => owner.kind === "module").flatMap((method) => targetsIn(method, wrapper));
  if (shared) return { message: `a module that it mixes in tells it from its ${shared.name}`, place: shared };
  const unwrapping = forwarding.through === "delegator" && callFromOutside(klass, DELEGATOR_TARGET.reader, graph);
  if (unwrapping) return { message: "other code calls __getobj__, which an extended object lacks", place: unwrapping };

  const override = likelyOverride(wrapper, graph);
  if (!override) return undefined;
  const readers = writtenMethodsOf(klass).filter((method) => wrapper.names.has(method.name) && isPublic(method));
  const place =
    added.flatMap((method) => targetsIn(method, wrapper)).find(isHandedOn) ??
    readers.map(({ name }) => callFromOutside(klass, name, graph)).find(Boolean);
  return (
    place && { message: `other code is given the bare object, and would get the mix-in's ${override.name}`, place }
  );
}

function isHandedOn(read: Code): boolean {
  const { kind, by } = destinationOf(read);
  return kind === "collected" || (kind === "passed" && by.receiver?.name !== "T");
}

/** The receiver's class is not known, so any such call counts, unless another wrapper makes it on its own kind. */
function callFromOutside(klass: Declaration, name: string, graph: Graph): Place | undefined {
  const isOutside = (mention: Code): boolean => {
    const isSent = mention.kind === "call" ? !mention.isSelfCall : mention.parent?.kind === "block-argument";
    if (!isSent || mention.receiver?.kind === "constant" || !counts(klass, mention)) return false;
    const around = definitionAround(mention, graph)?.declaration;
    return !around || klass.ancestors.includes(around) || !forwardingOf(around);
  };
  const template = filesThatMayName(graph, name).find(({ kind }) => kind === "template");
  return mentionsOf(graph, name).find(isOutside) ?? (template && { file: template, start: 0, end: 0 });
}

/** Where it is built, a mix-in would be lost. */
export function whyMixinIsLost(wrapper: Wrapper): Evidence | undefined {
  const { klass, forwarding } = wrapper;
  const calls = constructionsOf(klass);
  const twice = wrappingsOf(wrapper).find(({ value }) => calls.includes(value));
  if (twice)
    return { message: "it is put around an object twice, and a module is mixed in only once", place: twice.call };

  // A delegator leaves encoding to its target. Any other wrapper is encoded by its own variables.
  const serialises = ({ name = "", receiver }: Code): boolean =>
    [name, `${receiver?.name}.${name}`].some(
      (each) => STORING_CALLS.has(each) || (forwarding.through !== "delegator" && ENCODING_CALLS.has(each)),
    );
  const place = calls.find((call) => call.enclosing("def")?.inside("call", "pair").some(serialises));
  return place && { message: "it is built where objects are serialised, which may drop a mix-in", place };
}
