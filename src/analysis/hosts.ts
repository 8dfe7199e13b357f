/** Who has a module, which modules a host has, and which of their methods run there. */

import type { Side } from "../facts/syntax-facts.js";
import type { Declaration, Method, Mixin, Place } from "../graph/model.js";
import { UNIVERSAL_ANCESTORS } from "../knowledge/mixins.js";
import type { Receiver } from "./meaning.js";
import { memo } from "./memo.js";
import { isWritten, type WrittenMethod } from "./methods.js";
import { counts } from "./own-code.js";

export const SIDES: readonly Side[] = ["instance", "singleton"];

export function isUniversal({ name }: Declaration): boolean {
  return UNIVERSAL_ANCESTORS.has(name);
}

/** Remembers one answer for each side of a class or module. */
export function memoByReceiver<Answer>(compute: (receiver: Receiver) => Answer): (receiver: Receiver) => Answer {
  const bySide = (side: Side): ((declaration: Declaration) => Answer) =>
    memo((declaration: Declaration) => compute({ declaration, side }));
  const answers = { instance: bySide("instance"), singleton: bySide("singleton") };
  return ({ declaration, side }) => answers[side](declaration);
}

/** The written methods on one side of a class or module, without those that tests add. */
export function methodsAt({ declaration, side }: Receiver): WrittenMethod[] {
  return declaration.methods.filter(isWritten).filter((each) => each.side === side && counts(declaration, each.place));
}

/** What a module gives its hosts. */
export function mixedMethodsOf(declaration: Declaration): WrittenMethod[] {
  return methodsAt({ declaration, side: "instance" });
}

/** The lookup line, short of what every object or class has. */
export const ownLineOf = memoByReceiver(({ declaration, side }): readonly Receiver[] => {
  const line = declaration.lookupLine(side);
  const end = line.findIndex((step) => step.declaration !== declaration && isUniversal(step.declaration));
  return end < 0 ? line : line.slice(0, end);
});

/** The receiver itself, then all that have it in their line: by descent, or through any number of mix-ins. */
export function heirsOf(receiver: Receiver): Receiver[] {
  const heirs = [receiver];
  const seen = { instance: new Set<Declaration>(), singleton: new Set<Declaration>() };
  const add = (declaration: Declaration, side: Side): void => {
    if (!seen[side].has(declaration) && !isUniversal(declaration)) heirs.push({ declaration, side });
    seen[side].add(declaration);
  };
  seen[receiver.side].add(receiver.declaration);
  for (const { declaration, side } of heirs) {
    for (const subclass of declaration.subclasses) add(subclass, side);
    if (side === "instance") for (const mixin of declaration.mixedInto.filter(isInForce)) add(mixin.host, mixin.side);
  }
  return heirs;
}

/** The classes and modules that can be sent a module's methods. One that only passes the module on is not among them. */
export const hostsOf = memo((module: Declaration): Receiver[] =>
  heirsOf({ declaration: module, side: "instance" }).filter(
    ({ declaration, side }) => side === "singleton" || declaration.kind !== "module",
  ),
);

/** Where the host asks for the mix-in: its own line, or the one that sets off a hook. */
export function siteOfMixin({ triggeredAt, place }: Mixin): Place {
  return triggeredAt ?? place;
}

/** It is made as the program loads, and not only by a test. */
function isInForce(mixin: Mixin): boolean {
  return !mixin.isDeferred && counts(mixin.host, siteOfMixin(mixin));
}

export function mixinsAt({ declaration, side }: Receiver): Mixin[] {
  return isUniversal(declaration) ? [] : declaration.mixins.filter((mixin) => mixin.side === side && isInForce(mixin));
}

/** The receiver's own mix-ins that bring the module. */
export function mixinsBringing(receiver: Receiver, module: Declaration): Mixin[] {
  return mixinsAt(receiver).filter((mixin) => mixin.module.ancestors.includes(module));
}

/** The method that runs in its place there, since it calls no `super` and keeps no alias of it. */
export function overriderOf(method: Method, { declaration, side }: Receiver): Method | undefined {
  const found = declaration.findMethods(method.name, side);
  const overrider = found
    .slice(0, Math.max(0, found.indexOf(method)))
    .find(({ how, body, place }) => how !== "visibility" && !body?.supers.length && counts(declaration, place));
  return overrider?.owner.methods.some(({ original }) => original === method) ? undefined : overrider;
}

export function runsOn(method: Method, receiver: Receiver): boolean {
  return (
    receiver.declaration.findMethods(method.name, receiver.side).includes(method) && !overriderOf(method, receiver)
  );
}

/** We have no list of its methods. */
export function isUnseen({ origin, isOpaque }: Declaration): boolean {
  return isOpaque || origin === "unknown";
}

/**
 * The classes and modules in which Ruby looks for its methods. One script's top-level `include` of a gem's module
 * would leave every class in the project unknown, so that is left out.
 */
export function lineOf(subject: Declaration, side: Side): Declaration[] {
  const isGlobal = ({ mixedInto }: Declaration): boolean =>
    mixedInto.length > 0 && mixedInto.every(({ host }) => host.name === "Object");
  return subject
    .lookupLine(side)
    .map(({ declaration }) => declaration)
    .filter((ancestor) => !(isUnseen(ancestor) && isGlobal(ancestor)));
}

/** What a method is written for: its class, or each host of its module. */
export function receiversOf({ owner, side }: Pick<Method, "owner" | "side">): Receiver[] {
  return side === "instance" && owner.kind === "module" ? hostsOf(owner) : [{ declaration: owner, side }];
}
