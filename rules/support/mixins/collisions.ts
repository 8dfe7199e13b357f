/** Names that two of a host's mix-ins each claim for themselves. */
import type { Declaration, Place, Side } from "mixlint/rule";
import { counts } from "../own-code.js";
import { placeIn } from "../source-text.js";
import { isInProject, isOnSelf, type WrittenMethod } from "../written-method.js";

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

/** Ruby calls these by name, so they cooperate by `super` instead. */
export const CALLED_BY_RUBY = /^(?:initialize\w*|respond_to_missing\?|method_missing)$/;

const claimsByModule = new WeakMap<Declaration, Claim[]>();

/** The project's modules in the host's line on that side. */
export function mixinsInLine(host: Declaration, side: Side): Declaration[] {
  const line = host.lookupLine(side).filter((step) => step.side === "instance");
  const modules = line.map(({ declaration }) => declaration);
  return [...new Set(modules)].filter(
    (module) =>
      module !== host &&
      module.kind === "module" &&
      module.origin === "project" &&
      !module.isAnonymous &&
      isMixedInFor(host, module),
  );
}

/** Pairs of modules that first meet in this host, and know nothing of each other. */
export function strangersIn(host: Declaration, side: Side): [Declaration, Declaration][] {
  const modules = mixinsInLine(host, side);
  const parent = host.superclass ? mixinsInLine(host.superclass, side) : [];
  const brought = host.mixins.filter((mixin) => mixin.side === side).map(({ module }) => module.ancestors);
  const metBefore = (a: Declaration, b: Declaration): boolean =>
    [parent, ...brought].some((line) => line.includes(a) && line.includes(b));

  return modules.flatMap((a, index) =>
    modules
      .slice(index + 1)
      .flatMap((b): [Declaration, Declaration][] => (metBefore(a, b) || areRelated(a, b) ? [] : [[a, b]])),
  );
}

export function sharedClaims(a: Declaration, b: Declaration): [Claim, Claim][] {
  const others = claimsOf(b);
  return claimsOf(a).flatMap((claim): [Claim, Claim][] => {
    const other = others.find(({ name }) => name === claim.name);
    return other ? [[claim, other]] : [];
  });
}

export function isVariable({ name }: Claim): boolean {
  return name.startsWith("@");
}

export function instanceMethodsOf(module: Declaration): WrittenMethod[] {
  return module.methods.filter(isInProject).filter(({ side, place }) => side === "instance" && counts(module, place));
}

export function callsOwn(module: Declaration, name: string): boolean {
  return instanceMethodsOf(module).some(({ body }) => body?.calls.some((call) => call.name === name && isOnSelf(call)));
}

/** What a test mixes into a class is no business of that class. */
function isMixedInFor(host: Declaration, module: Declaration): boolean {
  return module.mixedInto.some(({ place }) => counts(host, place));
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

function claimsOf(module: Declaration): Claim[] {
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
    for (const variable of body?.variables ?? []) {
      if (variable.write && !variable.name.startsWith("@@"))
        claim(variable.name, placeIn(method.statement.file, variable), method);
    }
  }
  return [...claims.values()];
}
