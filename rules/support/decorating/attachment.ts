/** Whether `extend` is enough to put a mix-in in front of the object's methods. */
import type { Graph } from "mixlint/rule";
import { overrideIn } from "./shared-target.js";
import { madeTarget, type Wrapper, wrappingsOf } from "./wrappings.js";

const LITERAL = /^(?:[[{"']|%[wi])/;

/**
 * `extend` puts a module behind the object's singleton methods, and `OpenStruct` and API clients keep their readers
 * there. So where a method is overridden on an object of unknown make, the module has to be prepended.
 */
export function mustPrepend(wrapper: Wrapper, graph: Graph): boolean {
  if (!overrideIn(wrapper)) return false;
  const made = madeTarget(wrapper);
  const objects = wrappingsOf(wrapper).map(({ object, source = object, isAtLoad }) => ({ source, isAtLoad }));
  if (made && /^[A-Z]/.test(made)) objects.push({ source: made, isAtLoad: false });
  return objects.some(({ source, isAtLoad }) => /\bOpenStruct\b/.test(source) || !(isAtLoad || isPlain(source, graph)));
}

function isPlain(code: string, graph: Graph): boolean {
  const maker = /^(?:::)?([A-Z][\w:]*)\./.exec(code)?.[1];
  const origin = maker === undefined ? undefined : graph.find(maker)?.origin;
  return LITERAL.test(code) || origin === "project" || origin === "core" || origin === "stdlib";
}
