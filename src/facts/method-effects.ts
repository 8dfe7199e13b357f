import { append } from "../base/list-map.js";
import { HOOKS, STRUCTURAL } from "../knowledge/vocabulary.js";
import type { SyntaxNode } from "../syntax/syntax-tree.js";
import type { LoadMarks, MethodMark } from "./load-marks.js";

/**
 * The methods that may change a class: those with such a statement of their own, those that call one of these in the
 * same file, hooks, and those that take the place of one of Ruby's, such as `include`.
 */
export function macrosAmong(methods: ReadonlyMap<SyntaxNode, MethodMark>, { patching }: LoadMarks): Set<MethodMark> {
  const macros = new Set<MethodMark>();
  const callers = new Map<string, MethodMark[]>();
  for (const [node, method] of methods) {
    const { name, mayBeOnClass, does, calls } = method;
    const isSpecial = mayBeOnClass && (does || HOOKS.has(name) || STRUCTURAL.has(name));
    if (isSpecial || node.children.some((child) => patching.has(child))) macros.add(method);
    else if (mayBeOnClass) for (const called of calls) append(callers, called, method);
  }
  // A Set's iterator also visits what is added on the way.
  for (const { name, mayBeOnClass } of macros)
    if (mayBeOnClass && !STRUCTURAL.has(name)) for (const caller of callers.get(name) ?? []) macros.add(caller);
  return macros;
}
