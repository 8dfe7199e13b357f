/** Conditions that ask whether a method exists. */
import { EXISTENCE_TESTS } from "../knowledge/loading.js";
import { METHOD_MACROS } from "../knowledge/method-macros.js";
import type { Expression } from "./expression.js";
import type { Scope } from "./facts.js";

/** A polyfill's condition: it asks about methods or Ruby's version, or names the very method that it guards. */
export function isGuard(test: Expression, guarded: readonly Expression[]): boolean {
  const parts = partsOf(test);
  if (parts.some(asksForMethod)) return true;
  const names = new Set(parts.flatMap(namesAskedBy));
  return names.size > 0 && guarded.flatMap(partsOf).some((step) => namesMadeBy(step).some((name) => names.has(name)));
}

/** A condition may guard a whole class body, which is written only after it. */
export function markGuardedBodies(scopes: readonly Scope[]): void {
  const bodiesIn = (steps: readonly Expression[]): Expression[] =>
    steps.flatMap((step) => (step.op === "open" ? bodiesIn(scopes[step.scope]?.steps ?? []) : step));
  for (const { steps } of scopes) {
    for (const step of steps) {
      if (step.op !== "if" || step.isGuard) continue;
      if (isGuard(step.test, bodiesIn([...(step.yes ?? []), ...(step.no ?? []), ...(step.exit?.rest ?? [])])))
        step.isGuard = true;
    }
  }
}

function asksForMethod(part: Expression): boolean {
  if (part.op === "defined") return part.value.op === "call" && part.value.receiver !== undefined;
  if (part.op === "call" && part.name === "include?") return partsOf(part).some(listsMethods);
  return (part.op === "call" || part.op === "constant") && EXISTENCE_TESTS.test(part.name);
}

function listsMethods(part: Expression): boolean {
  return part.op === "call" && /(?:^|_)methods$/.test(part.name);
}

/** `has?(:name)`, `has?("name")` and `defined?(name)`. A key, as in `options[:name]`, is a setting instead. */
function namesAskedBy(part: Expression): string[] {
  if (part.op === "defined") return "name" in part.value ? [part.value.name.replace(/^@/, "")] : [];
  if (part.op !== "call" || part.name === "[]") return [];
  return (part.arguments ?? []).flatMap((each) =>
    each.op === "symbol" || (each.op === "string" && part.name.endsWith("?")) ? each.name.replace(/^@/, "") : [],
  );
}

function namesMadeBy(step: Expression): string[] {
  if (step.op === "def") return [step.name];
  const does = step.op === "call" && METHOD_MACROS.get(step.name)?.does;
  if (step.op !== "call" || (does !== "attr" && does !== "alias" && does !== "define")) return [];
  const names = step.arguments?.slice(0, does === "attr" ? undefined : 1) ?? [];
  return names.flatMap((each) => (each.op === "symbol" || each.op === "string" ? each.name : []));
}

/** The expression, and all that it holds. */
export function partsOf(whole: Expression): Expression[] {
  const parts = [whole];
  // An array's iterator also visits what is added on the way.
  for (const part of parts) for (const child of childrenOf(part)) if (child) parts.push(child);
  return parts;
}

function childrenOf(part: Expression): readonly (Expression | undefined)[] {
  if (part.op === "call") return [part.receiver, ...(part.arguments ?? []), ...(part.block?.steps ?? [])];
  if (part.op === "if") return [part.test, ...(part.yes ?? []), ...(part.no ?? []), ...(part.exit?.rest ?? [])];
  if (part.op === "attempt") return [...part.items, ...part.rescued];
  if ("items" in part) return part.items;
  return "value" in part && part.op !== "literal" ? [part.value] : [];
}
