/** What a child of a core collection does as a class, that a module on a plain collection could not. */
import type { Declaration, Evidence, Graph, Method, Place, Use } from "mixlint/rule";
import { calledName, requiresClass } from "../class-needs.js";
import { counts, ownDefinitions, ownMethods, ownUses } from "../own-code.js";
import { filesContaining } from "../ruby-names.js";
import { contains, placeIn, textAfter, textBefore, textOf } from "../source-text.js";
import { isInProject } from "../written-method.js";
import { isCopyingMethod } from "./collection-copies.js";

/** YAML, Marshal and JSON write down the object's class, and call these to save it or to build it again. */
const SERIALISING_HOOKS = new Set([
  "encode_with",
  "marshal_dump",
  "_dump",
  "init_with",
  "yaml_initialize",
  "marshal_load",
  "_load",
  "json_create",
]);
/** The module copies by `clone`, which would skip the one and give the other a keyword. */
const COPYING_HOOKS = new Set(["initialize_dup", "initialize_clone"]);
const CLASS_ONLY_MACROS = new Set(["class_attribute", "yaml_tag"]);
const COMPUTED_DEFINITION = /^(?:define_method[( ]\s*(?!:\w)|(?:class|module)_eval\b)/;
const EXACT_TEST = /(?:\binstance_of\?[( ]|\.class\s*[=!]=|\.class\.(?:eql|equal)\?[( ])\s*$/;
const EXACT_TEST_AFTER = /^\s*(?:[=!]=\s*|\.(?:eql|equal)\?[( ])[\w@.]+\.class\b/;

export function goesByItsClass(klass: Declaration, graph: Graph): Evidence | undefined {
  return (
    hasClassHook(klass) ??
    isAskedAsClass(klass) ??
    losesOwnClass(klass) ??
    mixinAsksForClass(klass) ??
    mixinWrapsCopying(klass) ??
    childrenNeedIt(klass) ??
    isVisited(klass, graph)
  );
}

export function asksForOwnClass({ body }: Method): boolean {
  return body?.calls.some((call) => call.name === "class" && call.receiver?.kind === "self") ?? false;
}

/** Parents first. */
export function childrenOf(klass: Declaration): Declaration[] {
  const family = new Set([klass]);
  for (const { subclasses } of family) {
    for (const child of subclasses) {
      if (!child.isAnonymous && child.definitions.some(({ place }) => !place.file.gem && counts(klass, place)))
        family.add(child);
    }
  }
  return [...family].slice(1);
}

function hasClassHook(klass: Declaration): Evidence | undefined {
  const hook = [...klass.methods, ...mixedInMethods(klass)].find(
    ({ name, side, place }) =>
      (SERIALISING_HOOKS.has(name) || COPYING_HOOKS.has(name) || (name === "inherited" && side === "singleton")) &&
      counts(klass, place),
  );
  if (hook) return { message: `${hook.symbol} relies on its being a class`, place: hook.place };
  const macro = klass.macros.find(({ name, place }) => CLASS_ONLY_MACROS.has(name) && counts(klass, place));
  return macro && { message: `it calls ${macro.name}, which needs a class`, place: macro.place };
}

function isAskedAsClass(klass: Declaration): Evidence | undefined {
  for (const use of ownUses(klass)) {
    const { kind, place } = use;
    if (isExactTest(place)) return { message: "objects are tested for this very class", place };
    const message = kind === "call" ? requiresClass(klass, use) : undefined;
    if (message) return { message, place };
  }
  return undefined;
}

function isExactTest(place: Place): boolean {
  return EXACT_TEST.test(textBefore(place)) || EXACT_TEST_AFTER.test(textAfter(place.file, place.end));
}

/** A `self.class` that the module's name cannot replace: it is compared, or stands in a method made by computed name. */
function losesOwnClass(klass: Declaration): Evidence | undefined {
  const holds = (outer: Place, inner: Place): boolean => outer.file === inner.file && contains(outer, inner);
  const isInComputedMethod = (place: Place): boolean =>
    klass.unknownMethods.some((unknown) => holds(unknown, place)) ||
    klass.macros.some((macro) => holds(macro.place, place) && COMPUTED_DEFINITION.test(textOf(macro.place)));
  const place = ownDefinitions(klass)
    .flatMap(({ whole }) =>
      [...textOf(whole).matchAll(/\bself\.class\b/g)].map(({ 0: text, index }) =>
        placeIn(whole.file, { start: whole.start + index, end: whole.start + index + text.length }),
      ),
    )
    .find((each) => isExactTest(each) || isInComputedMethod(each));
  return place && { message: "self.class would be the plain collection here", place };
}

/** Its `super` would give a plain collection, and a stand-in ahead of it would hide it. */
function mixinWrapsCopying(klass: Declaration): Evidence | undefined {
  const parent = klass.superclass?.name ?? "";
  const method = mixedInMethods(klass).find(({ name, body }) => isCopyingMethod(parent, name) && body?.supers.length);
  return method && { message: `${method.symbol} relies on a copy of the same class`, place: method.place };
}

function mixedInMethods(klass: Declaration): Method[] {
  return klass.mixins
    .filter(({ side, place }) => side === "instance" && counts(klass, place))
    .flatMap(({ module }) => module.ancestors.flatMap(({ methods }) => methods))
    .filter((method) => method.side === "instance" && isInProject(method));
}

/** A visitor finds its method by the name of the object's class. */
function isVisited(klass: Declaration, graph: Graph): Evidence | undefined {
  if (klass.isAnonymous) return undefined;
  const name = `visit_${klass.name.replaceAll("::", "_")}`;
  for (const file of filesContaining(graph, name)) {
    const start = file.text.search(new RegExp(`\\b${name}\\b`));
    const place = placeIn(file, { start, end: start + name.length });
    if (start >= 0 && counts(klass, place)) return { message: `a visitor has ${name} for it`, place };
  }
  return undefined;
}

/** There `self.class` would be the plain collection, and cannot be rewritten, since other hosts may share the module. */
function mixinAsksForClass(klass: Declaration): Evidence | undefined {
  const method = mixedInMethods(klass).find(asksForOwnClass);
  return method && { message: `${method.symbol} goes by self.class`, place: method.place };
}

/** `include` hands on no class methods, and no one name could replace `self.class`. */
function childrenNeedIt(klass: Declaration): Evidence | undefined {
  const children = childrenOf(klass);
  const asker = children.length > 0 ? ownMethods(klass, "instance").find(asksForOwnClass) : undefined;
  if (asker) return { message: `self.class in ${asker.symbol} may be a subclass`, place: asker.place };

  for (const child of children) {
    const isInherited = (use: Use): boolean => {
      const [method] = use.call ? child.findMethods(calledName(use) ?? "", "singleton") : [];
      return isInProject(method) && method.owner !== child && child.ancestors.includes(method.owner);
    };
    const use = ownUses(child).find(isInherited);
    if (use) return { message: `${child.name} inherits the class method ${calledName(use)}`, place: use.place };
  }
  return undefined;
}
