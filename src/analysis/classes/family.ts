/** Classes that share a shape on purpose. One module among them would be the odd one out, so they are judged as one. */
import { append } from "../../base/list-map.js";
import type { Declaration, Evidence, Graph, Use } from "../../graph/model.js";
import { destinationOf } from "../flow.js";
import { memo, memoByName } from "../memo.js";
import { isPublic, mainDefinition, ownMethods, ownUses } from "../own-code.js";
import { bodyNeedsClass } from "./body.js";
import { usersNeedClass } from "./class-uses.js";
import type { ClassContext } from "./exemptions.js";
import { instanceNeedsOf, isHandedOn } from "./instance-needs.js";
import { callAt, hasUnusualInstances, instantiationsOf, keptAt, keptInstanceOf, placeOfUse } from "./instances.js";
import { hasManyHelpers, leansOnInstance } from "./method-object.js";
import { stateOf } from "./state.js";

/** Classes whose names look alike and that are all built to be asked the same, as in `XFilter.new(params).results`. */
export interface Family {
  /** For a rule's `allow` list: `*Filter` or `Queries::*`. */
  readonly pattern: string;
  readonly members: readonly Declaration[];
}

const FEWEST_MEMBERS = 3;

/** Any folder of services has a few that are passed around. Only when this many are do they set the shape. */
const FEWEST_HANDED_ON = 2;
const LEAST_SHARE_HANDED_ON = 1 / 3;

/** A sibling of the same shape has to stay a class. */
export function familyNeedsClass(klass: Declaration, context: ClassContext): Evidence | undefined {
  return standsInForNeighbour(klass, context.graph) ?? followsLookAlikes(klass, context);
}

/** A sentence for a finding's message, with its leading space, where the class is one of a family. */
export function familyNote(klass: Declaration, graph: Graph): string {
  const family = familyOf(klass, graph);
  if (!family) return "";
  return ` It is one of ${family.members.length} look-alikes: change them together, or keep them with allow: ["${family.pattern}"].`;
}

export function familyOf(klass: Declaration, graph: Graph): Family | undefined {
  const asked = instantiationsOf(klass).flatMap(askedAt);
  for (const name of new Set(asked.length > 0 ? asked : [soleMethodOf(klass) ?? ""])) {
    const isMember = (other: Declaration): boolean => other === klass || isBuiltToAsk(other, name);
    const family = namesakesOf(klass, graph, isMember) ?? neighboursOf(klass, graph, isMember);
    if (family) return family;
  }
  return undefined;
}

type Membership = (klass: Declaration) => boolean;

/** Those whose names end in the same word. */
function namesakesOf(klass: Declaration, graph: Graph, isMember: Membership): Family | undefined {
  const members = classesBy(graph).role.get(roleOf(klass))?.filter(isMember) ?? [];
  if (members.length < FEWEST_MEMBERS) return undefined;
  return { pattern: `${sharedScope(members)}*${lastWord(klass)}`, members };
}

/** Those of one namespace, where they are at least half of the classes that it builds. */
function neighboursOf(klass: Declaration, graph: Graph, isMember: Membership): Family | undefined {
  const neighbours = classesBy(graph).home.get(homeOf(klass)) ?? [];
  const scope = sharedScope(neighbours);
  const members = scope ? neighbours.filter(isMember) : [];
  if (members.length < FEWEST_MEMBERS) return undefined;
  const built = neighbours.filter((each) => instantiationsOf(each).length > 0);
  return members.length >= built.length / 2 ? { pattern: `${scope}*`, members } : undefined;
}

function isBuiltToAsk(klass: Declaration, name: string): boolean {
  return klass.findMethods(name, "instance").length > 0 && instantiationsOf(klass).flatMap(askedAt).includes(name);
}

/** What the instance is sent on the spot, at once or through its variable. */
function askedAt({ instance }: Use): string[] {
  return (instance?.next ? [instance.next] : (instance?.laterCalls ?? [])).map(({ name }) => name);
}

/** `Admin::` where all are in it, and else nothing. */
function sharedScope([first, ...others]: readonly Declaration[]): string {
  for (let scope = first?.namespace; scope && scope.name !== "Object"; scope = scope.namespace) {
    const prefix = `${scope.name}::`;
    if (others.every(({ name }) => name.startsWith(prefix))) return prefix;
  }
  return "";
}

function followsLookAlikes(klass: Declaration, context: ClassContext): Evidence | undefined {
  const { pattern, members = [] } = familyOf(klass, context.graph) ?? {};
  for (const member of members) {
    const reason = member === klass ? undefined : staysAClass(member, context);
    if (!reason) continue;
    const message = `it is one of ${members.length} look-alikes (${pattern}), and ${member.name} stays a class: ${reason.message}`;
    return { message, place: reason.place };
  }
  return undefined;
}

function staysAClass(klass: Declaration, context: ClassContext): Evidence | undefined {
  const needs = bodyNeedsClass(klass, context) ?? hasUnusualInstances(klass) ?? usersNeedClass(klass, context);
  if (needs) return needs;
  const isOneFunction = soleMethodOf(klass) !== undefined && !stateOf(klass);
  if (isOneFunction) return instanceNeedsOf(klass, context.graph)[0];
  const sparesMethodObjects = context.options.allowMethodObjects ?? true;
  return keptInstanceOf(klass) ?? (sparesMethodObjects ? (hasManyHelpers(klass) ?? leansOnInstance(klass)) : undefined);
}

/** Steps or strategies: neighbours with the same one method, which are built in one place and run in another. */
function standsInForNeighbour(klass: Declaration, graph: Graph): Evidence | undefined {
  const name = soleMethodOf(klass);
  const peers = (name && peersIn(graph, homeOf(klass)).get(name)) || [];
  const stateful = peers.filter((peer) => stateOf(peer));

  const use = instantiationsOf(klass).find(mayMeetOthers);
  const sibling = use && stateful.find(outlivesOneCall);
  if (sibling) {
    const message = `an instance is handed on, and may stand in for one of ${sibling.shortName}, which has state`;
    return { message, place: placeOfUse(use) };
  }

  const handedOn = stateful.flatMap((peer) => {
    const place = instantiationsOf(peer).find(isPassedOrCollected)?.place;
    return place
      ? [
          {
            message: `it shares its shape with siblings whose instances are handed on, such as ${peer.shortName}`,
            place,
          },
        ]
      : [];
  });
  return handedOn.length >= Math.max(FEWEST_HANDED_ON, peers.length * LEAST_SHARE_HANDED_ON) ? handedOn[0] : undefined;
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

/** The classes of one home, by their one method. */
const peersIn = memoByName((graph: Graph, home: string) => {
  const peers = new Map<string, Declaration[]>();
  for (const klass of classesBy(graph).home.get(home) ?? []) append(peers, soleMethodOf(klass) ?? "", klass);
  return peers;
});

const classesBy = memo(({ declarations }: Graph) => {
  const [home, role] = [new Map<string, Declaration[]>(), new Map<string, Declaration[]>()];
  for (const klass of declarations) {
    if (klass.kind !== "class" || klass.origin !== "project") continue;
    if (klass.definitions.every(({ place }) => place.file.isTest)) continue;
    append(home, homeOf(klass), klass);
    append(role, roleOf(klass), klass);
  }
  return { home, role };
});

/** Its namespace and its folder. Either alone gathers classes that have nothing to do with each other. */
function homeOf(klass: Declaration): string {
  return `${klass.namespace?.name} ${foldersOf(klass).join("/")}`;
}

/** The last word of its name, within one part of the project such as `app/models`. */
function roleOf(klass: Declaration): string {
  return `${lastWord(klass)} ${foldersOf(klass).slice(0, 2).join("/")}`;
}

function lastWord({ shortName }: Declaration): string {
  return /[A-Z][^A-Z]+$/.exec(shortName)?.[0] ?? shortName;
}

function foldersOf(klass: Declaration): string[] {
  return mainDefinition(klass)?.place.file.path.split("/").slice(0, -1) ?? [];
}

function soleMethodOf(klass: Declaration): string | undefined {
  const [method, other] = ownMethods(klass, "instance").filter((each) => isPublic(each) && each.how !== "attr");
  return other ? undefined : method?.name;
}
