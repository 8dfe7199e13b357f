/** Tells, during the walk, which statements change a class, and how far that reaches. */
import { CLASS_EVALS, HOOKS, LOADS, METHOD_MAKERS, STRUCTURAL } from "../knowledge/vocabulary.js";
import type { SyntaxNode } from "../syntax/syntax-tree.js";
import { factoryMaker } from "./call-names.js";
import type { CallSite } from "./call-site.js";
import type { Context } from "./context.js";
import type { MacroFact } from "./facts.js";
import type { LoadMarks } from "./load-marks.js";
import { constantPath } from "./operands.js";

const STATEMENT_HOLDERS = new Set(["program", "body_statement", "block_body", "then", "else", "begin"]);

export function markChange(
  marks: LoadMarks,
  node: SyntaxNode,
  { method }: Context,
  does: NonNullable<MacroFact["does"]>,
): void {
  if (does === "patches") marks.markPatching(node);
  else marks.markLoud(node);
  const mark = method?.mark;
  if (mark) mark.does = does === "methods" ? (mark.does ?? does) : "more";
}

export function markCall(marks: LoadMarks, site: CallSite, context: Context): void {
  const { name, node, receiver } = site;
  const { text, method } = context;
  const isOnSelf = !receiver || receiver.type === "self";
  const mark = method?.mark?.mayBeOnClass ? method.mark : undefined;
  if (mark && (isStatement(node) || node.field === "right")) mark.calls.add(name);

  if (isOnSelf && LOADS.has(name)) markChange(marks, node, context, "patches");
  else if (STRUCTURAL.has(name)) {
    if (receiver && namesClass(receiver, text)) markChange(marks, node, context, "patches");
    else if (!isOnSelf) markChange(marks, node, context, "more");
    else if (context.isAtLoad || mark || isStatement(node))
      markChange(marks, node, context, changesOnlyMethods(site) ? "methods" : "more");
  } else if (factoryMaker(site, text)) {
    // A test's throwaway class changes nothing, so what its block does to self goes no further.
    if (context.isAtLoad || mark || marks.patching.has(node.parent ?? node)) markChange(marks, node, context, "more");
    else if (site.block) marks.loud.add(site.block);
  } else if (mark && handsOnClass(site, context)) markChange(marks, node, context, "more");
}

/** A constant, or its singleton class. */
function namesClass(receiver: SyntaxNode, text: string): boolean {
  const inner =
    receiver.type === "call" && text.endsWith("singleton_class", receiver.end) && receiver.child("receiver");
  return constantPath(inner || receiver, text)?.startsWith("self::") === false;
}

function changesOnlyMethods({ name, block }: CallSite): boolean {
  return METHOD_MAKERS.has(name) || (CLASS_EVALS.has(name) && !block);
}

/** A hook that gives its class to other code, or a class method that enters its argument in a registry. */
function handsOnClass({ name, receiver, arguments: list, node }: CallSite, { method, text, self }: Context): boolean {
  const isParameter = (each: SyntaxNode | undefined): boolean =>
    each?.type === "identifier" &&
    (method?.body.parameters.some((one) => one.name === text.slice(each.start, each.end)) ?? false);
  if (name === "[]=")
    return self === "class" && receiver?.type !== "identifier" && isParameter(node.parent?.child("right"));
  const isToConstant = receiver !== undefined && constantPath(receiver, text) !== undefined;
  return isToConstant && HOOKS.has(method?.name ?? "") && list.some(isParameter);
}

function isStatement({ parent, field }: SyntaxNode): boolean {
  return field === "body" || STATEMENT_HOLDERS.has(parent?.type ?? "");
}
