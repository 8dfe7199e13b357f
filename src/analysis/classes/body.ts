/** What in a class's own bodies needs it to be a class. These answers are cheap, so ask for them first. */

import type { Declaration, Definition, Evidence, Macro, Method, Mixin } from "../../graph/model.js";
import { DEFINING_CALLS, EVALUATING_CALLS, SENDING_CALLS } from "../../knowledge/calls.js";
import { CLASS_ONLY_METHODS, INERT_MACROS, INERT_MIXINS, MODULE_HOOKS } from "../../knowledge/classes.js";
import { METHOD_MACROS } from "../../knowledge/method-macros.js";
import { HOOKS, MIXINS } from "../../knowledge/vocabulary.js";
import { codeAt } from "../code.js";
import { callsOnSelf } from "../methods.js";
import { counts, mainDefinition, notFullyKnown, ownDefinitions, ownMethods } from "../own-code.js";
import { placeIn } from "../places.js";
import type { Settings } from "../settings.js";
import type { ClassContext } from "./exemptions.js";

/** It has a parent or children, mixes in behaviour, calls a macro, or is not fully known. */
export function bodyNeedsClass(klass: Declaration, context: ClassContext): Evidence | undefined {
  return borrowsBehaviour(klass, context) ?? isSubclassed(klass) ?? aliasesClassMethod(klass) ?? notFullyKnown(klass);
}

/** A parent, a mix-in or a macro, as far as the options spare them. */
export function borrowsBehaviour(klass: Declaration, { options, settings }: ClassContext): Evidence | undefined {
  return (
    (options.allowChildren ? hasParent(klass) : undefined) ??
    (options.allowMixins ? mixesInBehaviour(klass, settings) : undefined) ??
    (options.allowMacros ? callsMacro(klass, settings) : undefined)
  );
}

export function hasParent(klass: Declaration): Evidence | undefined {
  const parent = klass.superclass?.name ?? "Object";
  // Scripts that are never loaded together may give one name different parents, so each definition is asked.
  for (const { superclass, place: name } of ownDefinitions(klass)) {
    if (!superclass) continue;
    const place = placeIn(name.file, superclass);
    const written = parent === "Object" ? codeAt(place).name?.replace(/^::/, "") : parent;
    if (written !== "Object") return { message: `it inherits from ${written ?? "another class"}`, place };
  }
  const isFromTests = klass.definitions.some(({ superclass }) => superclass);
  if (parent === "Object" || isFromTests) return undefined;
  return { message: `it inherits from ${parent}`, place: klass.definitions[0]?.place };
}

function isSubclassed(klass: Declaration): Evidence | undefined {
  const isOwn = ({ place }: Definition): boolean => counts(klass, place);
  const child = klass.subclasses.flatMap(({ definitions }) => definitions).find(isOwn);
  if (child) return { message: "subclassed", place: child.place };

  const hook = klass.ownMethod("inherited", "singleton");
  return hook && counts(klass, hook.place) ? { message: "it expects subclasses", place: hook.place } : undefined;
}

function aliasesClassMethod(klass: Declaration): Evidence | undefined {
  const alias = klass.methodHistory.find(
    ({ side, aliasOf = "", place }) => side === "singleton" && CLASS_ONLY_METHODS.has(aliasOf) && counts(klass, place),
  );
  return alias && { message: `its ${alias.name} is an alias of ${alias.aliasOf}`, place: alias.place };
}

/** What the project mixes into it, apart from Sorbet's macros and `extend self`. */
export function ownMixins(subject: Declaration): Mixin[] {
  return subject.mixins.filter(
    ({ module, place, triggeredAt }) =>
      module !== subject && !INERT_MIXINS.has(module.name) && counts(subject, triggeredAt ?? place),
  );
}

/** The config names an inert mix-in as it is written: `extend Memoist`. */
function activeMixins(klass: Declaration, { inertMacros }: Settings): Mixin[] {
  return ownMixins(klass).filter(({ kind, module }) => !inertMacros.includes(`${kind} ${module.name}`));
}

function mixesInBehaviour(klass: Declaration, settings: Settings): Evidence | undefined {
  const mixin = activeMixins(klass, settings).find(({ side, module }) => side === "instance" && hasBehaviour(module));
  return mixin && { message: `it ${mixin.kind}s ${mixin.module.name}`, place: mixin.place };
}

function hasBehaviour(module: Declaration): boolean {
  if (module.origin === "unknown" || module.ancestry !== "complete") return true;
  return module.ancestors.some(
    (ancestor) =>
      ancestor.unknownMethods.length > 0 ||
      ancestor.extends.length > 0 ||
      ancestor.macros.some(({ name }) => name === "extend") ||
      ancestor.methods.some(({ side, name }) => side === "instance" || HOOKS.has(name)),
  );
}

/** A class-level call or an `extend` that may work only in a class. */
function callsMacro(klass: Declaration, settings: Settings): Evidence | undefined {
  // With no instance methods to describe, code that is in sight can be taken at its word.
  const trustsPlainCode = ownMethods(klass, "instance").length === 0;
  const isInert = ({ name, side }: Macro): boolean => {
    if (INERT_MACROS.has(name) || settings.inertMacros.includes(name)) return true;
    const own = side === "instance" ? klass.ownMethod(name, "singleton") : undefined;
    return own !== undefined && (own.how === "attr" || (trustsPlainCode && isPlainFunction(own)));
  };
  const macro = klass.macros.find((each) => counts(klass, each.place) && !isInert(each));
  if (macro) return { message: `it calls the macro ${macro.name}, which may need a class`, place: macro.place };

  const mixin = activeMixins(klass, settings).find(
    ({ side, module }) => side === "singleton" && !(trustsPlainCode && module.ancestors.every(holdsPlainFunctions)),
  );
  return mixin && { message: `it is extended with ${mixin.module.name}, which may need a class`, place: mixin.place };
}

function holdsPlainFunctions({ origin, ancestry, unknownMethods, macros, methods }: Declaration): boolean {
  const isInSight = origin === "project" && ancestry === "complete" && unknownMethods.length === 0;
  return (
    isInSight &&
    methods.length > 0 &&
    macros.every(({ name }) => INERT_MACROS.has(name)) &&
    methods.every(isPlainFunction)
  );
}

/** What reaches for a class's own methods, or shapes its instances. */
const CLASS_WORK = [CLASS_ONLY_METHODS, METHOD_MACROS, MIXINS, DEFINING_CALLS, EVALUATING_CALLS, SENDING_CALLS];

/** It would do the same if self were a module. */
function isPlainFunction(method: Method): boolean {
  const { how, name, place, body } = method;
  if (how !== "def" || !body || place?.file.gem || MODULE_HOOKS.has(name)) return false;
  const doesClassWork = callsOnSelf(method).some((call) => CLASS_WORK.some((names) => names.has(call.name)));
  return !doesClassWork && body.selfUses.length === 0 && body.supers.length === 0;
}

/** The `class` bodies besides the one that is reported. Each has to become a module with it. */
export function reopeningsOf(klass: Declaration): Required<Evidence>[] {
  const main = mainDefinition(klass);
  return klass.definitions
    .filter((definition) => definition.form === "class" && definition !== main && !definition.place.file.gem)
    .map(({ place }) => ({ message: "also opened here", place }));
}
