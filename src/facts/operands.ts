import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import type { CallSite } from "./call-site.js";
import type { Call, Operand } from "./syntax-facts.js";

/** What it takes to read an expression: the file's text, and the local variables in scope. */
export interface Reading {
  readonly text: string;
  readonly locals: ReadonlySet<string>;
}

const LITERALS = new Set(["integer", "float", "nil", "true", "false"]);
const SPREADS: Record<string, Operand["kind"] | undefined> = {
  splat_argument: "splat",
  hash_splat_argument: "double-splat",
  block_argument: "block",
  forward_argument: "forward",
};
// Longer strings are prose, never names.
const MAX_NAME_LENGTH = 200;

export function withoutParentheses(node: SyntaxNode): SyntaxNode {
  let inner = node;
  while (inner.type === "parenthesized_statements" && inner.children.length === 1) inner = inner.children[0] ?? inner;
  return inner;
}

/** `A`, `A::B`, `::A` or `self::A`. Undefined for anything else, such as `klass::A`. */
export function constantPath(node: SyntaxNode, text: string): string | undefined {
  if (node.type === "constant") return text.slice(node.start, node.end);
  if (node.type !== "scope_resolution") return undefined;
  const name = node.child("name");
  const scope = node.child("scope");
  const prefix = !scope ? "" : scope.type === "self" ? "self" : constantPath(scope, text);
  return name && prefix !== undefined ? `${prefix}::${text.slice(name.start, name.end)}` : undefined;
}

/** The text of a symbol or string that interpolates nothing. */
export function literalText(node: SyntaxNode, text: string): string | undefined {
  if (node.children.length > 0 || node.end - node.start > MAX_NAME_LENGTH) return undefined;
  switch (node.type) {
    case "simple_symbol":
      return text.slice(node.start + 1, node.end);
    case "hash_key_symbol":
    case "bare_symbol":
    case "bare_string":
      return text.slice(node.start, node.end);
    case "string":
    case "delimited_symbol":
      return quotedText(node, text);
    default:
      return undefined;
  }
}

/** What stands between the quotes of a `string` or `delimited_symbol` node. */
export function quotedText(node: SyntaxNode, text: string): string {
  const first = text[node.start];
  const opening = first === "%" ? (/\w/.test(text[node.start + 1] ?? "") ? 3 : 2) : first === ":" ? 2 : 1;
  return text.slice(node.start + opening, node.end - 1);
}

export function operandOf(outer: SyntaxNode, reading: Reading): Operand {
  const { start, end } = outer;
  const node = withoutParentheses(outer);
  const [kind, name] = classify(node, reading);
  return name === undefined ? { kind, start, end } : { kind, name, start, end };
}

function classify(node: SyntaxNode, { text, locals }: Reading): [Operand["kind"], string?] {
  switch (node.type) {
    case "self":
      return ["self"];
    case "identifier": {
      const name = text.slice(node.start, node.end);
      return [locals.has(name) ? "local" : "call", name];
    }
    case "instance_variable":
    case "class_variable":
    case "global_variable":
      return ["variable", text.slice(node.start, node.end)];
    case "constant":
    case "scope_resolution": {
      const path = constantPath(node, text);
      return path ? ["constant", path] : ["other"];
    }
    case "simple_symbol":
    case "delimited_symbol":
    case "bare_symbol":
    case "string":
    case "bare_string": {
      const name = literalText(node, text);
      return name === undefined ? ["other"] : [node.type.endsWith("symbol") ? "symbol" : "string", name];
    }
    case "pair": {
      const key = node.child("key");
      return ["pair", key && literalText(key, text)];
    }
    case "call": {
      const method = node.child("method");
      const isOnSelf = (node.child("receiver")?.type ?? "self") === "self";
      const isBare = !node.child("arguments")?.children.length && !node.child("block");
      return method && isOnSelf && isBare ? ["call", text.slice(method.start, method.end)] : ["other"];
    }
    default: {
      if (LITERALS.has(node.type)) return ["literal", text.slice(node.start, node.end)];
      const spread = node.children[0];
      const kind = SPREADS[node.type];
      return kind
        ? [kind, spread?.type === "identifier" ? text.slice(spread.start, spread.end) : undefined]
        : ["other"];
    }
  }
}

/** The call as a fact. The caller adds the receiver where it is wanted. */
export function callOf(site: CallSite, reading: Reading, withArguments: boolean): Call {
  const call: Call = { name: site.name, start: site.start, end: site.end };
  if (site.nameStart !== site.start) call.nameStart = site.nameStart;
  if (site.argumentList) call.argumentList = spanOf(site.argumentList);
  if (withArguments) call.arguments = site.arguments.map((argument) => operandOf(argument, reading));
  if (site.block) call.block = spanOf(site.block);
  if (site.isSafe) call.isSafe = true;
  const { field, parent } = site.node;
  const assigned = field === "left" && parent?.type === "assignment" ? parent.child("right") : undefined;
  if (assigned) call.assigned = spanOf(assigned);
  return call;
}

export function callWithReceiver(site: CallSite, reading: Reading, withArguments: boolean): Call {
  const call = callOf(site, reading, withArguments);
  if (site.receiver) call.receiver = operandOf(site.receiver, reading);
  return call;
}
