import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import { PARAMETER_KINDS } from "./code-forms.js";
import type { Parameter } from "./syntax-facts.js";

export function parametersOf(list: SyntaxNode | undefined, text: string): Parameter[] {
  const parameters: Parameter[] = [];
  for (const node of list?.children ?? []) {
    const kind = PARAMETER_KINDS[node.type];
    if (!kind || node.field === "locals") continue;
    const name = kind === "required" ? node : node.child("name");
    const parameter: Parameter = { kind, name: name ? text.slice(name.start, name.end) : "", ...spanOf(node) };
    const value = node.child("value");
    if (value) parameter.defaultValue = spanOf(value);
    parameters.push(parameter);
  }
  return parameters;
}
