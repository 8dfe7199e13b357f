/** Records what a method does with its own state, for the rules that judge and rewrite it. */

import { SENDS } from "../knowledge/vocabulary.js";
import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import { type CallSite, callSite } from "./call-site.js";
import { consumerOf } from "./consumer.js";
import type { Context } from "./context.js";
import { callWithReceiver, operandOf } from "./operands.js";
import { parametersOf } from "./parameters.js";
import type { MethodBody, VariableUse } from "./syntax-facts.js";

const METHOD_OBJECT_CALLS = new Set(["bind", "bind_call", "call"]);
const ASSIGNMENT_LISTS = new Set(["left_assignment_list", "destructured_left_assignment", "rest_assignment"]);

/** For a `def`, or for the block of a `define_method`. */
export function newBody(node: SyntaxNode, text: string): MethodBody {
  const list = node.child("parameters");
  const content = node.child("body");
  const isEndless = content !== undefined && content.type !== "body_statement" && content.type !== "block_body";
  const body: MethodBody = {
    parameters: parametersOf(list, text),
    statements: (isEndless ? [content] : (content?.children ?? [])).map(spanOf),
    variables: [],
    calls: [],
    selfUses: [],
    supers: [],
    locals: [],
  };
  const receiver = node.child("object");
  if (receiver) body.receiver = { start: receiver.start, end: node.child("name")?.start ?? receiver.end };
  if (list) body.parameterList = spanOf(list);
  if (isEndless) body.isEndless = true;
  return body;
}

export function variableUse(node: SyntaxNode, context: Context): VariableUse {
  const use: VariableUse = { name: context.text.slice(node.start, node.end), start: node.start, end: node.end };
  const parent = node.parent;
  if (!parent) return use;
  if (node.field === "left" && (parent.type === "assignment" || parent.type === "operator_assignment")) {
    const operator = parent.child("operator")?.type;
    const value = parent.child("right");
    use.write = operator === undefined ? "assign" : operator === "||=" ? "memoize" : "update";
    if (value) use.value = operandOf(value, context);
    use.assignment = spanOf(parent);
  } else if (ASSIGNMENT_LISTS.has(parent.type)) recordMultipleAssignment(use, node, parent, context);
  else if (parent.type === "exception_variable") use.write = "update";
  return use;
}

/** `@a, @b = a, b` is two plain assignments. */
function recordMultipleAssignment(use: VariableUse, node: SyntaxNode, list: SyntaxNode, context: Context): void {
  const assignment = list.type === "left_assignment_list" ? list.parent : undefined;
  const values = assignment?.child("right");
  const isPairwise =
    values?.type === "right_assignment_list" &&
    values.children.length === list.children.length &&
    ![...values.children, ...list.children].some(({ type }) => type === "splat_argument" || type === "rest_assignment");
  const value = isPairwise ? values.children[list.children.indexOf(node)] : undefined;
  use.write = value ? "assign" : "update";
  if (value) use.value = operandOf(value, context);
  if (assignment) use.assignment = spanOf(assignment);
}

export function recordCall(site: CallSite, context: Context): void {
  const { method } = context;
  if (!method || method.isLeftOut) return;
  const isSend = SENDS.has(site.name);
  if (site.receiver && !isSend && !METHOD_OBJECT_CALLS.has(site.name)) {
    if (site.receiver.type === "constant") return;
    const { kind } = operandOf(site.receiver, context);
    const mayBecomeState = kind === "local" && method.name === "initialize";
    if (kind !== "self" && kind !== "variable" && kind !== "call" && !mayBecomeState) return;
  }
  const call = callWithReceiver(
    site,
    context,
    isSend || site.name.startsWith("bind") || method.name === "method_missing",
  );
  if (context.isRebound) call.isRebound = true;
  method.body.calls.push(call);
}

export function recordSelf(node: SyntaxNode, body: MethodBody): void {
  const { role } = consumerOf(node);
  if (role === "receiver" || role === "dropped") return;
  body.selfUses.push({ role: role === "returned" ? "returned" : "passed", start: node.start, end: node.end });
}

/** Notes a call on a variable that holds a new instance. */
export function recordHeldCall(site: CallSite, context: Context): void {
  const { receiver } = site;
  if (receiver?.type !== "identifier" && receiver?.type !== "instance_variable") return;
  const held = context.held.get(context.text.slice(receiver.start, receiver.end));
  if (!held || held.isReassigned) return;
  held.instance.laterCalls ??= [];
  held.instance.laterCalls.push(callWithReceiver(site, context, false));
}

/** Notes that a local which holds a new instance is passed to a call. */
export function recordHeldArgument(node: SyntaxNode, context: Context): void {
  const held = context.held.get(context.text.slice(node.start, node.end));
  if (!held || held.isReassigned) return;
  const { role, node: taker } = consumerOf(node);
  if (role === "argument") held.instance.passedTo ??= callSite(taker, context.text).name;
}

/** After a second assignment, the variable's class is no longer known. */
export function recordReassignment(target: SyntaxNode, context: Context): void {
  const held = context.held.get(context.text.slice(target.start, target.end));
  if (!held || held.assignment === target) return;
  held.isReassigned = true;
  held.instance.laterCalls = undefined;
}
