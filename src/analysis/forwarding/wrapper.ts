/** A class that passes unknown messages on, and the names by which it knows the object that gets them. */
import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Method, Place } from "../../graph/model.js";
import { METHOD_MACROS } from "../../knowledge/method-macros.js";
import { DELEGATE_MISSING, DELEGATOR, DELEGATOR_TARGET, FORWARDING_HOOKS } from "../../knowledge/wrappers.js";
import { type Code, codeAt, codeOf } from "../code.js";
import { resultsOf, writesOf } from "../flow.js";
import { memo } from "../memo.js";
import { counts, ownDefinitions } from "../own-code.js";
import { assignedTo, bareValue, parameterBehind, writtenMethodsOf } from "./origins.js";
import { relaysOf } from "./relays.js";

export interface Forwarding {
  readonly through: "method_missing" | "delegate_missing_to" | "delegator";
  /** What shows the forwarding. */
  readonly place: Place;
  readonly side: Side;
  /** The receivers of what is passed on: `@io`, `target`, `__getobj__`. */
  readonly targets: readonly string[];
  /** For `method_missing`. */
  readonly method?: Method;
}

export interface Wrapper {
  readonly klass: Declaration;
  readonly forwarding: Forwarding;
  /** The variables and readers that stand for the wrapped object. */
  readonly names: ReadonlySet<string>;
  /** What a mix-in would add to the object: its methods, but for `initialize` and those that only forward. */
  readonly added: readonly Method[];
  readonly initializer?: Code;
  /** Where `initialize` takes the object: a `super`, a `__setobj__` or a variable's write. */
  readonly handovers: readonly Handover[];
  /** The parameter of `initialize` that is the object itself. */
  readonly handed?: Code;
}

export interface Handover {
  readonly code: Code;
  /** For a bare `super`, the first parameter. */
  readonly value: Code | undefined;
}

/** How the class itself forwards, or through a module that it mixes in. What it inherits is its parent's. */
export function forwardingOf(klass: Declaration): Forwarding | undefined {
  return byParent(klass) ?? byMacro(klass) ?? methodsMissingOf(klass).map(byMethodMissing).find(Boolean);
}

export function methodsMissingOf(klass: Declaration): Method[] {
  const [found] = klass.findMethods("method_missing", "instance").filter(({ place }) => counts(klass, place));
  const isOwn = found && !klass.superclass?.ancestors.includes(found.owner);
  return [isOwn ? found : undefined, klass.ownMethod("method_missing", "singleton")].flatMap((method) =>
    method?.place && !method.place.file.gem && counts(klass, method.place) ? [method] : [],
  );
}

function byParent(klass: Declaration): Forwarding | undefined {
  const { superclass } = klass;
  if (!superclass || (superclass.origin === "project" && !superclass.isAnonymous)) return undefined;
  const definition = DELEGATOR.test(superclass.name) && ownDefinitions(klass).find((each) => each.superclass);
  if (!definition) return undefined;
  const place = { ...definition.place, ...definition.superclass };
  return { through: "delegator", place, side: "instance", targets: [DELEGATOR_TARGET.reader] };
}

function byMacro(klass: Declaration): Forwarding | undefined {
  const macro = klass.macros.find(({ name, place }) => name === DELEGATE_MISSING && counts(klass, place));
  const target = macro && codeAt(macro.place, "call")?.arguments[0]?.literalText;
  return macro && target
    ? { through: DELEGATE_MISSING, place: macro.place, side: macro.side, targets: [target] }
    : undefined;
}

function byMethodMissing(method: Method): Forwarding | undefined {
  const receivers = relaysOf(method).flatMap(
    (relay) => (relay.via === "send" && relay.isSameMessage && relay.receiver) || [],
  );
  const targets = [...new Set(receivers.map((receiver) => spelled(bareValue(receiver))))];
  const { place, side } = method;
  return place && targets.length > 0 ? { through: "method_missing", place, side, targets, method } : undefined;
}

/** An expression in a few words: `@io`, `target`, `Log.instance`. */
export function spelled(code: Code): string {
  const { receiver, name, kind } = code;
  if (kind === "assign") return spelled(code.child("target") ?? code.children[0] ?? code);
  if (receiver && !code.isSelfCall) return name === "[]" ? `${spelled(receiver)}[…]` : `${spelled(receiver)}.${name}`;
  return kind === "symbol" ? `:${name}` : (name ?? "an object");
}

/** For the class that forwards, or with its `forwarding`, for a descendant. */
export const wrapperOf = memo((klass: Declaration, forwarding: Forwarding): Wrapper => {
  const methods = writtenMethodsOf(klass);
  const initialize = methods.find(({ name }) => name === "initialize");
  const initializer = initialize && codeOf(initialize);
  const names = new Set(forwarding.targets);
  addReaders(names, methods);

  const isDelegator = forwarding.through === "delegator";
  const handovers = initializer ? handoversIn(initializer, names, isDelegator) : [];
  const [only, other] = handovers.map(({ value }) => value && valueWithin(value, initializer));
  const parameter =
    only && !other ? parameterBehind(only.kind === "or" ? (only.child("left") ?? only) : only) : undefined;
  const isHanded = parameter && parameter.parameterKind !== "rest" && writesOf(parameter).length === 0;
  const handed = isHanded ? parameter : undefined;

  // `@user = user; super(user)` keeps a second name for the same object.
  for (const write of isDelegator ? (initializer?.inside("variable") ?? []) : []) {
    const value = write.role === "target" ? assignedTo(write) : undefined;
    const isGiven = handovers.some((handover) => handover.value?.name === write.name);
    if (isGiven || (handed && value && bareValue(value).binding === handed.binding)) names.add(write.name ?? "");
  }
  addReaders(names, methods);
  const added = methods.filter((method) => !isPlumbing(method, names));
  return { klass, forwarding, names, added, initializer, handovers, handed };
});

/** A plain reader and what it reads are names for one object. */
function addReaders(names: Set<string>, methods: readonly Method[]): void {
  const pairs = methods.flatMap((method) => {
    const read = readBy(method);
    return read ? [[method.name, read] as const] : [];
  });
  for (const name of names) {
    for (const [reader, read] of pairs) if (name === reader || name === read) names.add(reader).add(read);
  }
}

function readBy(method: Method): string | undefined {
  if (method.how === "attr") return method.name.endsWith("=") ? undefined : `@${method.name}`;
  if (method.aliasOf) return method.original?.how === "attr" || !method.original?.place ? method.aliasOf : undefined;
  const routine = method.body?.statements.length === 1 && method.body.parameters.length === 0 && codeOf(method);
  const [result, other] = routine ? resultsOf(routine).map(bareValue) : [];
  const isRead = result?.kind === "variable" || result?.name === DELEGATOR_TARGET.reader;
  return isRead && !other ? result.name : undefined;
}

function handoversIn(initializer: Code, names: ReadonlySet<string>, isDelegator: boolean): Handover[] {
  const found = initializer.inside("variable", "super", "call").flatMap((code): Handover[] => {
    if (code.kind === "variable") {
      const isWrite = code.role === "target" && names.has(code.name ?? "");
      return isWrite ? [{ code, value: assignedTo(code) }] : [];
    }
    if (code.kind === "super") return [{ code, value: code.listSpan ? code.arguments[0] : initializer.parameters[0] }];
    const isWriter = code.name === DELEGATOR_TARGET.writer || names.has(code.name?.match(/^(\w+)=$/)?.[1] ?? "");
    return code.isSelfCall && isWriter ? [{ code, value: code.arguments[0] }] : [];
  });
  // Elsewhere `super` takes the object only if the parent does the wrapping.
  const direct = found.filter(({ code }) => code.kind !== "super");
  const supers = found.filter(({ code, value }) => code.kind === "super" && value);
  if (isDelegator && supers.length > 0) return supers;
  return direct.length > 0 ? direct : supers;
}

/** Looks through a variable that `initialize` has just set. */
export function valueWithin(value: Code, initializer: Code | undefined): Code {
  const bare = bareValue(value);
  const write = initializer?.inside("variable").find(({ name, role }) => role === "target" && name === bare.name);
  const assigned = bare.kind === "variable" && write && assignedTo(write);
  return assigned ? bareValue(assigned) : bare;
}

function isPlumbing({ name, how, statement }: Method, names: ReadonlySet<string>): boolean {
  if (name === "initialize" || FORWARDING_HOOKS.has(name) || names.has(name.replace(/(?<=\w)=$/, ""))) return true;
  const delegation = how === "macro" && statement ? delegationIn(codeAt(statement)) : undefined;
  return delegation !== undefined && !delegation.renames && names.has(delegation.target.literalText ?? "");
}

/** For `delegate`, `def_delegator` and their kin: what names the receiver, and whether the methods get new names. */
export function delegationIn(call: Code): { target: Code; renames: boolean } | undefined {
  const does = call.name === DELEGATE_MISSING ? "forward-many" : METHOD_MACROS.get(call.name ?? "")?.does;
  const pairs = call.arguments.filter(({ kind }) => kind === "pair");
  const option = (pairs.find(({ name }) => name === "to") ?? pairs[0])?.child("value");
  const target = does === "delegate" ? option : does?.startsWith("forward") && call.arguments[0];
  const renames = does === "forward-one" ? call.arguments.length > 2 : pairs.some(({ name }) => name === "prefix");
  return target ? { target, renames } : undefined;
}

/** Whether the expression is the wrapped object. */
export function isTarget(code: Code | undefined, { names }: Wrapper): boolean {
  if (!code || code.role === "target") return false;
  const value = bareValue(code);
  const isRead = value.kind === "variable" || (value.isSelfCall && value.arguments.length === 0);
  return isRead && names.has(value.name ?? "");
}

/** Where a method reads the wrapped object. */
export function targetsIn(method: Method, wrapper: Wrapper): Code[] {
  const routine = method.how === "alias" ? undefined : codeOf(method);
  return routine?.inside("variable", "call", "local").filter((code) => isTarget(code, wrapper)) ?? [];
}
