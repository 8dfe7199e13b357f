/** The pieces that suggestions are made of. */

import { type Code, codeOf } from "../analysis/code.js";
import type { Declaration, Method } from "../graph/model.js";
import { Draft } from "./draft.js";
import { enclosed, paragraphs, withArguments } from "./write.js";

/** Longer code would bury the advice. */
const MOST_LINES = 20;

export function isTooLong(code: string): boolean {
  return code.split("\n").length > MOST_LINES;
}

/** The parts, in a reopening of the class or module. */
export function reopened(declaration: Declaration, ...parts: (string | false | undefined)[]): string {
  return declaration.name === "Object" ? paragraphs(...parts) : enclosed(reopeningHeader(declaration), ...parts);
}

/** Where we cannot tell a class from a module, `class_eval` suits both. */
export function reopeningHeader({ kind, name }: Declaration): string {
  return kind === "unknown" ? `${name}.class_eval do` : `${kind} ${name}`;
}

/** Its source as a plain `def`, or with `self.` as a singleton method. Empty where it is no `def`. */
export function defOf(method: Method, receiver: "" | "self." = "", draft = new Draft()): string {
  const code = codeOf(method);
  if (code?.kind !== "def" || !code.nameSpan) return "";
  const { start } = code.receiver ?? code.nameSpan;
  draft.replace({ file: code.file, start, end: code.nameSpan.start }, receiver);
  return draft.print(code);
}

/** A call of the method on its class or module, with its own parameters' names for arguments. */
export function usageOf(owner: Declaration, method: Method): string {
  const argumentFor = ({ parameterKind, name, children }: Code): string[] => {
    if (parameterKind === "required") return [name ?? ""];
    return parameterKind === "keyword" && children.length === 0 ? [`${name}: value`] : [];
  };
  const list = codeOf(method)?.parameters.flatMap(argumentFor) ?? [];
  if (/\w=$/.test(method.name)) return `${owner.name}.${method.name.slice(0, -1)} = ${list[0] ?? "value"}`;
  return withArguments(`${owner.name}.${method.name}`, list);
}
