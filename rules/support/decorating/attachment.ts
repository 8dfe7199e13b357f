/** Whether `extend` is enough to put a mix-in in front of the object's methods. */
import type { Graph } from "mixlint/rule";
import { evidentOverrides } from "./overrides.js";
import { makerOf } from "./target-classes.js";
import { isLiteral, madeTarget, type Wrapper, wrappingsOf } from "./wrappings.js";

/**
 * `extend` puts a module behind the object's singleton methods, and `OpenStruct` and API clients keep their readers
 * there. So where a method is overridden on an object of unknown make, the module has to be prepended.
 */
export function mustPrepend(wrapper: Wrapper, graph: Graph): boolean {
  if (evidentOverrides(wrapper).length === 0) return false;
  const made = madeTarget(wrapper);
  const objects = wrappingsOf(wrapper).map(({ object, source = object, isAtLoad }) => ({ source, isAtLoad }));
  if (made && /^[A-Z]/.test(made)) objects.push({ source: made, isAtLoad: false });
  return objects.some(({ source, isAtLoad }) => /\bOpenStruct\b/.test(source) || !(isAtLoad || isPlain(source, graph)));
}

/** A literal, or made by a class whose code is known. */
function isPlain(code: string, graph: Graph): boolean {
  const maker = makerOf(code);
  const origin = maker === undefined ? undefined : graph.find(maker)?.origin;
  return isLiteral(code) || origin === "project" || origin === "core" || origin === "stdlib";
}
