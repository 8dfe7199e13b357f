import { NO_CHILDREN, type SyntaxNode } from "../syntax/syntax-tree.js";
import type { Span } from "./syntax-facts.js";

/** One shape for every way to write a call: `a.b(c)`, `b`, `a.b = c`, `a[b]`, `a << b`. */
export interface CallSite extends Span {
  node: SyntaxNode;
  name: string;
  nameStart: number;
  receiver: SyntaxNode | undefined;
  arguments: readonly SyntaxNode[];
  argumentList: Span | undefined;
  block: SyntaxNode | undefined;
  isSafe: boolean;
}

/** For a `call`, `element_reference`, `binary` or `identifier` node. The span leaves out the block. */
export function callSite(node: SyntaxNode, text: string): CallSite {
  const site: CallSite = {
    node,
    start: node.start,
    end: node.end,
    name: "",
    nameStart: node.start,
    receiver: undefined,
    arguments: NO_CHILDREN,
    argumentList: undefined,
    block: undefined,
    isSafe: false,
  };
  if (node.type === "call") readCall(site, text);
  else if (node.type === "identifier") site.name = text.slice(node.start, node.end);
  else readOperator(site);

  if (node.field === "left" && node.parent?.type === "assignment") site.name += "=";
  return site;
}

function readCall(site: CallSite, text: string): void {
  for (const child of site.node.children) {
    if (child.field === "block") {
      site.block = child;
      continue;
    }
    site.end = child.end;
    if (child.field === "receiver") site.receiver = child;
    else if (child.field === "operator") {
      site.isSafe = child.type === "&.";
      site.name = "call";
      site.nameStart = child.end;
    } else if (child.field === "method") {
      site.name = text.slice(child.start, child.end);
      site.nameStart = child.start;
    } else if (child.field === "arguments") {
      site.arguments = child.children;
      site.argumentList = child;
    }
  }
}

function readOperator(site: CallSite): void {
  const [receiver, ...rest] = site.node.children;
  const operator = site.node.child("operator");
  site.receiver = receiver;
  site.name = operator?.type ?? "[]";
  site.nameStart = operator?.start ?? receiver?.end ?? site.start;
  site.block = site.node.child("block");
  site.arguments = rest.filter((child) => child !== operator && child !== site.block);
  site.argumentList = { start: operator ? (site.arguments[0]?.start ?? site.end) : site.nameStart, end: site.end };
}
