/** The methods that a relay may reach. */

import type { Declaration, Graph, Method } from "../../graph/model.js";
import { type Code, codeAt, conditionsOn } from "../code.js";
import { heirsOf, isUnseen, ownLineOf } from "../hosts.js";
import { type Receiver, receiverOf } from "../meaning.js";
import { memo } from "../memo.js";
import { counts, ownUses } from "../own-code.js";
import { linesBehind } from "./behind.js";
import { classesOf } from "./origins.js";
import type { Relay } from "./relays.js";

/** A method, or `anything` for an object whose methods are not all known. */
export type Target = Method | "anything";

/** A wrapped method whose source is out of sight is not among them. */
export function targetsOf(from: Method, relay: Relay, graph: Graph): Target[] {
  if (relay.via === "saved") return relay.original ? [relay.original] : [];
  if (relay.via === "super") return [...behindInHosts(from), ...behindInExtended(from, graph)];
  if (!relay.receiver) return [];

  const classes = classesOf(relay.receiver, { declaration: from.owner, side: from.side }, graph);
  const targets = classes?.flatMap(interfaceOf) ?? ["anything"];
  const [list] = conditionsOn(relay.call).flatMap(listsIn);
  if (!list) return targets;
  const names = list.inside("symbol", "string").map(({ name }) => name);
  return targets.filter((target) => target !== "anything" && names.includes(target.name));
}

/** A module may have thousands of hosts, and few methods behind it. */
const behindInHosts = memo((method: Method): Method[] => {
  const found = linesBehind(method).flatMap((line) => {
    const [next] = line.methods;
    // What a written method further on takes, its callers give, whatever stands between.
    if (!next || (!next.place && line.unseen.length > 0)) return [];
    return next.symbol === "Class#new" ? initializersOf(line.receiver.declaration) : [next];
  });
  return [...new Set(found)];
});

function initializersOf(declaration: Declaration): Method[] {
  const classes = heirsOf({ declaration, side: "instance" });
  const found = classes.flatMap((klass) => klass.declaration.findMethods("initialize", "instance").slice(0, 1));
  return found.filter(({ place }) => counts(declaration, place));
}

/** The graph has no line for one object: `Oven.new.extend(Loud)`. */
function behindInExtended({ owner, name, side }: Method, graph: Graph): Method[] {
  const uses = owner.kind === "module" && side === "instance" ? ownUses(owner) : [];
  return uses.flatMap(({ place }) => {
    const call = codeAt(place).parent;
    const object = call?.name === "extend" ? receiverOf(call, graph) : undefined;
    return object?.side === "instance" ? object.declaration.findMethods(name, "instance").slice(0, 1) : [];
  });
}

/** The lists that a condition looks a name up in: the literal, or where a constant is given one beside it. */
function listsIn(condition: Code): Code[] {
  return [condition, ...condition.inside("call")].flatMap(({ name, receiver }) => {
    if (name !== "include?" || (receiver?.kind !== "array" && receiver?.kind !== "constant")) return [];
    const statements = receiver.enclosing("class", "module")?.statements ?? [];
    return (
      statements.find((statement) => receiver.name && statement.child("target")?.name === receiver.name) ?? receiver
    );
  });
}

/** What it answers besides what every object does: those calls never reach `method_missing`. */
function interfaceOf(receiver: Receiver): Target[] {
  const steps = ownLineOf(receiver);
  const methods = steps
    .flatMap((step) => step.declaration.methods.filter((method) => method.side === step.side))
    .filter(({ name, visibility }) => visibility === "public" || name === "method_missing");
  const isPartial =
    steps.some(({ declaration: each }) => isUnseen(each) || each.unknownMethods.length > 0) ||
    methods.some(({ how, statement }) => how === "macro" && statement && codeAt(statement).name?.includes("delegat"));
  return isPartial ? [...methods, "anything"] : methods;
}
