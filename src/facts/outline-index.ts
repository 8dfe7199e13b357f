/** The parts of an outline that are summaries of the rest. */
import { append } from "../base/list-map.js";
import { LOAD_HOOK_CLASSES, lastSegment, MIXINS, STRUCTURAL } from "../knowledge/vocabulary.js";
import type { Expression } from "./expression.js";
import type { ConstantFact, Outline, Reference, Scope } from "./facts.js";
import { partsOf } from "./guards.js";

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

/** `routines` are the methods' bodies, which may name classes too. */
export function indexOutline(scopes: Scope[], constants: ConstantFact[] = [], routines: Expression[][] = []): Outline {
  const wanted = new Set<string>();
  const defined = new Set<string>();
  const requires = new Set<string>();
  const prefixes: string[] = [];

  const want = (expression: Expression | undefined): void => {
    if (expression?.op === "constant" && expression.name) wanted.add(expression.name);
    else if (expression?.op === "array") expression.items.forEach(want);
    else if (expression?.op === "splat") want(expression.value);
    else if (expression?.op === "call") want(expression.receiver);
  };
  const read = (part: Expression): void => {
    if (part.op === "def") want(part.receiver);
    if (part.op !== "call") return;
    const { name, receiver, arguments: list = [] } = part;
    const first = list[0]?.op === "string" || list[0]?.op === "symbol" ? list[0].name : undefined;
    const hookClass = name === "on_load" && first && LOAD_HOOK_CLASSES.get(first);
    if (hookClass) wanted.add(hookClass);
    if (STRUCTURAL.has(name) || (receiver?.op === "array" && part.block?.isLoud)) want(receiver);
    if (MIXINS.has(name) || (receiver?.op === "constant" && receiver.name === "Class")) list.forEach(want);
    if (name === "require" && first && !receiver) requires.add(first);
  };

  for (const { form, parent, subject, superclass, steps } of scopes) {
    const name = (form === "class" || form === "module") && subject?.op === "constant" ? subject.name : undefined;
    const outer = prefixes[parent] ?? "";
    const prefix = name === undefined ? outer : joined(outer, name);
    prefixes.push(prefix);
    if (name !== undefined) defined.add(prefix);
    want(subject);
    want(superclass);
    partsOf({ op: "steps", items: superclass ? [superclass, ...steps] : steps }).forEach(read);
  }
  for (const [routine] of routines) if (routine?.op === "call" && routine.block?.isLoud) partsOf(routine).forEach(read);
  for (const { path, scope, makes } of constants) if (makes) defined.add(joined(prefixes[scope] ?? "", path));

  const outline: Outline = { scopes, wanted: [...wanted], defined: [...defined], requires: [...requires] };
  if (constants.length > 0) outline.constants = constants;
  return outline;
}

function joined(prefix: string, path: string): string {
  if (path.startsWith("::")) return path.slice(2);
  return prefix ? `${prefix}::${path}` : path;
}
