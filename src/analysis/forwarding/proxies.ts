/** Is there one object, and can it be extended? */
import { listOf } from "../../base/words.js";
import type { Declaration, Evidence, Graph } from "../../graph/model.js";
import {
  BLANK_SLATE,
  DELEGATE_MISSING,
  DELEGATOR,
  DELEGATOR_TARGET,
  FORWARDING_HOOKS,
  FROZEN_CLASSES,
  GIVES_FROZEN,
  MAY_GIVE_NIL,
  NUMBER_NAME,
  RECORDS,
} from "../../knowledge/wrappers.js";
import { routineAround } from "../blocks.js";
import { mentionsIn } from "../callers.js";
import { type Code, codeAt } from "../code.js";
import { destinationOf, outcomesOf } from "../flow.js";
import { assignedTo, bareValue, parameterBehind, writesTo, writtenMethodsOf } from "./origins.js";

import { rootOf, targetClassesOf, wrappingsOf } from "./wrapped.js";
import { delegationIn, spelled, targetsIn, type Wrapper } from "./wrapper.js";

/** Why it is no wrapper of one object that it was handed. */
export function whyOnlyAProxy(wrapper: Wrapper): Evidence | undefined {
  const { klass, forwarding, names } = wrapper;
  const { through, targets, place, side, method } = forwarding;
  if (side === "singleton") return { message: `the class itself forwards, to ${listOf(targets)}`, place };
  const variables = [...names].filter((name) => name.startsWith("@"));
  if (through === "delegator") {
    const reader = klass.ownMethod(DELEGATOR_TARGET.reader, "instance");
    const isWorkedOut = reader && variables.length === 0;
    return isWorkedOut
      ? { message: "its target is worked out by __getobj__, not handed to it", place: reader.place }
      : undefined;
  }
  if (targets.length > 1 && variables.length !== 1)
    return { message: `it forwards to several objects: ${listOf(targets)}`, place };

  const parent = klass.superclass;
  if (method && method.owner !== klass && doesMoreThanForward(method.owner))
    return { message: `${method.owner.name} does its forwarding, among other work`, place };
  if (parent && isOfOwnKind(parent))
    return { message: `it is a ${parent.name} in its own right, and a module can have no parent`, place };

  const [variable] = variables;
  const isMember = klass.ancestors.some(({ name }) => RECORDS.has(name));
  if (!variable || !targets.every((target) => names.has(target)))
    return isMember ? undefined : { message: `its target, ${listOf(targets)}, is worked out, not handed to it`, place };

  const writes = writesTo(variable, klass);
  const made = writes.find((write) => !isGiven(assignedTo(write)));
  if (made) return { message: `it makes ${variable} itself`, place: made };
  const isSet =
    writes.length > 0 || through === DELEGATE_MISSING || klass.findMethods(`${variable.slice(1)}=`, side)[0];
  return isSet ? undefined : { message: `it is not seen to be handed ${variable}`, place };
}

/** A parameter, with or without a fallback, one entry of an options hash, or nil for the time being. */
function isGiven(value: Code | undefined): boolean {
  const [first] = outcomesOf(value).map(bareValue);
  const holder = first?.arguments[0]?.literalText === undefined ? first : first.receiver;
  return holder !== undefined && (holder.name === "nil" || parameterBehind(holder) !== undefined);
}

/** A parent with behaviour of its own, and not a base for decorators. */
function isOfOwnKind(parent: Declaration): boolean {
  if (parent.origin === "unknown" || parent.origin === "gem") return !BLANK_SLATE.test(parent.name);
  if (parent.origin !== "project") return false;
  if (parent.superclass && parent.ancestry !== "cyclic" && isOfOwnKind(parent.superclass)) return true;
  return !parent.findMethods("method_missing", "instance")[0]?.place && doesMoreThanForward(parent);
}

function doesMoreThanForward({ methods }: Declaration): boolean {
  return methods.some(
    ({ name, side, how }) =>
      side === "instance" && how !== "attr" && name !== "initialize" && !FORWARDING_HOOKS.has(name),
  );
}

/** A mix-in stays with one object. */
export function whyTargetChanges(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const { klass, forwarding, names, initializer, handovers, handed } = wrapper;
  if (initializer && handovers.length === 0 && forwarding.through === "delegator")
    return { message: "its initialize gives the delegator no target", place: initializer };

  // A method that does nothing but take the target is only a late `initialize`.
  const isLate = (write: Code): boolean => {
    const { name = "", statements = [] } = routineAround(write) ?? {};
    return !/^initialize|^__setobj__$|\w=$/.test(name) && (handed !== undefined || statements.length > 2);
  };
  const writers = [DELEGATOR_TARGET.writer, ...(handed ? [...names].map((name) => `${name}=`) : [])].filter(
    (name) => forwarding.through === "delegator" || klass.findMethods(name, "instance").length > 0,
  );
  const isOwn = ({ file, start }: Code): boolean =>
    writtenMethodsOf(klass).some(({ statement: at }) => at?.file === file && at.start <= start && start < at.end);
  const files = new Set([...graph.filesNaming(klass.shortName), ...klass.definitions.map(({ place }) => place.file)]);
  const swap =
    [...names].flatMap((name) => writesTo(name, klass)).find(isLate) ??
    [...files]
      .filter(({ isTest }) => !isTest)
      .flatMap((file) => writers.flatMap((writer) => mentionsIn(file, writer)))
      .filter(({ kind }) => kind === "call")
      .find((call) => !call.isSelfCall || (isOwn(call) && !routineAround(call)?.name?.startsWith("initialize")));
  return swap && { message: "its target can be swapped, and a mix-in stays with one object", place: swap };
}

/** Neither nil nor a frozen object can be extended. */
export function whyNotExtendable(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const { klass, handed } = wrapper;
  const doubt = expectsNil(wrapper);
  if (doubt) return { message: "its target may be nil, which cannot be extended on its own", place: doubt };

  for (const { object, value, isAtLoad } of wrappingsOf(wrapper)) {
    const fault = isAtLoad ? undefined : faultOf(value);
    if (fault) return { message: `it wraps ${spelled(object)}, which ${fault}`, place: object };
  }
  const classes = targetClassesOf(wrapper, graph).flatMap(({ ancestors }) => ancestors.map(({ name }) => name));
  const frozen = [DELEGATOR.exec(klass.superclass?.name ?? "")?.[1] ?? "", ...classes].find((name) =>
    FROZEN_CLASSES.has(name),
  );
  const kind = frozen ?? NUMBER_NAME.exec(handed?.name ?? "")?.[0];
  return kind
    ? { message: `its target, ${kind}, is likely to be frozen, and so cannot be extended`, place: handed }
    : undefined;
}

function expectsNil(wrapper: Wrapper): Code | undefined {
  const { klass, names, handed } = wrapper;
  if (handed?.child("default")?.name === "nil") return handed;
  const allowsNil = (macro: Code): boolean =>
    names.has(delegationIn(macro)?.target.literalText ?? "") &&
    macro.arguments.some(({ name }) => name === (macro.name === DELEGATE_MISSING ? "allow_nil" : "nil?"));
  const isTested = (read: Code): boolean => {
    const { kind, by } = destinationOf(read);
    return kind === "tested" || (kind === "called" && (by.isSafe || by.name === "nil?" || by.name === "try"));
  };
  return (
    klass.macros.map(({ place }) => codeAt(place)).find(allowsNil) ??
    writtenMethodsOf(klass)
      .filter(({ name }) => name !== "initialize")
      .flatMap((method) => targetsIn(method, wrapper))
      .find(isTested)
  );
}

function faultOf(value: Code): string | undefined {
  const { kind, name = "", form } = value;
  const isFrozen =
    kind === "call" || kind === "constant" ? GIVES_FROZEN.test(name) : form === "regex" || form === "range";
  if (isFrozen || kind === "literal" || kind === "symbol") return "cannot be extended";
  if (kind === "string" && !value.pieces) return "may be frozen";
  const isBuilder = name === "[]" && rootOf(value).kind === "constant";
  const isSearch = MAY_GIVE_NIL.test(name) || (name === "find" && value.child("block"));
  const isServiceCall = name === "call" && value.receiver?.kind !== "local";
  return kind === "yield" || value.isSafe || (value.receiver && isSearch && !isBuilder && !isServiceCall)
    ? "may be nil"
    : undefined;
}
