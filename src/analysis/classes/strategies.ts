/** Steps and strategies: neighbours with the same one method, which are built in one place and run in another. */
import type { Declaration, Evidence, Graph, Use } from "../../graph/model.js";
import { destinationOf } from "../flow.js";
import { ownUses } from "../own-code.js";
import { callAt, instantiationsOf, isHandedOn, keptAt, placeOfUse } from "./instances.js";
import { neighboursOf, soleMethodOf } from "./neighbours.js";
import { stateOf } from "./state.js";

/** Any folder of services has a few that are passed around. Only when this many are do they set the shape. */
const FEWEST_HANDED_ON = 2;
const LEAST_SHARE_HANDED_ON = 1 / 3;

/** Its instances go where those of a neighbour with state do, or so many of those are handed on that they set the shape. */
export function isOneOfStrategies(klass: Declaration, graph: Graph): Evidence | undefined {
  const name = soleMethodOf(klass);
  const peers = name ? neighboursOf(klass, graph).filter((each) => soleMethodOf(each) === name) : [];
  const stateful = peers.filter((peer) => stateOf(peer));

  const use = instantiationsOf(klass).find(mayMeetOthers);
  const sibling = use && stateful.find(outlivesOneCall);
  if (sibling) {
    const message = `an instance is handed on, and may stand in for one of ${sibling.shortName}, which has state`;
    return { message, place: placeOfUse(use) };
  }

  const handedOn = stateful.filter((peer) => instantiationsOf(peer).some(isPassedOrCollected));
  const [first] = handedOn;
  if (!first || handedOn.length < Math.max(FEWEST_HANDED_ON, peers.length * LEAST_SHARE_HANDED_ON)) return undefined;
  return {
    message: `it shares its shape with siblings whose instances are handed on, such as ${first.shortName}`,
    place: instantiationsOf(first).find(isPassedOrCollected)?.place,
  };
}

/** It is handed on, or its variable may hold something else by the time it is called. */
function mayMeetOthers(use: Use): boolean {
  return isHandedOn(use) || (use.instance?.fate === "assigned" && !use.instance.laterCalls?.length);
}

function outlivesOneCall(klass: Declaration): boolean {
  return ownUses(klass).some((use) => use.kind === "escaped" || (use.kind === "new" && keptAt(klass, use)));
}

/** One that is only returned, as by `def service = Signup.new(user)`, is called close by and needs no common shape. */
function isPassedOrCollected(use: Use): boolean {
  if (use.instance?.fate !== "kept") return isHandedOn(use);
  const call = callAt(use);
  return call !== undefined && ["passed", "collected"].includes(destinationOf(call).kind);
}
