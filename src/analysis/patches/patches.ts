/** Every change that the project makes to a class or module which it does not own. */
import { append } from "../../base/list-map.js";
import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Evidence, Graph, Method, Mixin } from "../../graph/model.js";
import { memo } from "../memo.js";
import { type AliasChain, aliasChainsOf } from "./alias-chains.js";
import { whyNoPatch } from "./excuses.js";
import {
  historyAfter,
  historyOf,
  holds,
  isInProject,
  isRemoval,
  isSelfAlias,
  isUnseen,
  lineOf,
  symbolOf,
  type WrittenMethod,
} from "./history.js";
import { ownerOf } from "./ownership.js";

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
  const inClass = [...bySymbol.values()].flatMap(asPatch);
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

function asPatch(changes: readonly WrittenMethod[]): Patch[] {
  const weight = ({ place: { file }, isGuarded, how }: WrittenMethod): number =>
    [!isGuarded, !file.isExcluded, !file.isTest, how !== "remove" && how !== "undef"].reduce(
      (sum, sign) => sum * 2 + Number(sign),
      0,
    );
  const method = changes.toSorted((a, b) => weight(a) - weight(b)).at(-1);
  if (!method) return [];

  const { owner: target, name, side, symbol, place, triggeredAt } = method;
  const chain = aliasChainsOf(target).findLast(
    (each) => each.symbol === symbol && each.replacement.place.file === place.file,
  );
  const line = target.findMethods(name, side);
  const original = ownersMethod(method) ?? firstByOwner(target, line);
  const callsOn = chain !== undefined || (callsSuper(method) && original?.owner !== target);
  const needsOriginal = callsOn || isRemoval(method) || takesForGranted(method);
  const ahead = line.slice(0, line.findIndex(({ owner }) => owner === target) + 1);
  return [
    {
      ...describe(target, name, side),
      method,
      others: changes.filter((other) => other !== method),
      how: chain ? "alias-chain" : "reopen",
      effect: isRemoval(method) ? "removes" : effectOf(callsOn, original !== undefined || needsOriginal),
      original,
      needsOriginal,
      isGuarded: method.isGuarded,
      outrankedBy: method.isDeferred ? undefined : ahead.find(({ place }) => place?.file.gem),
      mixin: target.mixins.find(({ statement }) => holds(statement, triggeredAt)),
      chain,
    },
  ];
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
    const behind = firstByOwner(target, line.slice(position));
    const outrankedBy = firstByOwner(target, line.slice(0, position));
    const callsOn = callsSuper(method);
    return {
      ...describe(target, method.name, side),
      method,
      others: [],
      how: kind === "include" && side === "singleton" ? "extend" : kind,
      effect: effectOf(callsOn, behind !== undefined),
      original: behind ?? outrankedBy,
      needsOriginal: callsOn,
      isGuarded: method.isGuarded,
      outrankedBy,
      mixin,
    };
  });
}

function describe(target: Declaration, name: string, side: Side) {
  const isTargetKnown = lineOf(target, side).every(isListed);
  return { target, name, side, symbol: symbolOf(target, name, side), isTargetKnown };
}

function effectOf(callsOn: boolean, hasOriginal: boolean): Patch["effect"] {
  if (callsOn) return "wraps";
  return hasOriginal ? "replaces" : "adds";
}

function callsSuper({ how, body }: Method): boolean {
  return how !== "alias" && Boolean(body?.supers.length);
}

/** What the class had under that name before the project first touched it, or was given by its owner afterwards. */
function ownersMethod({ owner, name, side }: Method): Method | undefined {
  return historyOf(owner, name, side)
    .map((method) => (isInProject(method) ? method.replaces : method))
    .findLast((method) => method !== undefined && !isInProject(method) && !isRemoval(method));
}

/** An ancestor's method counts even where the project has patched that too, but not where it brought the ancestor. */
function firstByOwner(target: Declaration, line: readonly Method[]): Method | undefined {
  const mixins = target.ancestors.flatMap(({ mixins }) => mixins).filter(({ place }) => !place.file.gem);
  const brought = new Set(mixins.flatMap(({ module }) => module.ancestors));
  return line
    .filter(({ owner }) => !brought.has(owner))
    .map((method) => (isInProject(method) ? ownersMethod(method) : method))
    .find((method) => method !== undefined && method.how !== "visibility");
}

/** Aliasing or removing a method raises unless it is there. */
function takesForGranted({ owner, name, side }: Method): boolean {
  const first = owner.methodHistory
    .filter(isInProject)
    .find((method) => method.side === side && (method.name === name || method.aliasOf === name));
  if (!first || first.isConditional || isInProject(first.original)) return false;
  return first.aliasOf === name || isRemoval(first);
}

/** Whether we know all the methods that its own authors gave it. */
export function isListed(declaration: Declaration): boolean {
  return !isUnseen(declaration) && declaration.unknownMethods.every(({ file }) => file.gem === undefined);
}
