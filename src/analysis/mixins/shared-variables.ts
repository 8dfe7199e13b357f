/** A variable is shared by accident if each module keeps a value of its own there, and expects to find it again. */

import type { Evidence, Method } from "../../graph/model.js";
import { CALLBACK_MACRO, FRESH_VALUE, MUTATION } from "../../knowledge/mixins.js";
import { leavesSelf } from "../blocks.js";
import { type Code, codeOf, partsOf } from "../code.js";
import { destinationOf, writesOf } from "../flow.js";
import { heirsOf, mixedMethodsOf, overriderOf, ownLineOf } from "../hosts.js";
import { declaredValueOf } from "../idioms.js";
import { type Claim, claimsOf, type Rivalry } from "./claims.js";
import { macroMentions, sendersTo } from "./reach.js";
import { shapeOf } from "./shapes.js";
import {
  distantUses,
  runsActions,
  runsBesideRival,
  sharersOfSelf,
  usesBy,
  whyAcquainted,
  whyNotChance,
} from "./sharing.js";

/** Stands for every action, where we cannot tell which. */
const ANY_ACTION = "*";

export function whyNeverAssigned({ host, name, front, back }: Rivalry): Evidence | undefined {
  const assignsHere = (method: Method): boolean => {
    const owner = overriderOf(method, host)?.owner;
    if (owner?.kind === "class" || owner === host.declaration) return false;
    return method.how === "attr" || usesIn(method, name).some(({ role }) => role === "target");
  };
  const idle = [front, back].find(({ methods }) => !methods.some(assignsHere));
  return (
    idle && {
      message: `no method of ${idle.module.name} assigns ${host.declaration.name}'s ${name}`,
      place: idle.place,
    }
  );
}

export function whyVariableIsMeant(rivalry: Rivalry): Evidence | undefined {
  const { front, back } = rivalry;
  return (
    whyAcquainted(rivalry, front.module, back.module) ??
    whyNotOwnState(rivalry, front) ??
    whyNotOwnState(rivalry, back) ??
    whyOneValue(rivalry) ??
    whyCommonState(rivalry) ??
    whyInSeparateRequests(rivalry) ??
    whyNotChance(rivalry) ??
    whyOthersTakePart(rivalry)
  );
}

function usesIn(method: Method, name: string): Code[] {
  const routine = codeOf(method);
  return routine?.inside("variable").filter((use) => use.name === name && !leavesSelf(use, routine)) ?? [];
}

function assignmentsIn(method: Method, name: string): Code[] {
  return usesIn(method, name).flatMap((use) => (use.role === "target" ? (use.enclosing("assign") ?? []) : []));
}

function whyNotOwnState(rivalry: Rivalry, claim: Claim): Evidence | undefined {
  const { module, name, place } = claim;
  const running = mixedMethodsOf(module).filter((method) => runsBesideRival(rivalry)(method, rivalry.host));
  const readers = running.filter((method) => readsBack(method, name)).map((method) => method.name);
  if (readers.length === 0) return { message: `${module.name} keeps nothing in ${name} between calls`, place };

  const assignments = running.flatMap((method) => assignmentsIn(method, name));
  if (assignments.some((each) => each.name === "=" && comesFrom(each.child("value"), [name, ...readers])))
    return { message: `${module.name} reworks or restores the value that it finds in ${name}`, place };

  const isFilled = running.some((method) => usesIn(method, name).some(changesInPlace));
  const hasWriter = claim.methods.some(({ how }) => how === "attr");
  if (hasWriter || assignments.some((assignment) => givesValue(assignment, isFilled))) return undefined;
  return { message: `${module.name} gives ${name} no value of its own`, place };
}

/** It reads a value that it has not just assigned. */
function readsBack(method: Method, name: string): boolean {
  const routine = codeOf(method);
  if (!routine) return `@${method.name}` === name;
  const fresh = routine.statements.find(
    (statement) => statement.name === "=" && statement.child("target")?.name === name,
  );
  const freshFrom = fresh && !method.body?.yields ? fresh.end : routine.end;
  return usesIn(method, name).some(
    (use) => use.start < freshFrom && (use.role !== "target" || use.parent?.name !== "="),
  );
}

/** It is made from the variable or one of its readers, if only by way of a local. */
function comesFrom(value: Code | undefined, sources: readonly string[]): boolean {
  return (value ? partsOf(value) : []).some((part) => {
    if (part.kind !== "local")
      return (part.kind === "variable" || part.isSelfCall) && sources.includes(part.name ?? "");
    const earlier = writesOf(part).flatMap((write) => write.enclosing("assign") ?? []);
    return earlier.some((assignment) => assignment.end <= part.start && comesFrom(assignment.child("value"), sources));
  });
}

function changesInPlace({ role, parent }: Code): boolean {
  if (role === "target") return parent?.name !== "=" && parent?.name !== "||=";
  return role === "receiver" && (MUTATION.test(parent?.name ?? "") || parent?.role === "target");
}

/** Not `@size = nil` or `@size += 1`, nor a `@limits ||= {}` that only guards a read. */
function givesValue(assignment: Code, isFilled: boolean): boolean {
  const value = assignment.child("value");
  if (!value || isCleared(value) || (assignment.name !== "=" && assignment.name !== "||=")) return false;
  const isEmpty = value.children.length === 0 && (value.name === undefined || value.name === "0" || value.name === "");
  return !(isEmpty && !isFilled && assignment.name === "||=" && destinationOf(assignment).kind === "dropped");
}

function isCleared(value: Code): boolean {
  const typed = declaredValueOf(value);
  return typed ? isCleared(typed) : value.form === "nil" || value.form === "false";
}

/** As `@account ||= Account.find(params[:id])` in both. */
function whyOneValue({ name, front, back }: Rivalry): Evidence | undefined {
  const isSteady = (part: Code): boolean =>
    part.kind !== "local" && part.kind !== "yield" && !FRESH_VALUE.test(part.name ?? "");
  const [mine = [], theirs = []] = [front, back].map(({ module, methods }) =>
    methods
      .flatMap((method) => assignmentsIn(method, name))
      .flatMap((assignment) => assignment.child("value") ?? [])
      .filter((value) => ["call", "constant", "variable", "or"].includes(value.kind) && partsOf(value).every(isSteady))
      .map((value) => shapeOf(value, module)),
  );
  if (!mine.some((shape) => theirs.includes(shape))) return undefined;
  return { message: `both give ${name} the same value`, place: front.place };
}

/**
 * Parts of one class share its state, and whoever assigns `@current_user` means the one behind `current_user`.
 * Two memos still answer for each other.
 */
function whyCommonState({ host: { declaration }, name, front, back }: Rivalry): Evidence | undefined {
  const claims = [front, back];
  if (claims.every(isMemo)) return undefined;
  const wholes = declaration.ancestors.filter((each) => each === declaration || each.kind === "class");
  if (claims.every(({ module }) => wholes.some((whole) => module.name.startsWith(`${whole.name}::`))))
    return { message: `both are parts of ${declaration.name}, and share its state`, place: front.place };

  const accessor = name.replace(/^@_*/, "");
  const owner = claims.find(
    (claim) =>
      (isMemo(claim) || accessor.includes("_")) &&
      ["", "=", "?"].some((suffix) => claim.module.ownMethod(accessor + suffix, "instance")),
  );
  return owner && { message: `${name} may be assigned for ${owner.module.name}'s ${accessor}`, place: owner.place };
}

/** By `||=`, or after `return @value if defined?(@value)`. */
function isMemo({ name, methods }: Claim): boolean {
  return methods.some((method) =>
    usesIn(method, name).some(({ parent }) => parent?.name === "||=" || parent?.name === "return"),
  );
}

/** A request runs one action of a controller, with its callbacks. */
function whyInSeparateRequests(rivalry: Rivalry): Evidence | undefined {
  const { host, name, front, back } = rivalry;
  if (host.side !== "instance" || !runsActions(host.declaration)) return undefined;
  const [mine, theirs] = [actionsRunning(front, rivalry), actionsRunning(back, rivalry)];
  if ([...mine, ...theirs].includes(ANY_ACTION) || mine.some((action) => theirs.includes(action))) return undefined;
  return { message: `they assign ${name} in different actions, and a request runs one`, place: front.place };
}

function actionsRunning({ methods }: Claim, { host }: Rivalry): string[] {
  const family = heirsOf(host);
  const parts = new Set(family.flatMap(ownLineOf).map(({ declaration }) => declaration));
  const reached = new Set(methods);
  const actions: string[] = [];
  for (const { name, how, visibility, body } of reached) {
    const callers = family.flatMap((heir) => sendersTo(heir, name)).filter(({ caller }) => !caller.place.file.gem);
    const mentions = [...parts].flatMap((part) => (part.origin === "project" ? macroMentions(part, name) : []));
    const mayBeAction = how === "def" && visibility === "public" && body?.parameters.length === 0;
    const own = [...(mayBeAction ? [name] : []), ...mentions.flatMap(actionsOfCallback)];
    actions.push(...(own.length === 0 && callers.length === 0 ? [ANY_ACTION] : own));
    for (const { caller } of callers) reached.add(caller);
  }
  return actions;
}

function actionsOfCallback(mention: Code): string[] {
  const callback = mention.parent;
  if (mention.role !== "argument" || !callback || !CALLBACK_MACRO.test(callback.name ?? "")) return [];
  const only = callback.arguments.find(({ kind, name }) => kind === "pair" && name === "only")?.child("value");
  return only ? partsOf(only).flatMap((part) => part.literalText ?? []) : [ANY_ACTION];
}

/** A third module that keeps the name to itself is one more party to the accident. */
function whyOthersTakePart(rivalry: Rivalry): Evidence | undefined {
  const { name, front, back } = rivalry;
  const place =
    sharersOfSelf(rivalry).flatMap((sharer) => {
      const { declaration } = sharer;
      const claim =
        declaration.kind === "module" ? claimsOf(declaration).find((each) => each.name === name) : undefined;
      const isStranger = (): boolean =>
        [front, back].every(({ module }) => !whyAcquainted(rivalry, declaration, module));
      return claim && !whyNotOwnState(rivalry, claim) && isStranger() ? [] : usesBy(sharer, name);
    })[0] ?? distantUses(rivalry)[0];
  return place && { message: `other code uses ${name} too`, place };
}
