/** A method is hidden by accident if a call that was meant for it now gets a stranger's. */

import type { Evidence, Method } from "../../graph/model.js";
import { AGREED_NAMES, CALLED_BY_RUBY } from "../../knowledge/mixins.js";
import { codeOf } from "../code.js";
import { hostsOf, isUniversal, mixedMethodsOf, mixinsBringing, overriderOf, ownLineOf } from "../hosts.js";
import { isBlankValue } from "../idioms.js";
import { isWritten } from "../methods.js";
import { isVariable, type Rivalry } from "./claims.js";
import { isAbstractMethod, misfitOf, resultClassesOf } from "./misfit.js";
import { type InnerCall, innerCallsOf, isSureToBeMade, mayRun, sendersTo } from "./reach.js";
import { areSameMethod } from "./shapes.js";
import {
  callersWithin,
  callsOwn,
  hasCallback,
  runsBesideRival,
  usesBy,
  whyAcquainted,
  whyNotChance,
} from "./sharing.js";

/** A call that fails, since it reaches another method than the one that it was written for. */
export interface FailingCall extends InnerCall {
  readonly error: string;
}

export function whyNothingIsHidden({ host, name, front, back }: Rivalry): Evidence | undefined {
  const [[winner], [loser]] = [front.methods, back.methods];
  if (
    !ownLineOf(host).some(({ declaration }) => declaration === back.module) &&
    back.module.mixedInto.some((mixin) => isUniversal(mixin.host))
  )
    return {
      message: `${back.module.name} is included in Object too, so which ${name} runs depends on load order`,
      place: back.place,
    };

  const chained = [winner, loser].find(({ body }) => body?.supers.length);
  if (chained) return { message: `${chained.symbol} calls super`, place: chained.place };
  const ahead = overriderOf(winner, host);
  if (ahead) return { message: `${ahead.symbol} overrides both mix-ins' methods`, place: ahead.place };

  const arePrivate = winner.visibility === "private" && loser.visibility === "private";
  const isCalled = sendersTo(host, name).some(
    ({ caller }) => caller.owner === back.module || caller.owner === host.declaration,
  );
  if (!arePrivate && !isCalled && !hasCallback(back.module, name))
    return { message: `neither ${back.module.name} nor ${host.declaration.name} calls ${name}`, place: back.place };
  if (!isAbstractMethod(loser)) return undefined;
  return { message: `${loser.symbol} is abstract, and ${front.module.name} supplies it`, place: front.place };
}

export function failingCallIn({ graph, host, name, front, back }: Rivalry): FailingCall | undefined {
  const calls = isVariable({ name }) ? [] : innerCallsOf(host, name);
  for (const inner of calls.filter(({ caller }) => caller.owner !== front.module)) {
    const error = misfitOf(inner, back.methods[0], front.methods[0], graph);
    if (error && isSureToBeMade(inner, graph)) return { ...inner, error };
  }
  return undefined;
}

/** `colliding` are the variables that the two modules share by accident: code that uses one of them differs by that. */
export function whyOverrideIsMeant(rivalry: Rivalry, colliding: readonly string[]): Evidence | undefined {
  if (failingCallIn(rivalry)) return undefined;
  const { name, front, back } = rivalry;
  const [[winner], [loser]] = [front.methods, back.methods];
  const readsColliding = colliding.some((variable) =>
    usesBy({ declaration: back.module, side: "instance" }, variable).includes(loser.place),
  );
  if (!readsColliding && areSameMethod(winner, loser))
    return { message: `both modules' ${name} do the same`, place: front.place };
  if (isPlaceholder(loser) || AGREED_NAMES.has(name))
    return { message: `${loser.symbol} is a default to override`, place: back.place };

  const acquaintance = whyAcquainted(rivalry, front.module, back.module);
  if (acquaintance) return acquaintance;
  if (CALLED_BY_RUBY.has(name))
    return canChain(rivalry)
      ? undefined
      : { message: `a bare super in ${name} may not suit every host`, place: front.place };
  if (!callsOwn(front.module, name) && !isOwnOffer(rivalry))
    return { message: `${winner.symbol} is there to override ${back.module.name}'s`, place: front.place };
  return whyNotMissed(rivalry) ?? whyNotChance(rivalry);
}

/** It is public, and a part of what its module offers rather than a replacement for a setting or for a gem's method. */
function isOwnOffer({ host, front, back }: Rivalry): boolean {
  const [[winner], [loser]] = [front.methods, back.methods];
  const [[mine], [theirs]] = [resultClassesOf(winner), resultClassesOf(loser)];
  // What a child mixes in over a method of its parent is most often meant to fill a template.
  if (winner.visibility !== "public" || mixinsBringing(host, back.module).length === 0) return false;
  if (mine && theirs && mine !== theirs && mine !== "NilClass") return true;
  const offersMore = mixedMethodsOf(front.module).some(({ name }) => !back.module.ownMethod(name, "instance"));
  return !isSetting(loser) && (loser.visibility !== "public" || (offersMore && back.module.origin === "project"));
}

/** The hidden method is missed by its own module's code, or by a host that can hardly mean the other's helper. */
function whyNotMissed(rivalry: Rivalry): Evidence | undefined {
  const { host, name, front, back } = rivalry;
  const isMissed =
    hasCallback(back.module, name) ||
    callersWithin(back.module, name).some((caller) => mayRun(caller, host, rivalry.graph, runsBesideRival(rivalry))) ||
    (back.methods[0].visibility === "public" &&
      front.methods[0].visibility !== "public" &&
      sendersTo(host, name).some(({ caller }) => caller.owner === host.declaration));
  if (isMissed) return undefined;
  const message = `no code of ${back.module.name} that calls ${name} is seen to run in ${host.declaration.name}`;
  return { message, place: back.place };
}

/** It gives nothing, or a bare yes or no. */
function isPlaceholder(method: Method): boolean {
  return codeOf(method)?.statements.every(isBlankValue) ?? false;
}

/** It gives one fixed value. */
function isSetting(method: Method): boolean {
  return codeOf(method)?.inside("call", "variable", "local").length === 0;
}

/** Neither takes arguments, and in no host would the new `super` reach any other written `initialize`. */
function canChain({ name, front, back }: Rivalry): boolean {
  if (name !== "initialize" || [front, back].some(({ methods }) => methods[0].body?.parameters.length !== 0))
    return false;
  return hostsOf(front.module).every(({ declaration, side }) => {
    const line = declaration.findMethods(name, side);
    const next = line[line.indexOf(front.methods[0]) + 1];
    return next?.owner === back.module || (!isWritten(next) && declaration.ancestry === "complete");
  });
}
