/** Can this class, on this side, answer this name? */

import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Evidence, Graph, Method, Place } from "../../graph/model.js";
import { DEFINING_CALLS, EVALUATING_CALLS } from "../../knowledge/calls.js";
import { normalized } from "../../knowledge/conventions.js";
import { CONCERN } from "../../knowledge/loading.js";
import {
  CALLBACK_MACRO,
  GIVEN_BY_GEMS,
  LOADED_CODE,
  MACRO_MODULES,
  MACROS_WITHOUT_METHODS,
  RESHAPING_CALLS,
} from "../../knowledge/mixins.js";
import { STRUCTURAL } from "../../knowledge/vocabulary.js";
import { callsIn, messageOf } from "../callers.js";
import { type Code, codeAt, codeOf } from "../code.js";
import { isUniversal, isUnseen, memoByReceiver, methodsAt, ownLineOf, SIDES } from "../hosts.js";
import { isClassCall } from "../idioms.js";
import type { Receiver } from "../meaning.js";
import { memo, memoByName } from "../memo.js";
import { isWritten } from "../methods.js";
import { counts } from "../own-code.js";
import { looseSourcesOf } from "./definers.js";
import { hookCallsOf } from "./needs.js";
import { namesSentBy } from "./reach.js";

export type Answer =
  | { readonly is: "yes"; readonly method: Method }
  | { readonly is: "no" }
  | { readonly is: "unknown"; readonly why: Evidence };

/**
 * `no` is a promise that the call raises. A private method counts as `yes`. What tests do to a class counts only if
 * the class lives in them, or the call, given as `from`, stands in one.
 */
export function answerTo(graph: Graph, declaration: Declaration, side: Side, name: string, from?: Place): Answer {
  const [method] = declaration.findMethods(name, side);
  if (method) return { is: "yes", method };
  const why = whyAnswersAnything(declaration, side) ?? whyMayHave(graph, declaration, side, name, from);
  return why ? { is: "unknown", why } : { is: "no" };
}

/** A `method_missing` in the line. */
export function whyAnswersAnything(declaration: Declaration, side: Side): Evidence | undefined {
  const catchAll = declaration
    .findMethods("method_missing", side)
    .find(({ owner, how, place }) => !(how === "builtin" && isUniversal(owner)) && counts(declaration, place));
  return catchAll && { message: `${catchAll.symbol} may answer any call`, place: catchAll.place };
}

/** Why the line may hold a method of that name that the graph lacks. It may search the project, so ask it last. */
export function whyMayHave(
  graph: Graph,
  declaration: Declaration,
  side: Side,
  name: string,
  from?: Place,
): Evidence | undefined {
  const matters = ({ place }: Evidence): boolean => from?.file.isTest === true || counts(declaration, place);
  return (
    whyLineMayHave({ declaration, side }, name, matters) ??
    whyGemsMayAdd(graph, { declaration, side }, name) ??
    whyRequiredCodeMayAdd(graph, { declaration, side }) ??
    looseSourcesOf(graph, { declaration, side }, name).find(matters)
  );
}

/** The cheap part of that answer: what the line itself shows. */
export function whyLineMayHave(
  receiver: Receiver,
  name: string,
  matters = ({ place }: Evidence): boolean => counts(receiver.declaration, place),
): Evidence | undefined {
  const { declaration, side } = receiver;
  const isCommon = declaration.lookupLine(side).some((step) => GIVEN_BY_GEMS.get(step.declaration.name)?.has(name));
  if (isCommon || /^[A-Z]/.test(name)) return { message: `a library may give everything ${name}` };
  const line = ownLineOf(receiver).map((step) => step.declaration);
  return (
    whyNotWhollySeen(declaration) ??
    line.flatMap((ancestor) => [...laterSources(ancestor, name), ...computedSources(ancestor, name)]).find(matters) ??
    selfChangesOf(declaration)
      .filter((call) => mayDefine(call, name))
      .map((place) => ({ message: `an instance may give itself ${name}`, place }))
      .find(matters) ??
    unknownGlobalsOf(declaration).find(matters)
  );
}

/** A top-level `include` of an unknown module may give everything any method, unless only a script makes it. */
function unknownGlobalsOf(declaration: Declaration): Evidence[] {
  const object = declaration.lookupLine("singleton").find((step) => step.declaration.name === "Object")?.declaration;
  return (object?.mixins ?? [])
    .filter(({ module, place }) => mayHaveUnseenMethods(module) && !place.file.gem && LOADED_CODE.test(place.file.path))
    .map(({ module, place }) => ({ message: `everything has ${module.name}, whose methods are not known`, place }));
}

/** A module that the project only ever names as a namespace may be a gem's. */
function mayHaveUnseenMethods(declaration: Declaration): boolean {
  const { name, origin, sharesLibraryName, isAnonymous, definitions } = declaration;
  const isOnlyNamed = origin === "project" && !isAnonymous && definitions.length === 0;
  return (isUnseen(declaration) || sharesLibraryName || isOnlyNamed) && !MACRO_MODULES.has(name);
}

/** An ancestor whose methods are out of sight. One on either side can have a hook that changes the other. */
export const whyNotWhollySeen = memo((declaration: Declaration): Evidence | undefined => {
  const line = SIDES.flatMap((side) => ownLineOf({ declaration, side })).map((step) => step.declaration);
  const unseen = line.find(mayHaveUnseenMethods);
  if (unseen) return { message: `the methods of ${unseen.name} are not known`, place: unseen.mixedInto[0]?.place };
  const native = line.find(({ mayBeNative }) => mayBeNative);
  if (native) return { message: `${native.name} may have methods from a native extension` };
  // A mix-in that may not be made takes no method away from those that we see, and unfollowed calls are judged apart.
  return declaration.ancestry === "cyclic" ? { message: "its ancestors form a cycle" } : undefined;
});

/** Definitions and mix-ins in methods that may be called as the program runs. */
function laterSources({ name: owner, methodHistory, mixins }: Declaration, name: string): Evidence[] {
  const mayGive = (module: Declaration): boolean =>
    module.findMethods(name, "instance").length > 0 || whyNotWhollySeen(module) !== undefined;
  return [
    ...methodHistory.filter((method) => method.isDeferred && method.name === name),
    ...mixins.filter(({ isDeferred, module }) => isDeferred && mayGive(module)),
  ].map(({ place }) => ({ message: `${owner} may be given ${name} as the program runs`, place }));
}

/** Computed names that may come out as this one, and macros that are told a part of it. */
const computedSources = memoByName((ancestor: Declaration, name: string): Evidence[] => {
  const stems = (text: string): string => `_${text.replace(/s?(?:_|[?!=]?$)/g, "_")}_`.replace(/_+/g, "_");
  const whole = stems(name);
  const isPart = (word: string | undefined): boolean => word !== undefined && whole.includes(stems(word));
  const inBody = ancestor.macros.filter((macro) => macro.arguments.some((argument) => isPart(argument.name)));
  const evals = ancestor.macros.flatMap((macro) => (macro.name === "eval" ? macro.place : []));
  const inHooks = ancestor.mixins
    .flatMap(hookCallsOf)
    .filter(({ call }) => call.arguments.some(({ literalText }) => isPart(literalText)))
    .map(({ name: macro, call }) => ({ name: macro, place: call }));
  return [
    ...[...ancestor.unknownMethods, ...evals]
      .filter((place) => mayDefine(place, name))
      .map((place) => ({ message: `${ancestor.name} has methods that cannot be named without running it`, place })),
    ...ancestor.unfollowedCalls
      .filter((place) => !isSuspect(codeAt(place, "call"), ancestor))
      .map((place) => ({ message: `${ancestor.name} may be given methods by a call that we cannot follow`, place })),
    ...[...inBody, ...inHooks]
      .filter((macro) => isWritten(ancestor.findMethods(macro.name, "singleton")[0]) && !isPlainMacro(macro.name))
      .map(({ name: macro, place }) => ({ message: `${macro} may define ${name}`, place })),
  ];
});

/** A macro that nothing answers may be a gem's. One that a hook calls, or that only instances have, is more likely a bug. */
function isSuspect(call: Code | undefined, owner: Declaration): boolean {
  const name = call?.name ?? "";
  if (owner.findMethods(name, "singleton").length > 0) return false;
  const isInHook = owner.mixins.flatMap(hookCallsOf).some((need) => need.call === call);
  return isInHook || owner.findMethods(name, "instance").length > 0;
}

/** `define_method("#{name}?")` makes only predicates. */
function mayDefine(place: Place, name: string): boolean {
  const call = place.file.isPartial ? undefined : codeAt(place, "call");
  // The graph runs a Concern's blocks itself.
  if (call && CONCERN.name.endsWith(`::${call.enclosing("module")?.name}`)) return false;
  const message = call && messageOf(call);
  const [first] =
    message && (DEFINING_CALLS.has(message.name ?? "") || message.name === "alias_method") ? message.arguments : [];
  if (message && EVALUATING_CALLS.has(message.name ?? "")) return mayDefineInString(message.arguments[0], name);
  if (first?.literalText) return first.literalText === name;
  return first?.pieces?.every((piece) => name.includes(piece)) ?? true;
}

/** Code in a string that has only `def`s gives only names with their fixed parts. */
function mayDefineInString(source: Code | undefined, name: string): boolean {
  const defs = source && defsInString(source);
  return defs?.some((pieces) => pieces.every((piece) => name.includes(piece))) ?? true;
}

/** The fixed parts of each name. Absent where the string may do more. */
const defsInString = memo((source: Code): string[][] | undefined => {
  const code = source.pieces?.join("\0") ?? source.literalText ?? "";
  const defs = [...code.matchAll(/\bdef (?:self\.)?([^\s(;]+)/g)].map(([, written = ""]) => written.split("\0"));
  const doesMore = /^\s*\0/m.test(code) || code.split(/\W/).some((word) => word !== "private" && STRUCTURAL.has(word));
  return defs.length === 0 || doesMore ? undefined : defs;
});

/** The graph follows all that it does. */
function isPlainMacro(name: string): boolean {
  return STRUCTURAL.has(name) || MACROS_WITHOUT_METHODS.has(name) || CALLBACK_MACRO.test(name);
}

/** The calls by which an instance changes itself or its class as the program runs. */
const selfChangesOf = memo((declaration: Declaration): Code[] =>
  (declaration.kind === "module" ? [] : ownLineOf({ declaration, side: "instance" })).flatMap(reshapingCallsAt),
);

const reshapingCallsAt = memoByReceiver((step): Code[] =>
  methodsAt(step)
    .filter((method) => namesSentBy(method).some((name) => RESHAPING_CALLS.has(name)))
    .flatMap((method) => codeOf(method)?.inside("call") ?? [])
    .filter((call) => (call.isSelfCall || isClassCall(call)) && RESHAPING_CALLS.has(messageOf(call).name ?? ""))
    .map((call) => (call.name === "singleton_class" && call.role === "receiver" ? (call.parent ?? call) : call)),
);

/** A library that shares the project's namespace, as rspec-support shares `RSpec`, may reopen its classes. */
function whyRequiredCodeMayAdd(graph: Graph, receiver: Receiver): Evidence | undefined {
  if (receiver.declaration.origin !== "project") return undefined;
  const definitions = ownLineOf(receiver).flatMap(({ declaration }) => declaration.definitions);
  const [namespace = ""] = receiver.declaration.name.split("::");
  const files = new Set(definitions.map(({ place }) => place.file));
  const isUnread = (feature = ""): boolean =>
    normalized(feature).startsWith(`${normalized(namespace)}/`) &&
    ![...files, ...graph.files].some(({ path }) => path.endsWith(`${feature.replace(/\.rb$/, "")}.rb`));
  const load = [...files]
    .filter(({ gem }) => !gem)
    .flatMap((file) => callsIn(file, "require"))
    .find(({ arguments: [feature] }) => isUnread(feature?.literalText));
  return load && { message: `a library that is not here may reopen ${namespace}`, place: load.call };
}

/** A gem may reopen what is not the project's, in a file that we have not read. */
function whyGemsMayAdd(graph: Graph, receiver: Receiver, name: string): Evidence | undefined {
  const line = ownLineOf(receiver).map((step) => step.declaration);
  const foreign = line.find(({ origin, kind }) => origin !== "project" && (kind === "class" || origin === "gem"));
  if (!foreign) return undefined;
  if (graph.lacksGems) return { message: `a gem whose source is missing may give ${foreign.name} ${name}` };
  const gem = graph.unreadGemDefining(
    name,
    line.map(({ shortName }) => shortName),
  );
  return gem ? { message: `the gem ${gem} may give ${foreign.name} ${name}` } : undefined;
}
