/** How a receiver's methods come to be called: by one another, by callbacks, and from outside. */

import { append } from "../../base/list-map.js";
import type { Declaration, Graph, Method, Use } from "../../graph/model.js";
import { SENDING_CALLS } from "../../knowledge/calls.js";
import { METHOD_MACROS } from "../../knowledge/method-macros.js";
import { CALLBACK_MACRO, CALLED_BY_RUBY, NAMING_CALLS, RESHAPING_CALLS } from "../../knowledge/mixins.js";
import { keepsSelf, leavesSelf } from "../blocks.js";
import { type Message, mentionsIn, mentionsOf, messageOf } from "../callers.js";
import { type Code, codeAt, codeOf } from "../code.js";
import { destinationsOf, readsOf } from "../flow.js";
import { isAskedAbout } from "../guards.js";
import { methodsAt, ownLineOf, runsOn, SIDES } from "../hosts.js";
import { isClassCall } from "../idioms.js";
import { type Receiver, receiverOf } from "../meaning.js";
import { memo } from "../memo.js";
import { isWritten, type WrittenMethod } from "../methods.js";
import { counts } from "../own-code.js";
import { holds } from "../places.js";
import { mayName } from "../syntax-source.js";
import { hingeOf } from "./hinge.js";

/** A call on self, or on `self.class`, with the method that makes it and the receiver that this runs on. */
export interface InnerCall extends Message {
  readonly caller: WrittenMethod;
  readonly on: Receiver;
}

/** The names that a method may send to self or its class. It reads no code, so it is cheap, and errs on the wide side. */
export function namesSentBy({ body }: Method): string[] {
  return (body?.calls ?? [])
    .filter(({ receiver }) => !receiver || receiver.kind === "self" || receiver.name === "class")
    .flatMap(({ name, arguments: [first] = [] }) =>
      SENDING_CALLS.has(name) && first?.name ? [name, first.name] : name,
    );
}

const sendersIn = memo((declaration: Declaration) => {
  const senders = new Map<string, WrittenMethod[]>();
  for (const method of SIDES.flatMap((side) => methodsAt({ declaration, side })))
    for (const name of new Set(namesSentBy(method))) append(senders, name, method);
  return senders;
});

/** The methods that may send the name to this receiver from within, whether they run there or not. */
export function sendersTo(receiver: Receiver, name: string): { caller: WrittenMethod; on: Receiver }[] {
  const { declaration, side } = receiver;
  const hasInstances = side === "singleton" && declaration.kind === "class";
  const selves: Receiver[] = hasInstances ? [receiver, { declaration, side: "instance" }] : [receiver];
  return selves.flatMap((on) =>
    ownLineOf(on).flatMap((step) =>
      (sendersIn(step.declaration).get(name) ?? []).flatMap((caller) =>
        caller.side === step.side ? { caller, on } : [],
      ),
    ),
  );
}

/** The calls that those methods do make. `send(:a)` is a call of `send` and a call of `a`. */
export function innerCallsOf(receiver: Receiver, name: string): InnerCall[] {
  return sendersTo(receiver, name).flatMap(({ caller, on }) => {
    const routine = codeOf(caller);
    return (routine?.inside("call") ?? [])
      .filter((call) => (on === receiver ? call.isSelfCall : isClassCall(call)) && !leavesSelf(call, routine))
      .flatMap((call) => askingFor(name, call) ?? [])
      .map((message) => ({ ...message, caller, on }));
  });
}

function askingFor(name: string, call: Code): Message | undefined {
  if (call.name === name) return { call, name, arguments: call.arguments };
  const message = messageOf(call);
  return message.name === name ? message : undefined;
}

/** Where its bodies name the method outside any instance method: for a callback, in its condition, or in a hook. */
export function macroMentions(declaration: Declaration, name: string): Code[] {
  const bodies = declaration.definitions.map(({ whole }) => whole).filter((whole) => counts(declaration, whole));
  const methods = methodsAt({ declaration, side: "instance" });
  const declares = ({ parent }: Code): boolean =>
    METHOD_MACROS.has(parent?.name ?? "") || NAMING_CALLS.has(parent?.name ?? "");
  return bodies
    .flatMap((whole) => mentionsIn(whole.file, name).filter((mention) => holds(whole, mention)))
    .filter((mention) => (mention.kind === "call" ? mention.isSelfCall : mention.role !== "key" && !declares(mention)))
    .filter((mention) => !methods.some(({ statement }) => holds(statement, mention)));
}

/** It may run there: it is offered to callers, or Ruby or a callback calls it, or one of those leads to it. */
export function mayRun(method: Method, receiver: Receiver, graph: Graph, runs = runsOn): boolean {
  const pending = new Map([[method, receiver]]);
  for (const [each, on] of pending) {
    if (!runs(each, on)) continue;
    const [first = each] = on.declaration.findMethods(each.name, on.side);
    if (isOffered(first.how === "visibility" ? first : each, graph) || CALLED_BY_RUBY.has(each.name)) return true;
    const bodies = ownLineOf(on).filter(
      ({ declaration }) => declaration.origin === "project" || declaration === each.owner,
    );
    if (bodies.some(({ declaration }) => macroMentions(declaration, each.name).length > 0)) return true;
    for (const { caller, on: self } of sendersTo(on, each.name)) if (!pending.has(caller)) pending.set(caller, self);
  }
  return false;
}

/** It is public, and is not just a helper or callback that some of a parent's children choose to use. */
function isOffered({ name, visibility, owner, place }: Method, graph: Graph): boolean {
  if (visibility !== "public" || owner.kind !== "class" || place?.file.gem) return visibility === "public";
  const isChoice = (mention: Code): boolean =>
    mention.kind === "call" ? mention.isSelfCall : CALLBACK_MACRO.test(mention.parent?.name ?? "");
  const mentions = mentionsOf(graph, name).filter(({ file }) => !file.isTest);
  return owner.subclasses.length === 0 || mentions.length === 0 || !mentions.every(isChoice);
}

/** The calls of that name that are seen to be sent to the class or module itself, or to an instance of just that class. */
export function outerCallsTo({ declaration, side }: Receiver, name: string, graph: Graph): Message[] {
  const inBody = declaration.macros.filter(
    (macro) => side === "singleton" && macro.side === "instance" && macro.name === name,
  );
  // Tests name a class thousands of times, so there we follow it only in a file that has the name.
  const uses = declaration.uses.filter(
    ({ place: { file } }) => file.kind === "ruby" && (!file.isTest || mayName(file, name)),
  );
  return [
    ...inBody.flatMap(({ place }) => codeAt(place, "call") ?? []),
    ...uses.flatMap((use) =>
      side === "singleton" ? callsToClass(use, graph) : callsToInstance(use, declaration, graph),
    ),
  ].flatMap((call) => askingFor(name, call) ?? []);
}

const callsToClass = memo(({ through, place }: Use, graph: Graph): Code[] =>
  through === "constant" ? callsOn(codeAt(place), graph) : [],
);

const callsToInstance = memo((use: Use, declaration: Declaration, graph: Graph): Code[] => {
  const isLeaf = declaration.subclasses.length === 0;
  // A `new` of its own may build a child.
  if (!isLeaf && isWritten(declaration.findMethods("new", "singleton")[0])) return [];
  const bare = use.kind === "new" && use.through !== "constant" && isLeaf ? codeAt(use.place, "call") : undefined;
  const builds = bare ? [bare] : callsToClass(use, graph).filter(({ name }) => name === "new");
  const calls = builds.flatMap((built) => callsOn(built, graph));
  return calls.some(({ name }) => RESHAPING_CALLS.has(name ?? "")) ? [] : calls;
});

const MOST_HOPS = 3;

/** The calls that a value receives, as it goes through locals, parameters, instance variables and literal lists. */
function callsOn(value: Code, graph: Graph, hops = MOST_HOPS): Code[] {
  const onward = (holders: readonly Code[]): Code[] =>
    hops === 0 ? [] : holders.flatMap((holder) => callsOn(holder, graph, hops - 1));
  return destinationsOf(value).flatMap(({ kind, by, value: arrived }) => {
    if (kind === "called") return [by];
    if (kind === "passed") return onward(parameterReads(by, arrived, graph));
    if (kind === "stored" && by.kind === "variable") return onward(variableReads(by));
    if (kind !== "collected" || by.kind !== "array" || hops === 0) return [];

    const loops = callsOn(by, graph, hops - 1).filter(({ name }) => name === "each" || name === "map");
    const items = loops.flatMap((loop) => loop.child("block")?.parameters.slice(0, 1) ?? []);
    const symbols = loops.flatMap((loop) => loop.arguments.flatMap((argument) => argument.child("value") ?? []));
    return [...onward(items.flatMap(readsOf)), ...symbols.filter(({ kind }) => kind === "symbol")];
  });
}

function parameterReads(call: Code, argument: Code, graph: Graph): Code[] {
  const target = call.kind === "call" ? receiverOf(call, graph) : undefined;
  const [name = "", side] = call.name === "new" ? ["initialize", "instance" as const] : [call.name, target?.side];
  const callee = target && side ? target.declaration.findMethods(name, side)[0] : undefined;
  const method = callee ?? graph.topLevelMethods.find((top) => call.isSelfCall && top.method.name === name)?.method;
  const parameter = method && codeOf(method)?.parameters[call.arguments.indexOf(argument)];
  const isPlain = parameter?.parameterKind === "required" || parameter?.parameterKind === "optional";
  return isPlain && !parameter.binding?.occurrences.some(({ role }) => role === "target") ? readsOf(parameter) : [];
}

/** Its reads in the same class body, if this is its only assignment there. */
export function variableReads(target: Code): Code[] {
  const uses = (target.enclosing("class", "module")?.everywhere("variable") ?? []).filter(
    ({ name }) => name === target.name,
  );
  return uses.every((use) => use === target || use.role !== "target") ? uses.filter((use) => use !== target) : [];
}

/** Nothing in sight keeps the call from being made on that receiver. */
export function isSureToBeMade({ call, caller, on }: InnerCall, graph: Graph): boolean {
  return (
    keepsSelf(call, codeOf(caller), on) &&
    !isAskedAbout(call) &&
    hingeOf(call, on) !== "switch" &&
    mayRun(caller, on, graph)
  );
}
