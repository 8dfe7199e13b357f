/** Names that two of a host's mix-ins each claim for themselves. */
import { append } from "../../base/list-map.js";
import type { Declaration, Graph, Place } from "../../graph/model.js";
import { memoByReceiver, mixedMethodsOf, mixinsAt, siteOfMixin } from "../hosts.js";
import type { Receiver } from "../meaning.js";
import { memo } from "../memo.js";
import type { WrittenMethod } from "../methods.js";
import { holds } from "../places.js";

/** One module's claim to an instance variable or to a method's name. */
export interface Claim {
  readonly module: Declaration;
  readonly name: string;
  readonly place: Place;
  /** The methods that assign the variable, or the method itself. */
  readonly methods: readonly [WrittenMethod, ...WrittenMethod[]];
}

/** Two claims to one name, in the order of the host's lookup. */
export interface Rivalry {
  readonly graph: Graph;
  readonly host: Receiver;
  readonly name: string;
  readonly front: Claim;
  readonly back: Claim;
}

export function isVariable({ name }: { readonly name: string }): boolean {
  return name.startsWith("@");
}

/** Each pair of claims by modules that first meet in this host, and of which neither builds on the other. */
export function rivalriesIn(host: Receiver, graph: Graph): Rivalry[] {
  const { declaration, side } = host;
  const modules = mixinsAt(host).length > 0 ? modulesIn(host) : [];
  if (modules.length < 2) return [];
  const inParent = declaration.superclass ? modulesIn({ declaration: declaration.superclass, side }) : [];
  const lines = [inParent, ...mixinsAt(host).map(({ module }) => module.ancestors)];
  const haveMet = (...some: Declaration[]): boolean => lines.some((line) => some.every((each) => line.includes(each)));
  // Claims need the methods' bodies, which are costly to read.
  if (haveMet(...modules)) return [];

  const byName = new Map<string, Claim[]>();
  for (const claim of modules.flatMap(claimsOf)) append(byName, claim.name, claim);
  return [...byName].flatMap(([name, claims]) =>
    claims
      .flatMap((back, index) => claims.slice(0, index).map((front) => ({ graph, host, name, front, back })))
      .filter(({ front, back }) => !haveMet(front.module, back.module) && !areKin(front.module, back.module)),
  );
}

/** The named modules that the project has mixed into the receiver or its parents, in lookup order. */
const modulesIn = memoByReceiver((receiver): Declaration[] => {
  const { declaration, side } = receiver;
  const inherited = declaration.superclass ? modulesIn({ declaration: declaration.superclass, side }) : [];
  const own = mixinsAt(receiver).flatMap((mixin) => (siteOfMixin(mixin).file.gem ? [] : broughtBy(mixin.module)));
  if (own.length === 0) return inherited;
  const chosen = new Set([...own, ...inherited]);
  const line = new Set(declaration.lookupLine(side).map((step) => step.declaration));
  return [...line].filter((module) => chosen.has(module) && module !== declaration && !module.isAnonymous);
});

/** What comes with it. A Concern keeps that out of its own ancestors. */
const broughtBy = memo((module: Declaration): Declaration[] => {
  const brought = new Set([module]);
  for (const declaration of brought)
    for (const mixin of mixinsAt({ declaration, side: "instance" })) brought.add(mixin.module);
  return [...brought];
});

/** One mixes the other in, if only from a hook, or both come from one gem. */
function areKin(a: Declaration, b: Declaration): boolean {
  const builds = (one: Declaration, other: Declaration): boolean =>
    broughtBy(one).includes(other) ||
    one.extends.includes(other) ||
    other.mixedInto.some(({ statement }) => one.definitions.some(({ whole }) => holds(whole, statement)));
  return builds(a, b) || builds(b, a) || (a.gem !== undefined && a.gem === b.gem);
}

/** A gem's variables are left out: a project that assigns one means to. */
export const claimsOf = memo((module: Declaration): Claim[] => {
  const claims = new Map<string, Claim>();
  const claim = (name: string, place: Place, method: WrittenMethod): void => {
    const earlier = claims.get(name);
    claims.set(
      name,
      earlier ? { ...earlier, methods: [...earlier.methods, method] } : { module, name, place, methods: [method] },
    );
  };
  for (const method of mixedMethodsOf(module)) {
    const { how, name, place, body } = method;
    if (how === "visibility" || how === "alias") continue;
    claim(name, place, method);
    if (place.file.gem) continue;
    if (how === "attr" && name.endsWith("=")) claim(`@${name.slice(0, -1)}`, place, method);
    for (const { name: variable, write, start, end } of body?.variables ?? [])
      if (write && !variable.startsWith("@@")) claim(variable, { file: place.file, start, end }, method);
  }
  return [...claims.values()];
});
