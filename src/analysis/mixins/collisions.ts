/** Which of the names that a host's mix-ins share get in each other's way, and where that is best said. */
import { append } from "../../base/list-map.js";
import type { Declaration, Evidence, Graph, Place } from "../../graph/model.js";
import { type Code, codeAt, unwrapped } from "../code.js";
import { heirsOf, mixinsBringing, SIDES, siteOfMixin } from "../hosts.js";
import type { Receiver } from "../meaning.js";
import { memo } from "../memo.js";
import { byReportingOrder } from "../places.js";
import { type Claim, isVariable, type Rivalry, rivalriesIn } from "./claims.js";
import { shapeOf } from "./shapes.js";
import { type FailingCall, failingCallIn, whyNothingIsHidden, whyOverrideIsMeant } from "./shared-methods.js";
import { whyNeverAssigned, whyVariableIsMeant } from "./shared-variables.js";
import { distantUses, sharersOfSelf, usesBy } from "./sharing.js";

/** All the names that the same modules of one host claim. */
export interface Collision {
  readonly host: Receiver;
  /** In lookup order, so the first one's methods win. */
  readonly modules: readonly Declaration[];
  readonly claims: readonly Claim[];
  readonly rivalries: readonly Rivalry[];
  /** The last of the host's mix-ins that brings one of the modules. */
  readonly place: Place;
}

export interface CollisionFinder {
  /** The host's collisions on both sides, and why the other names that its mix-ins share are harmless. */
  inHost(host: Declaration): { collisions: readonly Collision[]; reasons: readonly Evidence[] };
  /** The same collision in every host that has it. The first is the one to report, whichever files a run names. */
  everywhere(collision: Collision): Collision[];
}

/** With `onlyAccidents`, a name that seems to be shared on purpose is no collision. */
export function collisionFinder(graph: Graph, onlyAccidents: boolean): CollisionFinder {
  const inHost = memo((declaration: Declaration) => {
    const verdicts = SIDES.map((side) => judge({ declaration, side }, graph, onlyAccidents));
    return {
      collisions: verdicts.flatMap((each) => each.collisions),
      reasons: verdicts.flatMap((each) => each.reasons),
    };
  });
  const everywhere = (collision: Collision): Collision[] => {
    const heirs = collision.modules.slice(0, 1).flatMap((declaration) => heirsOf({ declaration, side: "instance" }));
    return [...new Set(heirs.map(({ declaration }) => declaration))]
      .filter((host) => !host.isAnonymous)
      .flatMap((host) => inHost(host).collisions.filter((other) => causeOf(other) === causeOf(collision)))
      .sort((a, b) => byReportingOrder(a.place, b.place));
  };
  return { inHost, everywhere };
}

/** The order of the modules decides which method runs, but is nothing to a variable. */
function causeOf({ claims }: Collision): string {
  const parts = claims.map(({ module, name }) => `${module.name} ${name}`);
  return (claims.every(isVariable) ? parts.toSorted() : parts).join();
}

function judge(host: Receiver, graph: Graph, onlyAccidents: boolean): { collisions: Collision[]; reasons: Evidence[] } {
  const reasons: Evidence[] = [];
  const byName = new Map<string, Rivalry[]>();
  const variablesFirst = rivalriesIn(host, graph).sort((a, b) => Number(isVariable(b)) - Number(isVariable(a)));
  for (const rivalry of variablesFirst) {
    const whyMeant = (): Evidence | undefined =>
      isVariable(rivalry) ? whyVariableIsMeant(rivalry) : whyOverrideIsMeant(rivalry, [...byName.keys()]);
    const reason =
      (isVariable(rivalry) ? whyNeverAssigned(rivalry) : whyNothingIsHidden(rivalry)) ??
      whyNeverTogether(rivalry) ??
      (onlyAccidents ? whyMeant() : undefined);
    if (reason) reasons.push(reason);
    else append(byName, rivalry.name, rivalry);
  }

  const byModules = new Map<string, Rivalry[]>();
  for (const rivalries of byName.values()) {
    const key = claimsIn(rivalries).map(({ module }) => module.name);
    for (const rivalry of rivalries) append(byModules, key.join(), rivalry);
  }
  return { collisions: [...byModules.values()].flatMap((rivalries) => asCollision(host, rivalries) ?? []), reasons };
}

function claimsIn(rivalries: readonly Rivalry[]): Claim[] {
  return [...new Set(rivalries.flatMap(({ front, back }) => [front, back]))];
}

function asCollision(host: Receiver, rivalries: Rivalry[]): Collision | undefined {
  const claims = claimsIn(rivalries);
  const modules = [...new Set(claims.map(({ module }) => module))];
  const bringing = modules.flatMap((module) => mixinsBringing(host, module));
  const sites = host.declaration.mixins.filter((mixin) => bringing.includes(mixin)).map(siteOfMixin);
  const place = sites.findLast(({ file }) => file.gem === undefined);
  return place && { host, modules, claims, rivalries, place };
}

/** The calls that are seen to fail because of it. */
export function failingCallsOf({ rivalries }: Collision): FailingCall[] {
  return rivalries.flatMap((rivalry) => failingCallIn(rivalry) ?? []);
}

/** Where code outside the modules uses one of the names, and may mean either module's. */
export function otherUsesOf({ rivalries, modules }: Collision): (Place & { name: string })[] {
  const distinct = new Map(rivalries.map((rivalry) => [rivalry.name, rivalry]));
  return [...distinct].flatMap(([name, rivalry]) => {
    const sharers = sharersOfSelf(rivalry).filter(({ declaration }) => !modules.includes(declaration));
    const places = [...sharers.flatMap((sharer) => usesBy(sharer, name)), ...distantUses(rivalry)];
    return places.map(({ file, start, end }) => ({ file, start, end, name }));
  });
}

/** The graph has the mix-ins of every branch, but no running program does. */
function whyNeverTogether({ host, front, back }: Rivalry): Evidence | undefined {
  const [mine = [], theirs = []] = [front, back].map(({ module }) =>
    mixinsBringing(host, module).map(({ statement }) => choicesAround(codeAt(statement), host.declaration)),
  );
  const contradict = (a: Choice, b: Choice): boolean =>
    a.subject === b.subject && (a.value === b.value ? a.holds !== b.holds : a.holds && b.holds);
  const areApart = (a: Choice[], b: Choice[]): boolean => a.some((one) => b.some((other) => contradict(one, other)));
  if (mine.length === 0 || theirs.length === 0 || !mine.every((a) => theirs.every((b) => areApart(a, b))))
    return undefined;
  return { message: `it mixes in either ${back.module.name} or ${front.module.name}`, place: front.place };
}

/** In this branch the subject has the value, or is known not to have it. */
interface Choice {
  readonly subject: string;
  readonly value: string;
  readonly holds: boolean;
}

function choicesAround(code: Code, scope: Declaration): Choice[] {
  const { parent, role } = code;
  if (!parent || code.isScope) return [];
  const outer = choicesAround(parent, scope);
  if (parent.kind === "case" || parent.child("clause")?.kind === "rescue") {
    const value = role === "statement" ? role : `${code.start}`;
    return [{ subject: `${parent.file.path} ${parent.start}`, value, holds: true }, ...outer];
  }
  const condition = parent.kind === "if" && role !== "condition" ? parent.child("condition") : undefined;
  return condition ? [choiceBy(condition, (role === "then") === (parent.name === "if"), scope), ...outer] : outer;
}

function choiceBy(expression: Code, holds: boolean, scope: Declaration): Choice {
  const condition = unwrapped(expression);
  const [left, right] = condition.children;
  if (left && condition.kind === "not") return choiceBy(left, !holds, scope);
  if (!left || !right || (condition.name !== "==" && condition.name !== "!="))
    return { subject: shapeOf(condition, scope), value: "", holds };
  return {
    subject: `${shapeOf(left, scope)} ==`,
    value: shapeOf(right, scope),
    holds: holds === (condition.name === "=="),
  };
}
