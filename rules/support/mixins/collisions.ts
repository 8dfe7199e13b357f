/** Names that two of a host's mix-ins each claim for themselves. */
import type { Declaration, Graph, Place, Side, VariableUse } from "mixlint/rule";
import { counts } from "../own-code.js";
import { contains, placeIn } from "../source-text.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import { foreignBlocksIn } from "./foreign-blocks.js";
import { mixinsInLine, mixinsOf } from "./host-line.js";

/** One module's claim to an instance variable or a private method's name. */
export interface Claim {
  readonly module: Declaration;
  readonly name: string;
  readonly place: Place;
  /** The methods that assign the variable, or the private method itself. */
  readonly methods: readonly WrittenMethod[];
}

/** The claims are in lookup order, so a private method's first claim wins. */
export type Collision = readonly [Claim, Claim, ...Claim[]];

/** Two claims to one name. `first` stands before `second` in the host's lookup. */
export interface Rivalry {
  readonly graph: Graph;
  readonly host: Declaration;
  readonly side: Side;
  readonly first: Claim;
  readonly second: Claim;
}

/** Ruby calls these by name, so they cooperate by `super` instead. */
export const CALLED_BY_RUBY = /^(?:initialize\w*|respond_to_missing\?|method_missing)$/;

const claimsByModule = new WeakMap<Declaration, readonly Claim[]>();

/** Each pair of claims to one name, by modules that first meet in this host and know nothing of each other. */
export function rivalClaims(host: Declaration, side: Side): [Claim, Claim][] {
  const modules = mixinsInLine(host, side);
  const inParent = host.superclass ? mixinsInLine(host.superclass, side) : [];
  const lines = [inParent, ...mixinsOf(host, side).map(({ module }) => module.ancestors)];
  const haveMet = (some: readonly Declaration[]): boolean =>
    lines.some((line) => some.every((module) => line.includes(module)));
  // Claims need the methods' bodies, which are costly to read.
  if (modules.length < 2 || haveMet(modules)) return [];

  const earlier = new Map<string, Claim[]>();
  const rivals: [Claim, Claim][] = [];
  for (const claim of modules.flatMap(claimsOf)) {
    const others = earlier.get(claim.name) ?? [];
    for (const other of others) {
      if (!haveMet([other.module, claim.module]) && !areRelated(other.module, claim.module))
        rivals.push([other, claim]);
    }
    earlier.set(claim.name, [...others, claim]);
  }
  return rivals;
}

export function isVariable({ name }: Claim): boolean {
  return name.startsWith("@");
}

export function instanceMethodsOf(module: Declaration): WrittenMethod[] {
  return module.methods.filter(isInProject).filter(({ side, place }) => side === "instance" && counts(module, place));
}

export function writesOf({ name }: Claim, { body }: WrittenMethod): VariableUse[] {
  return body?.variables.filter((variable) => variable.name === name && variable.write) ?? [];
}

function areRelated(a: Declaration, b: Declaration): boolean {
  const builds = (one: Declaration, other: Declaration): boolean =>
    one.ancestors.includes(other) ||
    one.extends.includes(other) ||
    other.mixedInto.some(({ host, statement }) => host === one || isWrittenIn(one, statement));
  return builds(a, b) || builds(b, a);
}

/** As by `included do include Other end`. */
function isWrittenIn(module: Declaration, { file, start }: Place): boolean {
  return module.definitions.some(({ whole }) => whole.file === file && whole.start <= start && start < whole.end);
}

export function claimsOf(module: Declaration): readonly Claim[] {
  let claims = claimsByModule.get(module);
  if (!claims) {
    claims = findClaims(module);
    claimsByModule.set(module, claims);
  }
  return claims;
}

function findClaims(module: Declaration): Claim[] {
  const claims = new Map<string, Claim>();
  const claim = (name: string, place: Place, method: WrittenMethod): void => {
    const earlier = claims.get(name);
    claims.set(name, { module, name, place: earlier?.place ?? place, methods: [...(earlier?.methods ?? []), method] });
  };

  for (const method of instanceMethodsOf(module)) {
    const { how, name, place, body } = method;
    if (how === "visibility" || how === "alias") continue;
    if (method.visibility === "private") claim(name, place, method);
    if (how === "attr" && name.endsWith("=")) claim(`@${name.slice(0, -1)}`, place, method);
    const writes = body?.variables.filter((variable) => variable.write && !variable.name.startsWith("@@")) ?? [];
    const foreign = writes.length > 0 ? foreignBlocksIn(method) : [];
    for (const variable of writes) {
      if (!foreign.some((block) => contains(block, variable)))
        claim(variable.name, placeIn(method.statement.file, variable), method);
    }
  }
  return [...claims.values()];
}
