/** Whether code in two modules does the same, however it is spelled. */
import type { Declaration, Method } from "../../graph/model.js";
import { SYNONYMS } from "../../knowledge/mixins.js";
import { type Code, codeOf, unwrapped } from "../code.js";

export function areSameMethod(a: Method, b: Method): boolean {
  return shapeOfMethod(a, [a]) === shapeOfMethod(b, [b]);
}

function shapeOfMethod(method: Method, open: readonly Method[]): string {
  const routine = codeOf(method);
  if (!routine) return method.how === "attr" ? `@${method.name}` : `${method.how} ${method.name}`;
  return routine.children.map((child) => shapeOf(child, method.owner, open)).join();
}

/** Without layout or the names of locals. The module's own constants and helpers stand for what they are there. */
export function shapeOf(expression: Code, module: Declaration, open: readonly Method[] = []): string {
  const code = unwrapped(expression);
  const name = code.name ?? "";
  const children = code.children
    .filter(({ kind, role }) => !(kind === "self" && role === "receiver"))
    .map((child) => shapeOf(child, module, open));
  const helper = code.isSelfCall ? module.ownMethod(name, "instance") : undefined;

  if (helper && !open.includes(helper)) return [...children, shapeOfMethod(helper, [...open, helper])].join();
  if (code.kind === "jump" && name === "return") return children.join();
  if (code.kind === "variable") return name;
  if (code.kind === "constant") return holderOf(name, module) + name;
  if (code.kind === "call" && code.receiver && children.length === 1) {
    const chain = `${children[0]}.${name}`;
    return SYNONYMS.get(chain) ?? chain;
  }
  const position = code.binding?.scope
    .inside("parameter", "local")
    .findIndex(({ binding }) => binding === code.binding);
  return `${code.parameterKind ?? code.kind}:${position ?? name}${code.pieces ?? ""}(${children})`;
}

function holderOf(constant: string, scope: Declaration | undefined): string {
  if (!scope || scope.name === "Object") return "";
  return scope.constants.includes(constant) ? `${scope.name}::` : holderOf(constant, scope.namespace);
}
