/** Code that an instance reaches, and that would not take a module in its place. */

import { underscore } from "../../base/words.js";
import type { Declaration, Evidence, Graph, SourceFile, Use } from "../../graph/model.js";
import {
  ARGUMENT_HOLDERS,
  ARGUMENT_SERIALISERS,
  OWN_OBJECT_CALLS,
  PLAIN_CALLERS,
  RECEIVER_SERIALISERS,
  SETTINGS_READERS,
} from "../../knowledge/classes.js";
import { lastSegment } from "../../knowledge/vocabulary.js";
import { mentionsIn, messageOf } from "../callers.js";
import { type Code, codeAt, codeOf, programOf } from "../code.js";
import { type Destination, destinationsOf } from "../flow.js";
import { declarationOf, receiverOf } from "../meaning.js";
import { memoByName } from "../memo.js";
import { ownMethods, ownUses } from "../own-code.js";
import { filesThatMayName, mayName, spansNaming } from "../syntax-source.js";
import { callAt, instantiationsOf, isHandedOn, keptAt } from "./instances.js";
import { interfaceOf } from "./interface.js";

/** Where an instance is serialised, copied, asked for its class, held to a type, or handed to code out of sight. */
export function instanceNeedsOf(klass: Declaration, graph: Graph): Evidence[] {
  const instantiations = instantiationsOf(klass);
  const kept = instantiations.filter((use) => keptAt(klass, use));
  const needs = instantiations
    .flatMap((use) => journeyOf(use, graph))
    .flatMap((stop) => needAt(klass, stop, graph) ?? []);
  const type = kept.length > 0 ? ownUses(klass).find(({ kind }) => kind === "typed") : undefined;
  return [
    ...needs,
    ...selfSerialisationsOf(klass),
    ...classReadsOf(klass, kept, graph).map((place) => ({ message: "an instance may be asked for its class", place })),
    ...(type ? [{ message: "an instance is kept, and a module would not pass as its type", place: type.place }] : []),
  ];
}

/** Everywhere that the instance which is made here arrives, through variables, constants and collections. */
function journeyOf(use: Use, graph: Graph): Destination[] {
  const seen = new Set<Code>();
  const follow = (value: Code): Destination[] =>
    destinationsOf(value, seen).flatMap((stop) => {
      const { kind, by } = stop;
      // What a collection is sent, its members are not.
      if (kind === "collected") return [stop, ...follow(by).filter((onward) => onward.kind !== "called")];
      const isGivenBack = by.name === (kind === "called" ? "freeze" : "let");
      if (isGivenBack) return follow(by);
      return [stop, ...(kind === "stored" ? readsOfStore(by, graph).flatMap(follow) : [])];
    });
  const call = callAt(use);
  return call ? follow(call) : [];
}

function readsOfStore(target: Code, graph: Graph): Code[] {
  const name = lastSegment(target.name ?? "");
  const readsIn = (scope: Code | undefined): Code[] =>
    scope?.everywhere(target.kind).filter((code) => code.role !== "target" && lastSegment(code.name ?? "") === name) ??
    [];
  if (target.kind === "variable") return readsIn(target.enclosing("class", "module", "program"));
  if (target.kind !== "constant") return [];
  const files = graph.filesNaming(name).filter(({ isTest }) => !isTest);
  return files.flatMap((file) => readsIn(programOf(file)));
}

function needAt(klass: Declaration, { kind, by, value }: Destination, graph: Graph): Evidence | undefined {
  if (by.kind !== "call") return undefined;
  const name = `${messageOf(by).name ?? by.name}${kind === "stored" ? "=" : ""}`;
  const need = kind === "called" ? needOfMessage(klass, name) : needOfTaker(klass, by, name, graph);
  return need === undefined ? undefined : { message: `an instance ${need}`, place: value };
}

function needOfMessage(klass: Declaration, name: string): string | undefined {
  if (klass.ownMethod(name, "instance")) return undefined;
  if (name === "class") return "is asked for its class";
  if (RECEIVER_SERIALISERS.has(name)) return `is serialised by ${name}`;
  return OWN_OBJECT_CALLS.has(name) ? `is sent ${name}, which needs an object of its own` : undefined;
}

/** Code out of sight may copy it, store it or ask for its class, and a maintainer cannot change that. */
function needOfTaker(klass: Declaration, call: Code, name: string, graph: Graph): string | undefined {
  const receiver = receiverOf(call, graph);
  const [taker] = receiver?.declaration.findMethods(name, receiver.side) ?? [];
  if ((taker?.place && !taker.place.file.gem) || onlyCalls(call, klass)) return undefined;
  if (ARGUMENT_SERIALISERS.has(name)) return `is serialised by ${name}`;

  const chain = chainBefore(call);
  const root = chain.at(-1);
  if (root && isFromGem(root, graph)) return `is handed to ${root.name}, a gem's code`;

  const isInSettings = chain.some((link) => SETTINGS_READERS.has(link.name?.replace(/^@/, "") ?? ""));
  const isSetting = ARGUMENT_HOLDERS.has(name) ? isInSettings : /\w=$/.test(name);
  if (isSetting) return `is stored by ${name} in an object whose owner may copy or extend it`;
  if (ARGUMENT_HOLDERS.has(name) || isDefinedInProject(graph, name)) return undefined;
  return `is passed to ${name}, which the project does not define`;
}

function onlyCalls({ receiver, name, file }: Code, klass: Declaration): boolean {
  return PLAIN_CALLERS.some(
    ({ method, taker, path }) =>
      klass.ownMethod(method, "instance") &&
      (taker ? `${receiver?.name}.${name}`.endsWith(taker) : path?.test(file.path)),
  );
}

/** For `a.b.c(x)`: `a.b`, then `a`. */
function chainBefore({ receiver }: Code): Code[] {
  return receiver ? [receiver, ...chainBefore(receiver)] : [];
}

function isFromGem(root: Code, graph: Graph): boolean {
  // A name in capitals alone is a value, and no class.
  if (root.kind !== "constant" || !/[a-z]/.test(lastSegment(root.name ?? ""))) return false;
  const origin = declarationOf(root, graph)?.origin ?? "unknown";
  return origin === "gem" || origin === "unknown";
}

const isDefinedInProject = memoByName((graph: Graph, name: string): boolean => {
  const definesIt = (file: SourceFile): boolean =>
    !file.isTest && spansNaming(file, name).some((span) => codeAt({ file, ...span }).kind === "def");
  return filesThatMayName(graph, name).some(definesIt);
});

function selfSerialisationsOf(klass: Declaration): Evidence[] {
  const serialisesSelf = (call: Code): boolean => {
    const { name = "" } = call;
    if (call.isSelfCall && klass.ownMethod(name, "instance")) return false;
    if (call.isSelfCall && RECEIVER_SERIALISERS.has(name)) return true;
    return (
      ARGUMENT_SERIALISERS.has(name) && call.arguments.some((each) => (each.child("value") ?? each).kind === "self")
    );
  };
  return ownMethods(klass, "instance")
    .flatMap((method) => codeOf(method)?.inside("call").filter(serialisesSelf) ?? [])
    .map((place) => ({ message: "an instance has itself serialised", place }));
}

/**
 * `step.class` would give `Module`. We cannot follow an instance from method to method, so a variable is taken to hold
 * one where it is sent the class's method too, in a file that builds one or under a word of the class's name.
 */
function classReadsOf(klass: Declaration, kept: readonly Use[], graph: Graph): Code[] {
  if (!kept.some(isHandedOn)) return [];
  const builders = new Set(kept.map(({ place }) => place.file));
  const nouns = underscore(klass.name.split("::").slice(-2).join("_"))
    .split("_")
    .flatMap((word) => [word, word.replace(/s$/, "")]);
  const isNamedAfterIt = ({ name = "" }: Code): boolean => nouns.includes(name.replace(/.*[@_]/, ""));
  const ownNames = interfaceOf(klass).map(({ name }) => name);
  const namesakes = nouns.flatMap((noun) => filesThatMayName(graph, noun)).filter(({ isTest }) => !isTest);

  return [...new Set([...builders, ...namesakes])]
    .filter((file) => ownNames.some((name) => !/^\w/.test(name) || mayName(file, name)))
    .flatMap((file) => mentionsIn(file, "class"))
    .filter(({ receiver, file }) => {
      if (!receiver?.name || receiver.kind === "self") return false;
      if (!builders.has(file) && !isNamedAfterIt(receiver)) return false;
      const nearby = receiver.enclosing("def", "program")?.inside("call") ?? [];
      return nearby.some((call) => call.receiver?.name === receiver.name && ownNames.includes(call.name ?? ""));
    });
}
