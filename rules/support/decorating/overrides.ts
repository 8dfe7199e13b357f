/** The methods that a mix-in would put in front of the object's own. */
import type { Declaration, Graph } from "mixlint/rule";
import { contains, textIn } from "../source-text.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import { FORWARDING_HOOKS, forwardingOf } from "./forwarding.js";
import { delegationsTo, renames } from "./named-delegation.js";
import { targetClassesOf } from "./target-classes.js";
import type { Wrapper } from "./wrappings.js";

/** Ruby and Rails call these on any object, so a wrapper that defines one overrides it. */
const COMMON_METHODS = /^(?:==|eql\?|hash|<=>|\[\]=?|each|inspect|as_json|to_(?:s|h|a|json|param|model|partial_path))$/;
const BARE_VALUE = /^(?:nil|true|false|\[\]|\{\}|""|'')$/;

/** Its own and those of its modules, private ones too, leaving out what only forwards. */
export function addedMethods({ klass, methods, names }: Wrapper): WrittenMethod[] {
  const forwarded = delegationsTo(klass, names).filter((macro) => !renames(macro));
  const mixedIn = klass.ancestors
    .filter((module) => module.kind === "module" && !klass.superclass?.ancestors.includes(module))
    .flatMap((module) => module.methods.filter(isInProject).filter(({ side }) => side === "instance"));
  return [...methods, ...mixedIn].filter(
    ({ name, place }) =>
      name !== "initialize" &&
      !FORWARDING_HOOKS.includes(name) &&
      !names.has(name.replace(/(?<=\w)=$/, "")) &&
      !forwarded.some((macro) => macro.place.file === place.file && contains(macro.place, place)),
  );
}

/** Those that call the object's own method of the same name. */
export function evidentOverrides(wrapper: Wrapper): WrittenMethod[] {
  const isOnTarget = (receiver = ""): boolean => wrapper.names.has(receiver);
  return addedMethods(wrapper).filter(
    ({ name, body }) =>
      body?.supers.length || body?.calls.some((call) => call.name === name && isOnTarget(call.receiver?.name)),
  );
}

/** A method that the object is known or likely to have already. */
export function likelyOverride(wrapper: Wrapper, graph: Graph): WrittenMethod | undefined {
  const classes = targetClassesOf(wrapper, graph);
  const isTargets = ({ name }: WrittenMethod): boolean =>
    classes.length > 0
      ? classes.some((found) => found.findMethods(name, "instance").length > 0)
      : classesDefining(name, wrapper, graph).length > 0;
  return (
    evidentOverrides(wrapper)[0] ??
    addedMethods(wrapper).find(
      (method) =>
        COMMON_METHODS.test(method.name) || isTargets(method) || onlyMasks(method) || isColumn(method.name, graph),
    )
  );
}

/** A method that does nothing is there to switch off the object's own. */
function onlyMasks({ how, body, statement }: WrittenMethod): boolean {
  return how === "def" && Boolean(body?.statements.every((span) => BARE_VALUE.test(textIn(statement.file, span))));
}

/** Where nothing names the target's class, any that has the method may be it. */
export function classesDefining(name: string, { klass }: Wrapper, graph: Graph): Declaration[] {
  if (COMMON_METHODS.test(name)) return [];
  return graph.declarations.filter((found) => {
    const method = found.ownMethod(name, "instance");
    if (!isInProject(method) || method.place.file.isTest || klass.ancestors.includes(found)) return false;
    return !found.ancestors.some((ancestor) => ancestor.origin === "project" && forwardingOf(ancestor));
  });
}

/** Active Record makes a reader, a writer and a predicate for each column, and no class shows them. */
export function isColumn(name: string, graph: Graph): boolean {
  const column = /^(\w+)[?=]?$/.exec(name)?.[1];
  const pattern = new RegExp(`^ *t\\.(?!index)\\w+ +"${column}"`, "m");
  return column !== undefined && graph.files.some((file) => file.path.endsWith("schema.rb") && pattern.test(file.text));
}
