/** Classes that stand in for one another: neighbours with the same one public method, such as steps or strategies. */
import type { Declaration, Evidence, Graph, Method, Use } from "mixlint/rule";
import { isHandedOn, isInstantiation, keptAt, placeOfUse } from "./instances.js";
import { isPublic, ownMethods, ownUses } from "./own-code.js";
import { oncePerGraph } from "./per-graph.js";
import { findState } from "./state.js";

interface Family {
  size: number;
  /** The members that have state, and so need instances wherever they are kept. */
  stateful: Declaration[];
  /** Those of them whose instances are passed or collected, each with one such place. */
  handedOn: { member: Declaration; use: Use }[];
}

/** Any folder of services has a few that are passed around. Only when this many are do they set the shape. */
const FEWEST_HANDED_ON = 2;
const LEAST_SHARE_HANDED_ON = 1 / 3;

const BEFORE_ELEMENT = /(?:<<|=>|[[,:])\s*$/;
const ELEMENT_REACH = 80;

/** Its siblings are built in one place and run in another, so `new(…).perform` is the shape that all must share. */
export function followsFamily(klass: Declaration, graph: Graph): Evidence | undefined {
  const family = familyOf(klass, graph);
  const first = family?.handedOn[0];
  if (!first || family.handedOn.length < Math.max(FEWEST_HANDED_ON, family.size * LEAST_SHARE_HANDED_ON))
    return undefined;
  return {
    message: `it shares its shape with siblings whose instances are handed on, such as ${first.member.shortName}`,
    place: placeOfUse(first.use),
  };
}

/** As the one module among instances it would be the odd one out, and its sibling cannot follow. */
export function standsInForSibling(klass: Declaration, graph: Graph): Evidence | undefined {
  const use = ownUses(klass).find((each) => isHandedOn(each) || sharesVariable(each));
  const sibling = use && familyOf(klass, graph)?.stateful.find(outlivesOneCall);
  if (!use || !sibling) return undefined;
  return {
    message: `an instance is handed on, and may stand in for one of ${sibling.shortName}, which has state`,
    place: placeOfUse(use),
  };
}

/** Its variable may hold something else by the time it is called, or is called elsewhere. */
function sharesVariable({ instance }: Use): boolean {
  return instance?.fate === "assigned" && !instance.laterCalls?.length;
}

/** One that is only returned, as by `def service = Signup.new(user)`, is called close by and needs no common shape. */
function isPassedOrCollected({ instance, place: { file, start } }: Use): boolean {
  if (instance?.fate !== "kept") return instance?.passedTo !== undefined;
  return BEFORE_ELEMENT.test(file.text.slice(Math.max(start - ELEMENT_REACH, 0), start));
}

function outlivesOneCall(klass: Declaration): boolean {
  return ownUses(klass).some((use) => use.kind === "escaped" || (isInstantiation(use) && keptAt(klass, use)));
}

const neighboursByHome = oncePerGraph((graph) => {
  const homes = new Map<string, Declaration[]>();
  for (const klass of graph.declarations) {
    if (klass.kind !== "class" || klass.origin !== "project" || isOnlyInTests(klass)) continue;
    const home = homeOf(klass);
    const neighbours = homes.get(home);
    if (neighbours) neighbours.push(klass);
    else homes.set(home, [klass]);
  }
  return homes;
});

/** By home, then by method. A home is filled in when one of its classes first asks. */
const knownFamilies = oncePerGraph(() => new Map<string, Map<string, Family>>());

function familyOf(klass: Declaration, graph: Graph): Family | undefined {
  const name = soleMethod(klass)?.name;
  if (!name) return undefined;
  const home = homeOf(klass);
  const families = knownFamilies(graph).get(home) ?? familiesAmong(neighboursByHome(graph).get(home) ?? []);
  knownFamilies(graph).set(home, families);
  return families.get(name);
}

function familiesAmong(neighbours: readonly Declaration[]): Map<string, Family> {
  const families = new Map<string, Family>();
  for (const member of neighbours) {
    const name = soleMethod(member)?.name;
    if (!name) continue;
    const family = families.get(name) ?? { size: 0, stateful: [], handedOn: [] };
    families.set(name, family);
    family.size += 1;
    if (!findState(member)) continue;

    family.stateful.push(member);
    const use = ownUses(member).find(isPassedOrCollected);
    if (use) family.handedOn.push({ member, use });
  }
  return families;
}

/** Its namespace and its folder. Either alone gathers classes that have nothing to do with each other. */
function homeOf({ namespace, definitions }: Declaration): string {
  return `${namespace?.name} ${definitions[0]?.place.file.path.replace(/[^/]*$/, "")}`;
}

function isOnlyInTests({ definitions }: Declaration): boolean {
  return definitions.every(({ place }) => place.file.isTest);
}

function soleMethod(klass: Declaration): Method | undefined {
  const methods = ownMethods(klass, "instance").filter((method) => isPublic(method) && method.how !== "attr");
  return methods.length === 1 ? methods[0] : undefined;
}
