/** Whether code from a decorator can run in `wrap`, where there is no instance yet. */
import type { Call, Declaration, Span } from "mixlint/rule";
import { mainDefinition } from "../own-code.js";
import { contains } from "../source-text.js";
import { isInProject, isOnSelf, type WrittenMethod } from "../written-method.js";

/**
 * The class's own methods that the code calls, however indirectly, and which the module therefore needs as functions.
 * Absent if it needs an instance. It may read the `standIns`, which are variables that locals have replaced.
 */
export function helpersOf(
  klass: Declaration,
  method: WrittenMethod,
  span: Span,
  standIns: ReadonlyMap<string, string> = new Map(),
  helpers = new Set<WrittenMethod>(),
): Set<WrittenMethod> | undefined {
  const { variables = [], selfUses = [], supers = [], calls = [] } = method.body ?? {};
  const isWithin = (inner: Span): boolean => contains(span, inner);
  const touchesState = variables.filter(isWithin).some(({ name, write }) => write || !standIns.has(name));
  if (touchesState || selfUses.some(isWithin) || supers.some(isWithin)) return undefined;

  for (const call of calls.filter(isWithin).filter(isOnSelf)) {
    const [callee] = klass.findMethods(call.name, "instance");
    if (!isInProject(callee)) {
      if (!worksAnywhere(klass, call)) return undefined;
    } else if (callee.how !== "def" || callee.definition !== mainDefinition(klass)) {
      return undefined;
    } else if (!helpers.has(callee)) {
      const isTaken = klass.ownMethod(callee.name, "singleton") !== undefined;
      if (isTaken || !helpersOf(klass, callee, callee.statement, new Map(), helpers.add(callee))) return undefined;
    }
  }
  return helpers;
}

/** Kernel's functions, such as `raise` and `Array`, and `self.class`, which gives way to the module's name. */
function worksAnywhere(klass: Declaration, { name }: Call): boolean {
  const isFunction = klass
    .findMethods(name, "singleton")
    .some(({ owner, visibility }) => owner.name === "Kernel" && visibility === "private");
  return isFunction || name === "class";
}
