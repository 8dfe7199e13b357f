/** What a wrapper or a collection's child does as a class, that a module on the plain object could not. */

import type { Declaration, Evidence, Graph, Macro, Method, Mixin } from "../../graph/model.js";
import { INERT_MACROS } from "../../knowledge/classes.js";
import { COMPARISONS } from "../../knowledge/collections.js";
import { METHOD_MACROS } from "../../knowledge/method-macros.js";
import { HOOKS } from "../../knowledge/vocabulary.js";
import {
  CLASS_BOUND_HOOKS,
  CLASS_ONLY_CALLS,
  MACROS_FOR_MODULES,
  MIXINS_FOR_CLASSES,
  MIXINS_FOR_MODULES,
} from "../../knowledge/wrappers.js";
import { ownMixins } from "../classes/body.js";
import { computedNamesOf } from "../classes/by-name.js";
import { calledName, classEscapesAt } from "../classes/class-uses.js";
import { type Code, codeAt, codeOf, programOf } from "../code.js";
import { destinationOf } from "../flow.js";
import { isSelfClass } from "../idioms.js";
import { isInProject } from "../methods.js";
import { counts, ownDefinitions, ownMethods, ownUses } from "../own-code.js";
import type { Settings } from "../settings.js";
import { withHeirs, writtenMethodsOf } from "./origins.js";
import { delegationIn } from "./wrapper.js";

/** Its subclasses would become modules too, so each is asked. */
export function whyClassBound(root: Declaration, settings: Settings): Evidence | undefined {
  for (const klass of withHeirs(root)) {
    const reason =
      callsClassMacro(klass, settings) ??
      hasClassMixin(klass, settings) ??
      isUsedAsClass(klass, root) ??
      leansOnParent(klass) ??
      asksForItsClass(klass);
    if (reason) return reason;
  }
  return undefined;
}

function callsClassMacro(klass: Declaration, settings: Settings): Evidence | undefined {
  const macro = klass.macros.find((each) => counts(klass, each.place) && macroNeedsClass(klass, each, settings));
  return macro && { message: `${klass.name} calls ${macro.name}, which may need a class`, place: macro.place };
}

export function macroNeedsClass(klass: Declaration, { name, place }: Macro, { inertMacros }: Settings): boolean {
  if (CLASS_ONLY_CALLS.has(name)) return name !== "instance_methods";
  if (METHOD_MACROS.has(name)) return /^(?:self\.)?class$/.test(delegationIn(codeAt(place))?.target.literalText ?? "");
  if (INERT_MACROS.has(name) || MACROS_FOR_MODULES.has(name) || inertMacros.includes(name)) return false;
  const [method] = klass.findMethods(name, "singleton");
  return !isInProject(method) && method?.how !== "builtin";
}

function hasClassMixin(klass: Declaration, { inertMacros }: Settings): Evidence | undefined {
  const mixin = ownMixins(klass)
    .filter(({ kind, module }) => !inertMacros.includes(`${kind} ${module.name}`))
    .find((each) => each.module.ancestors.some((module) => mayNeedClass(module, each)));
  return (
    mixin && {
      message: `${klass.name} ${mixin.kind}s ${mixin.module.name}, which may need a class`,
      place: mixin.place,
    }
  );
}

function mayNeedClass({ name, origin, methods, definitions }: Declaration, { side }: Mixin): boolean {
  if (MIXINS_FOR_MODULES.test(name)) return false;
  if (origin !== "project") return origin === "unknown" || origin === "gem" || MIXINS_FOR_CLASSES.has(name);
  // What runs with the host as self or as a parameter: class methods, hooks, and a concern's blocks.
  const routines = methods.filter((each) => (each.side === "instance" ? side === "singleton" : HOOKS.has(each.name)));
  const blocks = definitions.flatMap(({ whole }) => codeAt(whole).inside("block"));
  return [...routines.flatMap((each) => codeOf(each) ?? []), ...blocks]
    .flatMap((routine) => routine.everywhere("call"))
    .some(({ name: called = "", receiver, arguments: [first] }) =>
      receiver?.name === "Class"
        ? first?.kind === "self" || first?.kind === "local"
        : (called === "new" || CLASS_ONLY_CALLS.has(called)) && /^\w/.test(called) && receiver?.kind !== "constant",
    );
}

function isUsedAsClass(klass: Declaration, root: Declaration): Evidence | undefined {
  for (const use of ownUses(klass)) {
    const { kind, through, call, inMethod, place } = use;
    const escaping = kind === "escaped" && through === "constant" ? classEscapesAt(klass, use) : undefined;
    if (escaping) return escaping;
    if (kind === "subclassed" && inMethod) return { message: `${klass.name} is subclassed as the program runs`, place };

    const name = (call && calledName(call)) || "";
    const [method] = klass.findMethods(name, "singleton");
    if (CLASS_ONLY_CALLS.has(name) && !isInProject(method) && (inMethod || through === "constant"))
      return { message: `${klass.name} is asked for ${name}, which a module would answer otherwise`, place };
  }
  // A module that includes another gets none of its class methods.
  const calls = [...klass.macros, ...ownUses(klass).map(({ call, place }) => ({ name: call?.name ?? "", place }))];
  const inherited = calls.find(({ name }) => {
    const [method] = klass === root ? [] : klass.findMethods(name, "singleton");
    return (
      isInProject(method) && method.owner !== klass && klass.superclass?.findMethods(name, "singleton").includes(method)
    );
  });
  return inherited && { message: `${klass.name} inherits the class method ${inherited.name}`, place: inherited.place };
}

/** A module has no parent, so nothing stands behind its class methods, and it has only its own methods to work on. */
function leansOnParent(klass: Declaration): Evidence | undefined {
  const reachesParent = ({ name, how, original, body }: Method): boolean =>
    how === "alias"
      ? !isInProject(original)
      : name !== "new" &&
        Boolean(body?.supers[0]) &&
        klass.findMethods(name, "singleton").every(({ side }) => side === "singleton");
  const classMethods = ownMethods(klass, "singleton");
  const method =
    [...writtenMethodsOf(klass), ...classMethods].find(({ name }) => CLASS_BOUND_HOOKS.has(name)) ??
    classMethods.find(reachesParent);
  if (method) return { message: `${method.symbol} relies on its being a class`, place: method.place };

  const computed = klass.macros.find(({ name, arguments: given, place }) => {
    const does = METHOD_MACROS.get(name)?.does;
    const isOnInherited = does === "alias" || does === "undef" || does === "visibility";
    const isBlankSlate = does === "undef" && klass.unknownMethods.some(({ start }) => start === place.start);
    return (
      isOnInherited &&
      !isBlankSlate &&
      counts(klass, place) &&
      given.some(({ kind }) => kind === "local" || kind === "splat")
    );
  });
  const saved = klass.savedMethods.find(({ statement }) => counts(klass, statement));
  const place = computed?.place ?? saved?.statement;
  return place && { message: "it saves, aliases or hides inherited methods, which a module does not have", place };
}

/** On an extended object `self.class` is the plain class. Only where it surely means this one can a name stand in. */
function asksForItsClass(klass: Declaration): Evidence | undefined {
  const meansMore = (asking: Code): boolean => {
    const { kind, by } = destinationOf(asking);
    const isInComputedMethod = asking.enclosing("def") === undefined && klass.unknownMethods.length > 0;
    return asking.role === "scope" || isInComputedMethod || kind === "tested" || COMPARISONS.has(by.name ?? "");
  };
  const own = ownDefinitions(klass).flatMap(({ whole }) => codeAt(whole).inside().flatMap(withinMethods));
  const inherited = writtenMethodsOf(klass).filter(({ owner }) => owner !== klass);
  const place =
    own.filter(isSelfClass).find(meansMore) ??
    inherited.flatMap((method) => codeOf(method)?.inside("call") ?? []).find(isSelfClass);
  return place && { message: "it relies on self.class, which would be the plain object's", place };
}

function withinMethods(code: Code): Code[] {
  return code.kind === "def" ? code.inside("call") : [code];
}

/** A `new` that cannot be seen cannot be changed. */
export function whyBuiltUnseen(klass: Declaration, graph: Graph): Evidence | undefined {
  const uses = ownUses(klass);
  const aliases = uses.flatMap(({ kind, place }) => (kind === "aliased" && destinationOf(codeAt(place)).by.name) || []);
  const inComputedScope = [...(klass.name.includes("::") ? [klass.shortName] : []), ...aliases].flatMap((name) =>
    graph
      .filesNaming(name)
      .filter((file) => !file.isTest)
      .flatMap((file) => programOf(file).everywhere("constant"))
      .filter((constant) => constant.name === name && constant.child("scope")),
  );
  const named = uses.filter(({ kind }) => kind === "named").map(({ place }) => place);
  // A mix-in's hook can hand its host to a registry.
  const enrolments = klass.mixins.filter(({ module }) => isInProject(module.ownMethod("included", "singleton")));
  const guesses = uses.some(({ kind }) => kind === "new")
    ? named.filter(({ file }) => file.kind === "template")
    : [...named, ...computedNamesOf(klass, graph), ...enrolments.map(({ place }) => place)];
  const [place] = [...inComputedScope, ...guesses];
  return place && { message: `code that we cannot follow gets hold of the class ${klass.name}`, place };
}
