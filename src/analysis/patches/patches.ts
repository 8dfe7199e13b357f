/** Every change that the project makes to a class or module which it does not own. */
import { append } from "../../base/list-map.js";
import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Evidence, Graph, Method, Mixin } from "../../graph/model.js";
import { lineOf } from "../hosts.js";
import { memo } from "../memo.js";
import {
  historyAfter,
  historyOf,
  isInProject,
  isRemoval,
  isSelfAlias,
  isWritten,
  symbolOf,
  type WrittenMethod,
} from "../methods.js";
import { holds } from "../places.js";
import { type AliasChain, aliasChainsOf } from "./alias-chains.js";
import { whyNoPatch } from "./excuses.js";
import { callsSuper, firstByOwner, isListed, ownersMethod, reachesOwner, takesForGranted } from "./originals.js";
import { ownerOf } from "./ownership.js";
import { isFirstLoadedAfter } from "./timeline.js";

export interface Patch {
  /** The class or module that is changed, and its method: `Rack::Runtime#call`. */
  readonly target: Declaration;
  readonly name: string;
  readonly side: Side;
  readonly symbol: string;
  /** What the project wrote: `Timing#call`. Of several on one name, the last new body outside tests. */
  readonly method: WrittenMethod;
  /** The project's other changes to the same name in the class itself, in load order. */
  readonly others: readonly WrittenMethod[];
  readonly how: "reopen" | "alias-chain" | "prepend" | "include" | "extend";
  /** It `wraps` what it calls by `super` or a saved name, whether or not that is there. */
  readonly effect: "adds" | "replaces" | "wraps" | "removes";
  /** The method of that name, the target's own or inherited, that its authors wrote. */
  readonly original?: Method;
  /** It raises unless there is an original: it saves, removes or calls one. */
  readonly needsOriginal: boolean;
  /** We can list the methods of the target and its ancestors. If not, what `adds` may replace. */
  readonly isTargetKnown: boolean;
  /** Under a condition that asks for a method or a version. A chain's guard against a second load is one too. */
  readonly isGuarded: boolean;
  /** A method of the owner's that a call reaches first: prepended, defined later, or in front of an included module. */
  readonly outrankedBy?: Method;
  /** The statement that brings its module, or that sets off the hook which defines it. */
  readonly mixin?: Mixin;
  readonly chain?: AliasChain;
}

/** One entry a method: first those written into the class, then those of each module that is mixed in. */
export function patchesOn(target: Declaration, graph: Graph): readonly Patch[] {
  return changesTo(target, graph).patches;
}

/** Why what the project writes there, or some of it, is no patch. */
export function whyNotPatched(target: Declaration, graph: Graph): readonly Evidence[] {
  return changesTo(target, graph).reasons;
}

const changesTo = memo((target: Declaration, graph: Graph): { patches: Patch[]; reasons: Evidence[] } => {
  if (target.origin === "project") {
    return { patches: [], reasons: [{ message: "the project owns it", place: target.definitions[0]?.place }] };
  }
  const written = target.methodHistory.filter(isInProject).filter(isChange);
  const mixins = target.mixins.filter(({ place }) => !place.file.gem);
  if (written.length + mixins.length === 0) return { patches: [], reasons: [] };
  const { verdict, evidence } = ownerOf(target, graph);
  if (verdict !== "foreign") return { patches: [], reasons: [evidence] };

  const excuses = written.map((method) => whyNoPatch(method, graph));
  const bySymbol = new Map<string, WrittenMethod[]>();
  for (const [index, method] of written.entries()) if (!excuses[index]) append(bySymbol, method.symbol, method);
  const inClass = [...bySymbol.values()].flatMap((changes) => asPatch(changes, graph));
  const byMixins = new Map(mixins.flatMap(patchesBy).map((patch) => [patch.symbol + patch.method.symbol, patch]));
  return { patches: [...inClass, ...byMixins.values()], reasons: excuses.filter((excuse) => excuse !== undefined) };
});

/** Leaves out what only serves another change. */
function isChange(method: WrittenMethod): boolean {
  if (method.how === "visibility" || isSelfAlias(method)) return false;
  if (isRemoval(method)) {
    const [first] = historyOf(method.owner, method.name, method.side);
    return first === method || !isInProject(first) || isRemoval(first);
  }
  // Where a chain is written twice, the second alias replaces only the first.
  const takesOwnersName = method.replaces !== undefined && !isInProject(method.replaces);
  return method.how !== "alias" || takesOwnersName || !savesWhatIsChanged(method);
}

function savesWhatIsChanged(alias: WrittenMethod): boolean {
  const { owner, aliasOf = "", side, place } = alias;
  const wrapsIt = (mixin: Mixin): boolean =>
    mixin.kind === "prepend" &&
    mixin.side === side &&
    mixin.place.file === place.file &&
    mixin.module.ownMethod(aliasOf, "instance") !== undefined;
  return (
    owner.mixins.some(wrapsIt) || historyAfter(alias).some(({ name, how }) => name === aliasOf && how !== "visibility")
  );
}

function asPatch(changes: readonly WrittenMethod[], graph: Graph): Patch[] {
  const method = chiefOf(changes);
  if (!method) return [];
  const { owner: target, name, side, symbol, place, triggeredAt } = method;
  const chain = aliasChainsOf(target).findLast(
    (each) => each.symbol === symbol && each.replacement.place.file === place.file,
  );
  const line = target.findMethods(name, side);
  const ownPart = line.findIndex(({ owner }) => owner === target) + 1;
  const original = ownersMethod(method) ?? firstByOwner(target, line);
  // From within the class, `super` passes the class's own original by.
  const passesOn = callsSuper(method) && original?.owner !== target && reachesOwner(target, side, line.slice(ownPart));
  const savesOwners = chain && (original || !isInProject(chain.alias?.original ?? method.replaces));
  const needsOriginal = passesOn || Boolean(savesOwners) || isRemoval(method) || takesForGranted(method);
  const isOverwritten = isWritten(original) && original.owner === target && isFirstLoadedAfter(original, method, graph);
  const ahead = line.slice(0, ownPart).find((other) => other.place?.file.gem && !method.isDeferred);
  return [
    {
      ...onMethod(target, name, side),
      method,
      others: changes.filter((other) => other !== method),
      how: chain ? "alias-chain" : "reopen",
      effect: isRemoval(method) ? "removes" : effectOf(passesOn || !!chain, !!original || needsOriginal),
      original,
      needsOriginal,
      isGuarded: method.isGuarded,
      outrankedBy: isOverwritten ? original : ahead,
      mixin: target.mixins.find(({ statement }) => holds(statement, triggeredAt)),
      chain,
    },
  ];
}

/** The last of them, among those that matter most: no polyfill, in application code, and a new body. */
function chiefOf(changes: readonly WrittenMethod[]): WrittenMethod | undefined {
  const weight = (change: WrittenMethod): number => {
    const { isExcluded, isTest } = change.place.file;
    return (change.isGuarded ? 0 : 8) + (isExcluded ? 0 : 4) + (isTest ? 0 : 2) + (isRemoval(change) ? 0 : 1);
  };
  return changes.toSorted((a, b) => weight(a) - weight(b)).at(-1);
}

function patchesBy(mixin: Mixin): Patch[] {
  const { host: target, side, kind, module } = mixin;
  const methods = module.ancestors.filter(({ origin }) => origin === "project").flatMap(({ methods }) => methods);
  const brought = methods.filter((method) => method.side === "instance" && method.how !== "visibility");
  return brought.filter(isInProject).map((method): Patch => {
    const line = target.findMethods(method.name, side);
    // A module that loading is not seen to mix in has no place in the line yet.
    const ownPart = kind === "prepend" ? 0 : line.findIndex(({ owner }) => owner === target) + 1;
    const position = line.includes(method) ? line.indexOf(method) : ownPart;
    const behind = line.slice(position).filter((other) => other !== method);
    const original = firstByOwner(target, behind);
    const outrankedBy = firstByOwner(target, line.slice(0, position));
    return {
      ...onMethod(target, method.name, side),
      method,
      others: [],
      how: kind === "include" && side === "singleton" ? "extend" : kind,
      effect: effectOf(callsSuper(method), original !== undefined),
      original: original ?? outrankedBy,
      needsOriginal: callsSuper(method) && reachesOwner(target, side, behind),
      isGuarded: method.isGuarded,
      outrankedBy,
      mixin,
    };
  });
}

function onMethod(target: Declaration, name: string, side: Side) {
  const isTargetKnown = lineOf(target, side).every(isListed);
  return { target, name, side, symbol: symbolOf(target, name, side), isTargetKnown };
}

function effectOf(callsOn: boolean, hasOriginal: boolean): Patch["effect"] {
  if (callsOn) return "wraps";
  return hasOriginal ? "replaces" : "adds";
}
