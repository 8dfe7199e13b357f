/** Writes names, literals, operators and assignments to variables. */
import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import { piecesOf } from "./code-text.js";
import type { Assignment, Expression, Parameter } from "./expression.js";
import { branch, FlowWriter, UNKNOWN } from "./flow-writer.js";
import { constantPath, literalText } from "./operands.js";

const LITERALS: Record<string, boolean | null | undefined> = { true: true, false: false, nil: null };
const ARRAYS = new Set(["array", "symbol_array", "string_array", "right_assignment_list"]);
const WRAPPERS: Record<string, "splat" | "double-splat" | "block-argument" | undefined> = {
  splat_argument: "splat",
  forward_argument: "splat",
  hash_splat_argument: "double-splat",
  block_argument: "block-argument",
};
const PARAMETERS: Record<string, Parameter["kind"]> = {
  splat_parameter: "rest",
  keyword_parameter: "keyword",
  hash_splat_parameter: "options",
  block_parameter: "block",
  destructured_parameter: "group",
};
/** Longer ones are prose or data, and name no class or method. */
const MAX_TEXT_LENGTH = 200;
const MAX_ITEMS = 500;

export abstract class ValueWriter extends FlowWriter {
  protected locals = new Set<string>();

  constructor(protected readonly text: string) {
    super();
  }

  /** A call, or a bare name that is no local. */
  protected abstract call(node: SyntaxNode): Expression;

  protected textOf({ start, end }: SyntaxNode): string {
    return this.text.slice(start, end);
  }

  protected expression(node: SyntaxNode): Expression {
    const { type } = node;
    switch (type) {
      case "identifier":
        return this.locals.has(this.textOf(node)) ? { op: "local", name: this.textOf(node) } : this.call(node);
      case "call":
      case "element_reference":
        return this.call(node);
      case "self":
        return { op: "self" };
      case "constant":
      case "scope_resolution":
        return this.constant(node);
      case "instance_variable":
      case "class_variable":
      case "global_variable":
        return { op: "variable", name: this.textOf(node) };
      case "simple_symbol":
      case "hash_key_symbol":
      case "delimited_symbol":
      case "bare_symbol":
        return this.words(node, "symbol");
      case "string":
      case "bare_string":
        return this.words(node, "string");
      case "integer":
      case "float":
        return this.number(node);
      case "regex":
        return node.children.length > 0 || isLong(node) ? UNKNOWN : { op: "regexp", name: this.textOf(node) };
      case "pair":
        return this.pair(node);
      case "range":
        return {
          op: node.child("operator")?.type === "..." ? "open-range" : "range",
          items: [this.part(node, "begin"), this.part(node, "end")],
        };
      case "assignment":
      case "operator_assignment":
        return this.assignment(node);
      case "unary":
        return this.unary(node);
      default:
        return this.flow(node) ?? this.other(node);
    }
  }

  private other(node: SyntaxNode): Expression {
    const { type, children } = node;
    const [literal, wrapper] = [LITERALS[type], WRAPPERS[type]];
    if (literal !== undefined) return { op: "literal", value: literal };
    if (wrapper) return { op: wrapper, value: children[0] ? this.expression(children[0]) : UNKNOWN };
    if (type === "binary") return this.call(node);
    if ((type !== "hash" && !ARRAYS.has(type)) || children.length > MAX_ITEMS) return UNKNOWN;
    return { op: type === "hash" ? "hash" : "array", items: children.map((item) => this.expression(item)) };
  }

  protected part(node: SyntaxNode, field: string): Expression {
    const child = node.child(field);
    return child ? this.expression(child) : UNKNOWN;
  }

  /** `scope::Name` is `scope.const_get(:Name)`. */
  private constant(node: SyntaxNode): Expression {
    const [path, name] = [constantPath(node, this.text), node.child("name")];
    if (path && !path.startsWith("self::")) return { op: "constant", name: path, start: node.start, end: node.end };
    const argument: Expression = name ? { op: "symbol", name: this.textOf(name) } : UNKNOWN;
    return {
      op: "call",
      name: "const_get",
      receiver: this.part(node, "scope"),
      arguments: [argument],
      ...spanOf(node),
    };
  }

  private words(node: SyntaxNode, op: "symbol" | "string"): Expression {
    const { start, end, children } = node;
    const name = literalText(node, this.text);
    // Of the escapes, only a doubled backslash is read. Between single quotes, the others are none.
    if (name?.replaceAll("\\\\", "").includes("\\") && this.text[start] !== "'") return UNKNOWN;
    if (name !== undefined) return { op, name: name.replace(/\\([\\'])/g, "$1"), start, end };
    if (isLong(node)) return UNKNOWN;
    const items = piecesOf(node, this.text).flatMap((piece, index): Expression[] => [
      ...(piece ? [{ op: "string" as const, name: piece }] : []),
      ...(children[index] ? [this.expression(children[index])] : []),
    ]);
    return { op: "template", items, isSymbol: op === "symbol" || undefined, start, end };
  }

  private number(node: SyntaxNode): Expression {
    const value = Number(this.textOf(node).replaceAll("_", ""));
    return Number.isFinite(value) ? { op: "literal", value } : UNKNOWN;
  }

  private pair(node: SyntaxNode): Expression {
    const key = this.part(node, "key");
    const isShorthand = !node.child("value") && key.op === "symbol" && this.locals.has(key.name);
    return { op: "pair", key, value: isShorthand ? { op: "local", name: key.name } : this.part(node, "value") };
  }

  private unary(node: SyntaxNode): Expression {
    const [operator, value] = [node.child("operator")?.type, this.part(node, "operand")];
    if (operator === "defined?") return { op: "defined", value };
    if (operator === "-" && value.op === "literal") return { op: "literal", value: -Number(value.value) };
    return operator === "!" || operator === "not"
      ? { op: "call", name: "!", receiver: value, ...spanOf(node) }
      : UNKNOWN;
  }

  protected assignment(node: SyntaxNode): Expression {
    const [left, operator] = [node.child("left"), node.child("operator")?.type];
    if (!left) return UNKNOWN;
    const isCall = left.type === "call" || left.type === "element_reference";
    const target = isCall ? this.call(left) : this.target(left);
    let value = this.part(node, "right");
    if (operator && operator !== "||=")
      value = { op: "call", name: operator.slice(0, -1), receiver: target, arguments: [value], ...spanOf(node) };
    if (target.op !== "call") {
      const step: Assignment = { op: "assign", target, value };
      if (operator === "||=") step.ifUnset = true;
      return step;
    }
    const setter = {
      ...target,
      name: target.name.replace(/=?$/, "="),
      arguments: [...(target.arguments ?? []), value],
    };
    return operator === "||=" ? branch(target, undefined, [setter]) : setter;
  }

  private target(node: SyntaxNode): Expression {
    const { type, children } = node;
    if (type === "identifier") this.locals.add(this.textOf(node));
    if (type === "rest_assignment") return { op: "splat", value: children[0] ? this.target(children[0]) : UNKNOWN };
    if (type.includes("left_assignment")) return { op: "array", items: children.map((child) => this.target(child)) };
    return type === "call" || type === "element_reference" ? UNKNOWN : this.expression(node);
  }

  protected parameters(list: SyntaxNode | undefined): Parameter[] {
    return (list?.children ?? []).flatMap((node): Parameter[] => {
      if (node.type === "forward_parameter" || node.field === "locals") return [];
      const [name, value] = [node.type === "identifier" ? node : node.child("name"), node.child("value")];
      const kind = PARAMETERS[node.type];
      if (name) this.locals.add(this.textOf(name));
      const parts = kind === "group" ? this.parameters(node) : undefined;
      return [{ name: name ? this.textOf(name) : "", kind, value: value && this.expression(value), parts }];
    });
  }
}

function isLong({ start, end }: SyntaxNode): boolean {
  return end - start > MAX_TEXT_LENGTH;
}
