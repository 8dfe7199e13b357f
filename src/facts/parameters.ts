import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import type { Parameter } from "./syntax-facts.js";

const KINDS: Record<string, Parameter["kind"] | undefined> = {
  identifier: "required",
  optional_parameter: "optional",
  splat_parameter: "rest",
  keyword_parameter: "keyword",
  hash_splat_parameter: "keyword-rest",
  block_parameter: "block",
  forward_parameter: "forward",
  destructured_parameter: "destructured",
};

export function parametersOf(list: SyntaxNode | undefined, text: string): Parameter[] {
  const parameters: Parameter[] = [];
  for (const node of list?.children ?? []) {
    const kind = KINDS[node.type];
    if (!kind || node.field === "locals") continue;
    const name = kind === "required" ? node : node.child("name");
    const parameter: Parameter = { kind, name: name ? text.slice(name.start, name.end) : "", ...spanOf(node) };
    const value = node.child("value");
    if (value) parameter.defaultValue = spanOf(value);
    parameters.push(parameter);
  }
  return parameters;
}

/** The names that positional arguments are bound to. A rest parameter keeps its `*`. */
export function positionalNames(parameters: readonly Parameter[]): string[] {
  return parameters
    .filter(({ kind }) => kind === "required" || kind === "optional" || kind === "rest" || kind === "destructured")
    .map(({ kind, name }) => (kind === "rest" ? `*${name}` : name));
}
