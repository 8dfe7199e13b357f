/** What gets lost on the way, when a method passes its `*args` on. */

import type { Graph, Method } from "../../graph/model.js";
import { libraryTakesBlock, libraryTakesKeywords } from "../../knowledge/library-signatures.js";
import { OPTIONS_TAKERS } from "../../knowledge/wrappers.js";
import { callsIn, mentionsIn, messageOf } from "../callers.js";
import { type Code, codeOf } from "../code.js";
import { readsOf, sourceOf } from "../flow.js";
import { givesBlock } from "../idioms.js";
import { definitionAround, receiverOf } from "../meaning.js";
import { filesThatMayName } from "../syntax-source.js";
import { constructionsOf, withHeirs } from "./origins.js";
import { isSpreadOf, type Relay, relaysOf } from "./relays.js";
import { type Target, targetsOf } from "./targets.js";

/** What a call can carry besides its positional arguments. */
export type Cargo = "keywords" | "block";

export interface Loss {
  readonly cargo: Cargo;
  readonly relay: Relay;
  /** A method at the far end that takes it. Absent where the message goes to an object of unknown class. */
  readonly taker?: Method;
}

/** A cheap first test: the project wrote it, it has a `*args`, and it is a `method_missing` or wraps a method. */
export function mayForward(method: Method): boolean {
  const { name, how, place, owner, replaces } = method;
  if (!place || place.file.gem || !method.parameters.some(({ kind }) => kind === "rest")) return false;
  if (how !== "def" && how !== "define_method" && !(how === "alias" && replaces)) return false;
  if (name === "method_missing" || method.body?.supers.length || (how === "define_method" && replaces)) return true;
  return owner.methods.some(({ aliasOf }) => aliasOf === name) || owner.savedMethods.some((old) => old.name === name);
}

/** What the method does not pass on, though a target takes it or is unknown. */
export function lossesOf(method: Method, graph: Graph): Loss[] {
  return (["keywords", "block"] as const).flatMap((cargo) => {
    if (!failsToPass(method, cargo, graph)) return [];
    for (const relay of splatRelaysOf(method)) {
      if (cargo === "block" && relay.via === "super") continue;
      const taker = takerBehind(method, relay, cargo, graph, new Set([method]));
      if (taker) return [{ cargo, relay, taker: taker === "anything" ? undefined : taker }];
    }
    return [];
  });
}

/** The relays that pass on the method's rest parameter. */
export function splatRelaysOf(method: Method): Relay[] {
  const rest = parameterOf(codeOf(method), "rest");
  if (!rest) return [];
  const isMapped = (argument: Code): boolean => {
    const list = argument.kind === "splat" ? argument.child("value") : undefined;
    const source = list && sourceOf(list);
    return source?.name === "map" && source.receiver?.binding !== undefined && source.receiver.binding === rest.binding;
  };
  return relaysOf(method).filter(
    (relay) =>
      isBareSuper(relay) || relay.arguments.some((argument) => isSpreadOf(argument, rest) || isMapped(argument)),
  );
}

/** Whether it has a `*args` to pass on, and no way to send this along. */
export function failsToPass(method: Method, cargo: Cargo, graph: Graph): boolean {
  const routine = codeOf(method);
  const relays = splatRelaysOf(method);
  if (!routine || relays.length === 0) return false;
  if (cargo === "block") return !runsItsBlock(routine) && !relays.some(({ call }) => givesBlock(call));

  if (parameterOf(routine, "keyword") || relaysOf(method).some(hasKeywords)) return false;
  const options = parameterOf(routine, "keyword-rest");
  if (!options) return !isMarked(method, routine, graph) && !takesOptionsOff(routine);
  const isPositional = (read: Code): boolean => relays.some((relay) => relay.arguments.includes(read));
  const isIgnoredOnPurpose = options.name?.startsWith("_") ?? true;
  return !isIgnoredOnPurpose && !relays.some(isBareSuper) && readsOf(options).every(isPositional);
}

export function parameterOf(routine: Code | undefined, kind: Code["parameterKind"]): Code | undefined {
  return routine?.parameters.find(({ parameterKind }) => parameterKind === kind);
}

export function isBareSuper({ call }: Relay): boolean {
  return call.kind === "super" && !call.listSpan;
}

function runsItsBlock(routine: Code): boolean {
  const parameter = parameterOf(routine, "block");
  if (parameter && readsOf(parameter).length > 0) return true;
  return routine
    .inside()
    .some(({ kind, name, children }) =>
      kind === "block-argument" ? children.length === 0 : kind === "yield" || name === "block_given?",
    );
}

/** A method that handles the last argument as a hash of options means to pass it on as one. */
function takesOptionsOff(routine: Code): boolean {
  const rest = parameterOf(routine, "rest");
  return rest !== undefined && readsOf(rest).some(({ parent }) => OPTIONS_TAKERS.has(parent?.name ?? ""));
}

/** With `ruby2_keywords`, or by flagging the hash itself. */
function isMarked(method: Method, routine: Code, graph: Graph): boolean {
  if (routine.inside("call").some(({ name }) => name?.startsWith("ruby2_keywords_hash"))) return true;
  const { owner, name } = method;
  const bodyOf = (code: Code): Code | undefined => code.enclosing("class", "module", "singleton-class");
  // A computed name may be this one if the method's is computed too, or if a symbol beside it spells that.
  const isListed =
    routine.kind === "block" || mentionsIn(routine.file, name).some(({ parent }) => parent?.kind === "array");
  const mayName = (argument: Code): boolean => {
    const marked = argument.kind === "def" ? argument.name : argument.literalText;
    return marked === undefined ? isListed : marked === name || marked === routine.name;
  };

  const files = new Set([routine.file, ...owner.definitions.map(({ place }) => place.file)]);
  return [...files]
    .flatMap((file) => mentionsIn(file, "ruby2_keywords"))
    .flatMap((mention) => (mention.kind === "call" ? mention : (mention.parent ?? [])))
    .filter((call) => call.name !== "respond_to?" && messageOf(call).arguments.some(mayName))
    .some((call) => {
      const subject = call.receiver ? receiverOf(call, graph) : definitionAround(call, graph);
      return bodyOf(call) === bodyOf(routine) || !subject || subject.declaration === owner;
    });
}

function takerBehind(from: Method, relay: Relay, cargo: Cargo, graph: Graph, seen: Set<Method>): Target | undefined {
  for (const target of targetsOf(from, relay, graph)) {
    if (target === "anything") return target;
    const taker = seen.has(target) ? undefined : takerAt(target, cargo, graph, seen.add(target));
    if (taker) return taker;
  }
  return undefined;
}

/** The method itself, or what it hands the cargo on to. */
function takerAt(method: Method, cargo: Cargo, graph: Graph, seen: Set<Method>): Target | undefined {
  const { how, owner, name, side, original } = method;
  if (original) return takerAt(original, cargo, graph, seen);
  if (how === "builtin") {
    if (name === "method_missing") return owner.name === "Delegator" ? "anything" : undefined;
    const spelling = side === "instance" ? `#${name}` : `.${name}`;
    const takes = cargo === "block" ? libraryTakesBlock(name) : libraryTakesKeywords(owner.name, spelling);
    return takes ? method : undefined;
  }

  const routine = codeOf(method);
  if (!routine) return undefined;
  const relays = relaysOf(method);
  if (parameterOf(routine, "forward") && relays.length === 0) {
    const callees = routine.inside("forward").flatMap(({ parent: call }) => {
      const receiver = call && receiverOf(call, graph);
      return receiver?.declaration.findMethods(call?.name ?? "", receiver.side)[0] ?? [];
    });
    return callees
      .map((callee) => (seen.has(callee) ? undefined : takerAt(callee, cargo, graph, seen.add(callee))))
      .find(Boolean);
  }
  const takes =
    cargo === "block"
      ? runsItsBlock(routine)
      : (parameterOf(routine, "keyword") ?? parameterOf(routine, "keyword-rest"));
  const isConduit = parameterOf(routine, "forward") ?? parameterOf(routine, "rest");
  if (takes && !(isConduit && relays.length > 0 && !parameterOf(routine, "keyword"))) return method;
  if (!isConduit || failsToPass(method, cargo, graph)) return undefined;
  return relays.map((relay) => takerBehind(method, relay, cargo, graph, seen)).find(Boolean);
}

/** Whether the project is seen to call it with keywords. */
export function isGivenKeywords(method: Method, graph: Graph): boolean {
  if (method.name === "initialize") return withHeirs(method.owner).flatMap(constructionsOf).some(hasKeywords);
  // File by file, since a common name has thousands of calls, and the first will do.
  return filesThatMayName(graph, method.name).some((file) =>
    callsIn(file, method.name).some(({ call }) => hasKeywords(call) && mayReach(call, method, graph)),
  );
}

function mayReach(call: Code, method: Method, graph: Graph): boolean {
  const receiver = receiverOf(call, graph);
  return !receiver || receiver.declaration.findMethods(method.name, receiver.side).includes(method);
}

function hasKeywords({ arguments: given }: Code | Relay): boolean {
  return given.some(({ kind }) => kind === "pair" || kind === "double-splat" || kind === "forward");
}
