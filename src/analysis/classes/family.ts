/** Classes that share a shape on purpose. One module among them would be the odd one out, so they are judged as one. */
import type { Declaration, Evidence, Graph, Use } from "../../graph/model.js";
import { bodyNeedsClass } from "./body.js";
import { usersNeedClass } from "./class-uses.js";
import type { ClassContext } from "./exemptions.js";
import { instanceNeedsOf } from "./instance-needs.js";
import { hasUnusualInstances, instantiationsOf, keptInstanceOf } from "./instances.js";
import { hasManyHelpers, leansOnInstance } from "./method-object.js";
import { lastWordOf, namesakesOf, neighboursOf, soleMethodOf } from "./neighbours.js";
import { stateOf } from "./state.js";
import { isOneOfStrategies } from "./strategies.js";

/** Classes whose names look alike and that are all built to be asked the same, as in `XFilter.new(params).results`. */
export interface Family {
  /** For a rule's `allow` list: `*Filter` or `Queries::*`. */
  readonly pattern: string;
  readonly members: readonly Declaration[];
}

const FEWEST_MEMBERS = 3;

/** A sibling of the same shape has to stay a class. */
export function familyNeedsClass(klass: Declaration, context: ClassContext): Evidence | undefined {
  return isOneOfStrategies(klass, context.graph) ?? followsLookAlikes(klass, context);
}

/** A sentence for a finding's message, with its leading space, where the class is one of a family. */
export function familyNote(klass: Declaration, graph: Graph): string {
  const family = familyOf(klass, graph);
  if (!family) return "";
  return ` It is one of ${family.members.length} look-alikes: change them together, or keep them with allow: ["${family.pattern}"].`;
}

/** The three or more look-alikes that it is one of. */
export function familyOf(klass: Declaration, graph: Graph): Family | undefined {
  const asked = instantiationsOf(klass).flatMap(askedAt);
  for (const name of new Set(asked.length > 0 ? asked : [soleMethodOf(klass) ?? ""])) {
    const isMember = (other: Declaration): boolean => other === klass || isBuiltToAsk(other, name);
    const namesakes = namesakesOf(klass, graph).filter(isMember);
    if (namesakes.length >= FEWEST_MEMBERS) {
      return { pattern: `${sharedScope(namesakes)}*${lastWordOf(klass)}`, members: namesakes };
    }
    // A namespace makes a family where its members are at least half of the classes that are built there.
    const neighbours = neighboursOf(klass, graph);
    const scope = sharedScope(neighbours);
    const members = scope ? neighbours.filter(isMember) : [];
    if (members.length >= FEWEST_MEMBERS && members.length >= neighbours.filter(isBuilt).length / 2) {
      return { pattern: `${scope}*`, members };
    }
  }
  return undefined;
}

function isBuilt(klass: Declaration): boolean {
  return instantiationsOf(klass).length > 0;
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
