/** Where the project defines a name, and which of those definitions may land on anything. */
import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Evidence, Graph, Method, Use } from "../../graph/model.js";
import { NAMING_CALLS, RESHAPING_CALLS } from "../../knowledge/mixins.js";
import { callsOf, type Message, mentionsIn, mentionsOf, messageOf } from "../callers.js";
import { type Code, codeAt } from "../code.js";
import { heirsOf } from "../hosts.js";
import { definitionAround, methodAround, type Receiver, receiverOf, selfAt } from "../meaning.js";
import { memo, memoByName } from "../memo.js";
import { isWritten } from "../methods.js";
import { holds } from "../places.js";
import { filesThatMayName, spansNaming } from "../syntax-source.js";
import { outerCallsTo } from "./reach.js";

/** Each `def` of the name, and each symbol or string that a call such as `attr_reader` or `stub` makes a method of. */
export const definersOf = memoByName((graph: Graph, name: string): Code[] => {
  const defs = filesThatMayName(graph, name)
    .flatMap((file) => spansNaming(file, name).map((span) => codeAt({ file, ...span })))
    .filter((code) => code.kind === "def" && code.name === name);
  const words = new Set([name, name.replace(/(?<=\w)=$/, "")]);
  return [...defs, ...[...words].flatMap((word) => mentionsOf(graph, word)).filter(isBeingDefined)];
});

/** An alias only reads its second argument. */
function isBeingDefined(mention: Code): boolean {
  const argument = mention.role === "key" ? mention.parent : mention;
  const call = argument?.role === "argument" && mention.kind !== "call" ? argument.parent : undefined;
  const { name = "", arguments: list = [] } = call ? messageOf(call) : {};
  return NAMING_CALLS.has(name) && (!name.startsWith("alias") || list[0] === argument);
}

/** Definitions with no known owner, such as one on a single object, and modules that may be mixed into anything. */
export function looseSourcesOf(graph: Graph, { declaration: asked, side }: Receiver, name: string): Evidence[] {
  // Code that does not name a module can extend it only if it is handed the module.
  const isAtLarge = side === "instance" || asked.kind === "class" || asked.uses.some(({ kind }) => kind === "escaped");
  const atTop = graph.topLevelMethods.flatMap(({ method }) => (method.name === name ? (method.place ?? []) : []));
  const loose = definersOf(graph, name).filter((definer) => !methodMadeBy(definer, graph));
  const modules = definersOf(graph, name)
    .flatMap((definer) => methodMadeBy(definer, graph) ?? [])
    .flatMap((method) => (method.side === "instance" ? heirsOf({ declaration: method.owner, side: "instance" }) : []))
    .flatMap((heir) => (heir.side === "instance" && heir.declaration.kind === "module" ? heir.declaration : []));
  return [
    ...[...atTop, ...loose].map((place) => ({ message: `${name} is defined on something that may be this`, place })),
    ...[...new Set(modules)].flatMap((module) => (module === asked || !isAtLarge ? [] : looseUsesOf(module, name))),
    ...changesThroughVariables(asked, graph),
  ];
}

function looseUsesOf(module: Declaration, name: string): Evidence[] {
  const isFollowed = ({ place }: Use): boolean => module.mixedInto.some(({ statement }) => holds(statement, place));
  return module.uses
    .filter(
      (use) => use.through === "constant" && (use.kind === "escaped" || (use.kind === "mixed-in" && !isFollowed(use))),
    )
    .map(({ place }) => ({ message: `${module.name}, which has ${name}, may be mixed into anything`, place }));
}

/** It is handed to code that gives it methods. */
const changesThroughVariables = memo((declaration: Declaration, graph: Graph): Evidence[] =>
  [...RESHAPING_CALLS]
    .flatMap((name) => outerCallsTo({ declaration, side: "singleton" }, name, graph))
    .filter(({ call }) => call.receiver?.kind === "local" || call.receiver?.kind === "variable")
    .map(({ call, name }) => ({ message: `${name} may give ${declaration.name} more methods`, place: call })),
);

function methodMadeBy(definer: Code, graph: Graph): Method | undefined {
  const around = definitionAround(definer, graph)?.declaration;
  const call = definer.enclosing("call");
  const owners = [
    definer.kind === "def" ? methodAround(definer, graph)?.owner : undefined,
    call && receiverOf(call, graph)?.declaration,
    around,
    ...(around?.mixedInto.map(({ host }) => host) ?? []),
  ];
  const isIt = ({ name, statement }: Method): boolean =>
    name.startsWith(definer.name ?? "") && statement !== undefined && holds(statement, definer);
  for (const owner of owners) {
    const method = owner?.methodHistory.find(isIt);
    if (method) return method;
  }
  return undefined;
}

/** Signs that a bare call is for a top-level method in code that we lack: strangers make it too, or a file is missing. */
export function whyMayBeGlobal(call: Code, host: Declaration, graph: Graph): Evidence | undefined {
  if (call.receiver || call.kind !== "call") return undefined;
  const name = call.name ?? "";
  const isLoaded = (load: Code): boolean =>
    graph.files.some((file) => graph.loadsOf(file).some(({ statement }) => holds(statement, load)));
  const missing = mentionsIn(call.file, "require_relative").find(
    (load) => load.role === "statement" && !isLoaded(load),
  );
  if (missing) return { message: `a file that is not here may define ${name}`, place: missing };

  const isStranger = ({ call: other }: Message): boolean => {
    const { declaration, side = "instance" } = (!other.receiver && selfAt(other, graph)) || {};
    const isRelated = !declaration || host.ancestors.includes(declaration) || declaration.ancestors.includes(host);
    return !isRelated && declaration.kind === "class" && answersNothing(declaration, side);
  };
  const answersNothing = (other: Declaration, side: Side): boolean =>
    other.ancestry === "complete" &&
    [name, "method_missing"].every((each) => !other.findMethods(each, side).some(isWritten));
  const stranger = graph.lacksGems ? callsOf(graph, name).find(isStranger) : undefined;
  return (
    stranger && { message: `other classes call ${name} too, so a missing gem may define it`, place: stranger.call }
  );
}
