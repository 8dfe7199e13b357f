/** Signs that two mix-ins share a name on purpose: they know of each other, or other code takes part. */

import type { Declaration, Evidence, Graph, Method, Place } from "../../graph/model.js";
import {
  ACTION_RUNNERS,
  BY_NAME,
  CALLED_BY_RUBY,
  HELPER_METHOD,
  PART_OF_A_MIXIN,
  VIEW_FOLDERS,
} from "../../knowledge/mixins.js";
import { mentionsOf } from "../callers.js";
import { codeAt } from "../code.js";
import { heirsOf, methodsAt, mixedMethodsOf, overriderOf, ownLineOf } from "../hosts.js";
import { declarationOf, type Receiver } from "../meaning.js";
import type { WrittenMethod } from "../methods.js";
import { counts } from "../own-code.js";
import { mayName } from "../syntax-source.js";
import type { Rivalry } from "./claims.js";
import { macroMentions, namesSentBy } from "./reach.js";

const SPECIFIC_WORDS = 3;
const FILLER = /^(?:|at|by|on|of|to|in|is|has|for|id|ids)$/;

export function whyAcquainted(
  { host, graph, name }: Rivalry,
  front: Declaration,
  back: Declaration,
): Evidence | undefined {
  return (
    names(front, back, graph) ??
    names(back, front, graph) ??
    callsInto(front, back, host) ??
    callsInto(back, front, host) ??
    overrides(front, back, name)
  );
}

/** In its code, or in its own name: `Mysql::Quoting` is a variant of `Quoting`. */
function names(module: Declaration, other: Declaration, graph: Graph): Evidence | undefined {
  const whole = PART_OF_A_MIXIN.test(other.shortName) ? (other.namespace ?? other) : other;
  const isVariant = module.name.split("::").includes(whole.shortName);
  const naming = module.definitions.find(
    ({ whole: body }) =>
      isVariant ||
      (mayName(body.file, whole.shortName) &&
        codeAt(body)
          .everywhere("constant")
          .some((constant) => declarationOf(constant, graph) === whole)),
  );
  return naming && { message: `${module.name} names ${other.name}`, place: naming.place };
}

/** It calls a method that the host has from the other alone. */
function callsInto(module: Declaration, other: Declaration, { declaration, side }: Receiver): Evidence | undefined {
  const isOthers = (name: string): boolean =>
    other.ownMethod(name, "instance") !== undefined &&
    module.findMethods(name, "instance").length === 0 &&
    declaration.ownMethod(name, side) === undefined;
  for (const method of mixedMethodsOf(module)) {
    const name = namesSentBy(method).find(isOthers);
    if (name) return { message: `${module.name} calls ${other.name}'s ${name}`, place: method.place };
  }
  return undefined;
}

/** Only a method that the front module needs for itself may have its name by chance. Any two may have `initialize`. */
function overrides(front: Declaration, back: Declaration, contested: string): Evidence | undefined {
  const override = mixedMethodsOf(front).find(
    ({ name, body }) =>
      name !== contested &&
      !CALLED_BY_RUBY.has(name) &&
      back.ownMethod(name, "instance") &&
      (body?.supers.length || !callsOwn(front, name.replace(/(?<=\w)=$/, ""))),
  );
  return override && { message: `${override.symbol} is there to override ${back.name}'s`, place: override.place };
}

/** The module's other methods that call this one. */
export function callersWithin(module: Declaration, name: string): WrittenMethod[] {
  return mixedMethodsOf(module).filter((method) => method.name !== name && namesSentBy(method).includes(name));
}

export function hasCallback(module: Declaration, name: string): boolean {
  return macroMentions(module, name).some(({ parent }) => parent?.name !== HELPER_METHOD);
}

export function callsOwn(module: Declaration, name: string): boolean {
  return callersWithin(module, name).length > 0 || hasCallback(module, name);
}

/** What only the rival overrides counts as running, since a rename brings it back. */
export function runsBesideRival({ front }: Rivalry): (method: Method, on: Receiver) => boolean {
  return (method, on) => (overriderOf(method, on)?.owner ?? front.module) === front.module;
}

export function whyNotChance({ name, front }: Rivalry): Evidence | undefined {
  const words = name.split(/[\W_]/).filter((word) => !FILLER.test(word));
  if (words.length < SPECIFIC_WORDS) return undefined;
  return { message: `${name} is too specific for both to pick it by chance`, place: front.place };
}

/** The other classes and modules whose code runs on an object that has one of the two. */
export function sharersOfSelf({ host, front, back }: Rivalry): Receiver[] {
  const heirs = [front, back].flatMap(({ module }) => heirsOf({ declaration: module, side: "instance" }));
  const steps = [host, ...heirs.filter(({ declaration }) => declaration.origin === "project")].flatMap(ownLineOf);
  const distinct = new Map(steps.map((step) => [`${step.side} ${step.declaration.name}`, step]));
  return [...distinct.values()].filter(
    ({ declaration }) => declaration !== front.module && declaration !== back.module,
  );
}

/** Where a sharer's methods use the variable or call the method. */
export function usesBy(sharer: Receiver, name: string): Place[] {
  const uses = (method: Method): boolean =>
    method.how === "attr"
      ? `@${method.name.replace(/=$/, "")}` === name
      : [...(method.body?.variables.map((use) => use.name) ?? []), ...namesSentBy(method)].includes(name);
  return methodsAt(sharer).flatMap((method) => (uses(method) ? method.place : []));
}

/** Where code that shares no self may use the name: by reflection, or in the views of a controller or helper. */
export function distantUses({ graph, host: { declaration }, name, front, back }: Rivalry): Place[] {
  const isShown = name.startsWith("@")
    ? runsActions(declaration)
    : [declaration, front.module, back.module].some(
        (each) =>
          each.name.endsWith("Helper") ||
          macroMentions(each, name).some(({ parent }) => parent?.name === HELPER_METHOD),
      );
  // A template has no code tree, and a wrong guess here only adds a place to look at.
  const inViews = graph.files
    .filter((file) => isShown && VIEW_FOLDERS.test(file.path) && file.includes(name))
    .map((file) => ({ file, start: file.text.indexOf(name), end: file.text.indexOf(name) + name.length }));
  const reflected = mentionsOf(graph, name).filter(
    ({ kind, parent }) =>
      kind !== "call" && parent?.kind === "call" && !parent.isSelfCall && BY_NAME.test(parent.name ?? ""),
  );
  return [...inViews, ...reflected].filter((place) => counts(declaration, place));
}

/** A Rails controller or mailer, or a child of a gem's controller. */
export function runsActions({ ancestors }: Declaration): boolean {
  return ancestors.some(
    ({ name, origin }) => ACTION_RUNNERS.has(name) || (origin !== "project" && /\wController$/.test(name)),
  );
}
