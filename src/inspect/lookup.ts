/** The walk that Ruby makes to find a method, as data. It is also the JSON of `mixlint lookup`. */

import { nearestSpellings } from "../base/spelling.js";
import { UserError } from "../base/user-error.js";
import type { Side, Visibility } from "../facts/syntax-facts.js";
import type { Declaration, Graph, LookupStep, Method, Origin } from "../graph/model.js";
import { type Location, locate, type ShowPath } from "./location.js";
import { declarationNamed, offer } from "./names.js";

export interface FoundMethod {
  symbol: string;
  visibility: Visibility;
  how: Method["how"];
  aliasOf?: string;
  location: Location | null;
  /** `super`: reached from the one before. `hidden`: nothing reaches it. `maybe`: the one before is not readable. */
  role: "wins" | "super" | "maybe" | "hidden";
  /** Null where there is no body to read. */
  callsSuper: boolean | null;
  /** Earlier definitions in the same class or module, latest first. */
  replaces: Location[];
}

export interface Step {
  name: string;
  side: Side;
  origin: Origin;
  gem?: string;
  /** `none`: its methods are unknown. `some`: it may have more, under computed names or from code that is not followed. */
  known: "all" | "some" | "none";
  method?: FoundMethod;
  /** An `undef` here ends the walk. */
  undefinedAt?: Location;
}

export interface Lookup {
  symbol: string;
  line: Step[];
  /** Where nothing defines the method, the `method_missing` that gets the call. */
  methodMissing?: { symbol: string; location: Location | null };
}

const QUERY = /^([^#.\s]+)([#.])(\S+)$/;

export function lookUp(graph: Graph, query: string, showPath?: ShowPath): Lookup {
  const [, owner, mark, name] = QUERY.exec(query.trim()) ?? [];
  if (!owner || !name) throw new UserError(`name a method as 'Name#method' or 'Name.method', not '${query}'.`);
  const declaration = declarationNamed(graph, owner);
  const side = mark === "#" ? "instance" : "singleton";
  const symbol = `${declaration.name}${mark}${name}`;
  const line = walk(graph, declaration.lookupLine(side), name, showPath);
  if (line.some((step) => step.method)) return { symbol, line };

  const fallback = declaration.findMethods("method_missing", side).find((method) => method.how !== "builtin");
  if (fallback) {
    const location = fallback.place ? locate(fallback.place, showPath) : null;
    return { symbol, line, methodMissing: { symbol: fallback.symbol, location } };
  }
  if (line.some((step) => step.known !== "all" || step.undefinedAt)) return { symbol, line };
  throw new UserError(`found no definition of ${symbol}.${offer(nearestMethods(declaration, name, side))}`);
}

export function walk(graph: Graph, line: readonly LookupStep[], name: string, showPath: ShowPath | undefined): Step[] {
  const steps: Step[] = [];
  let role: FoundMethod["role"] = "wins";
  for (const { declaration, side } of line) {
    const { origin, gem } = declaration;
    const step: Step = { name: declaration.name, side, origin, gem, known: knowledgeOf(declaration) };
    steps.push(step);
    const method = topLevelMethod(graph, declaration, name, side) ?? declaration.ownMethod(name, side);
    if (method) {
      step.method = describe(method, role, showPath);
      role = roleAfter(method, role);
      continue;
    }
    const last = declaration.methodHistory.findLast((m) => m.name === name && m.side === side && !m.isDeferred);
    if (last?.how === "undef" && last.place) {
      step.undefinedAt = locate(last.place, showPath);
      break;
    }
  }
  return steps;
}

/** A `def` at the top level is a private method of Object. */
function topLevelMethod(graph: Graph, owner: Declaration, name: string, side: Side): Method | undefined {
  const named = graph.topLevelMethods.filter(({ method, within }) => method.name === name && within.length === 0);
  return named.findLast(({ method }) => method.owner === owner && method.side === side)?.method;
}

export function knowledgeOf({ isOpaque, origin, unknownMethods, unfollowedCalls }: Declaration): Step["known"] {
  if (isOpaque || origin === "unknown") return "none";
  return unknownMethods.length + unfollowedCalls.length > 0 ? "some" : "all";
}

function describe(method: Method, role: FoundMethod["role"], showPath: ShowPath | undefined): FoundMethod {
  const replaces: Location[] = [];
  for (let earlier = method.replaces; earlier; earlier = earlier.replaces) {
    if (earlier.place) replaces.push(locate(earlier.place, showPath));
  }
  const { symbol, visibility, how, aliasOf, place } = method;
  const location = place ? locate(place, showPath) : null;
  return { symbol, visibility, how, aliasOf, location, role, callsSuper: callsSuper(method), replaces };
}

function callsSuper({ how, body }: Method): boolean | null {
  // `private :inherited` leaves an entry that only passes the call on.
  if (how === "visibility") return true;
  if (body) return body.supers.length > 0;
  return how === "attr" ? false : null;
}

export function roleAfter(method: Method, role: FoundMethod["role"]): FoundMethod["role"] {
  const calls = callsSuper(method);
  // An alias's `super` looks for the original name, not for this one.
  if (role === "hidden" || calls === false || (calls && method.aliasOf && method.aliasOf !== method.name))
    return "hidden";
  return calls === null || role === "maybe" ? "maybe" : "super";
}

function nearestMethods(declaration: Declaration, name: string, side: Side): string[] {
  const symbolOn = (which: Side, method: string): string =>
    `${declaration.name}${which === "instance" ? "#" : "."}${method}`;
  const otherSide = side === "instance" ? "singleton" : "instance";
  if (declaration.findMethods(name, otherSide).length > 0) return [symbolOn(otherSide, name)];
  const names = declaration
    .lookupLine(side)
    .flatMap((step) => step.declaration.methods.filter((method) => method.side === step.side))
    .map((method) => method.name);
  return nearestSpellings(name, new Set(names)).map((near) => symbolOn(side, near));
}
