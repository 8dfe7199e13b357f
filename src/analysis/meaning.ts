/** What the names in a piece of code mean in the graph: its constants, its self, and what its calls are sent to. */

import type { Declaration, Definition, Graph, LookupStep, Method } from "../graph/model.js";
import { CLASS_MAKERS, DEFINING_CALLS, EVALUATING_CALLS, ITERATING_CALLS } from "../knowledge/calls.js";
import type { Code } from "./code.js";
import { sourceOf } from "./flow.js";
import { hasBody } from "./methods.js";

/** An instance of the declaration, or on the `singleton` side the class or module itself. */
export type Receiver = LookupStep;

/** The `class` or `module` body in which its constants are looked up. */
export function definitionAround(code: Code, graph: Graph): Definition | undefined {
  const body = code.enclosing("class", "module");
  if (!body) return undefined;
  const outer = definitionAround(body, graph);
  if (code.end <= (body.child("superclass") ?? body.child("name") ?? body).end) return outer;
  const { definitions = [] } = graph.resolve(body.name ?? "", outer) ?? {};
  return definitions.find(({ whole }) => whole.file === body.file && whole.start === body.start);
}

/** The class or module that a constant names. */
export function declarationOf(constant: Code, graph: Graph): Declaration | undefined {
  if (constant.kind !== "constant" || !constant.name || constant.child("scope")) return undefined;
  return graph.resolve(constant.name, definitionAround(constant, graph));
}

/** The method that the code stands in, or that it is the `def` of. */
export function methodAround(code: Code, graph: Graph): Method | undefined {
  let routine: Code | undefined = code;
  while (routine && !routine.isScope && !isMethodBlock(routine)) routine = routine.parent;
  const statement = routine?.kind === "block" ? routine.parent : routine;
  if (!statement || (statement.kind !== "def" && statement.kind !== "call")) return undefined;

  const isIt = (method: Method): boolean =>
    hasBody(method) && method.statement?.file === statement.file && method.statement.start === statement.start;
  for (const owner of possibleOwners(statement, graph)) {
    const method = owner?.methodHistory.find(isIt);
    if (method) return method;
  }
  return undefined;
}

function isMethodBlock({ role, parent }: Code): boolean {
  return role === "block" && DEFINING_CALLS.has(parent?.name ?? "");
}

function* possibleOwners(statement: Code, graph: Graph): Generator<Declaration | undefined> {
  yield definitionAround(statement, graph)?.declaration;
  for (let outer: Code | undefined = statement; outer; outer = outer.parent) {
    const named = outer.receiver ?? outer.child("target");
    if (named) yield declarationOf(named, graph);
  }
  yield graph.find("Object");
}

/**
 * What self is there, or a descendant of it. A block in a method is taken to keep its self unless it is evaluated in
 * another object. In a class body most blocks are kept for later, so there self is known only in a loop.
 */
export function selfAt(code: Code, graph: Graph): Receiver | undefined {
  const scope = code.enclosing("def", "block", "class", "module", "singleton-class");
  if (!scope) return undefined;
  if (scope.kind === "def" || isMethodBlock(scope)) {
    const method = methodAround(scope, graph);
    return method && { declaration: method.owner, side: method.side };
  }
  if (scope.kind !== "block") {
    const declaration = scope.kind === "singleton-class" ? undefined : definitionAround(code, graph)?.declaration;
    return declaration && { declaration, side: "singleton" };
  }

  const call = scope.role === "block" ? scope.parent : undefined;
  const name = call?.name ?? "";
  if (call && EVALUATING_CALLS.has(name)) return receiverOf(call, graph);
  if (CLASS_MAKERS.has(`${call?.receiver?.name}.${name}`)) return undefined;
  return ITERATING_CALLS.has(name) || scope.enclosing("def") ? selfAt(scope, graph) : undefined;
}

/** What a call is sent to, where the code shows it. */
export function receiverOf(call: Code, graph: Graph): Receiver | undefined {
  return call.receiver ? typeOf(call.receiver, graph) : selfAt(call, graph);
}

/** What an expression is: self, a class or module, a new instance, or a local that is given one of those once. */
export function typeOf(expression: Code, graph: Graph): Receiver | undefined {
  const code = sourceOf(expression);
  if (code.kind === "self") return selfAt(code, graph);
  if (code.kind === "constant") {
    const declaration = declarationOf(code, graph);
    return declaration && { declaration, side: "singleton" };
  }
  if (code.kind !== "call" || (code.name !== "new" && code.name !== "class")) return undefined;

  const { declaration, side } = receiverOf(code, graph) ?? {};
  if (declaration?.kind !== "class") return undefined;
  if (code.name === "class") return side === "instance" ? { declaration, side: "singleton" } : undefined;
  const isPlainNew = side === "singleton" && declaration.findMethods("new", side)[0]?.how !== "def";
  return isPlainNew ? { declaration, side: "instance" } : undefined;
}
