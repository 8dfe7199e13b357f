/** The parts of an outline that are summaries of the rest. */
import { append } from "../base/list-map.js";
import { CLASS_EVALS, lastSegment, MIXINS, STRUCTURAL } from "../knowledge/vocabulary.js";
import type { Argument, Outline, Reference, Scope, Step } from "./facts.js";

/** References by the last segment of their path, those to self first. `lookups` are paths that no reference records. */
export function groupByName(
  references: readonly Reference[],
  lookups: Iterable<string> = [],
): Map<string, Reference[]> {
  const groups = new Map<string, Reference[]>([["", []]]);
  for (const path of lookups) groups.set(lastSegment(path), []);
  for (const reference of references) append(groups, lastSegment(reference.path), reference);
  return groups;
}

export function mentionsOf(groups: ReadonlyMap<string, unknown>): string {
  return [...groups.keys()].join(" ");
}

export function indexOutline(scopes: Scope[]): Outline {
  const wanted = new Set<string>();
  const defined = new Set<string>();
  const requires = new Set<string>();
  const prefixes: string[] = [];

  const want = (argument: Argument | undefined): void => {
    if (argument?.kind === "constant" && argument.name) wanted.add(argument.name);
    if (argument?.factory?.maker === "Class") want(argument.factory.arguments[0]);
    argument?.items?.forEach(want);
  };
  const read = (step: Step, prefix: string): void => {
    if (step.op === "def") {
      want(step.receiver);
      for (const effect of step.effects?.steps ?? []) read(effect, prefix);
    } else if (step.op === "assign" && step.target.kind === "constant" && step.value?.factory) {
      defined.add(joined(prefix, step.target.name));
      want(step.value);
    } else if (step.op === "call") {
      const list = step.arguments ?? [];
      if (STRUCTURAL.has(step.name) || CLASS_EVALS.has(step.name) || step.receiver?.items) want(step.receiver);
      if (MIXINS.has(step.name)) list.forEach(want);
      if (step.name === "require" && list[0]?.kind === "string" && list[0].name) requires.add(list[0].name);
    }
  };

  for (const { form, parent, subject, superclass, steps } of scopes) {
    const isNamed = form === "class" || form === "module";
    const outer = prefixes[parent] ?? "";
    const prefix = isNamed ? joined(outer, subject?.name) : outer;
    prefixes.push(prefix);
    if (isNamed) defined.add(prefix);
    want(subject);
    want(superclass);
    for (const step of steps) read(step, prefix);
  }

  return { scopes, wanted: [...wanted], defined: [...defined], requires: [...requires] };
}

function joined(prefix: string, path = ""): string {
  return path.startsWith("::") ? path.slice(2) : prefix ? `${prefix}::${path}` : path;
}
