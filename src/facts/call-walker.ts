/** The part of the walk that handles calls and their blocks. */

import {
  BODY_BLOCKS,
  CLASS_EVALS,
  INLINE_BLOCKS,
  INSTANCE_EVALS,
  LOADS,
  METHOD_DEFINERS,
  REFLECTIVE,
  STRUCTURAL,
} from "../knowledge/vocabulary.js";
import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import { newBody, recordCall, recordHeldCall } from "./body-recorder.js";
import { type CallSite, callSite } from "./call-site.js";
import { type Context, type MethodInProgress, newSink } from "./context.js";
import { buildsSubject, groupWithin } from "./example-groups.js";
import type { CallStep } from "./facts.js";
import { constantPath, literalText, operandOf } from "./operands.js";
import { factoryMaker, throughSend } from "./outline-builder.js";
import { requiredGlob } from "./required-glob.js";
import type { Walker } from "./walker.js";

const STATEMENT_HOLDERS = new Set(["program", "body_statement", "block_body", "then", "else", "begin"]);

/** What a call's block left behind. */
type BlockFacts = Pick<CallStep, "block" | "body">;

export class CallWalker {
  constructor(
    private readonly walker: Walker,
    private readonly text: string,
  ) {}

  visit(node: SyntaxNode, context: Context): void {
    const written = callSite(node, this.text);
    const { receiver } = written;
    if (written.name === "super" && !receiver) this.visitSuper(node, written, context);
    else {
      recordCall(written, context);
      if (!receiver || receiver.type === "self") this.noteCallOnSelf(written, context);
      else if (context.held.size > 0) recordHeldCall(written, context);
    }

    if (receiver) this.walker.visit(receiver, context);
    for (const argument of written.arguments) this.walker.visit(argument, context);
    const site = throughSend(written, this.text);
    const blockFacts = site.block && this.visitBlock(site, site.block, context);

    const maker = factoryMaker(site, this.text);
    const { outline } = this.walker;
    const glob = context.sink.keeps === "body" ? requiredGlob(site, this.text) : undefined;
    if (glob) {
      const list = [{ kind: "string" as const, name: glob, ...spanOf(node) }];
      outline.addStep(context.sink, node, { op: "call", name: "require_relative", arguments: list, ...spanOf(node) });
    }
    if (maker) {
      const list = site.arguments.map((argument) => outline.labelled(argument, context));
      outline.factories.set(node, { maker, arguments: list, block: blockFacts?.block });
    } else if (this.isStep(site, blockFacts, context)) {
      outline.addStep(context.sink, node, Object.assign(outline.callStep(site, context), blockFacts));
    } else if (context.sink.keeps === "method" && site.name !== "super" && this.mayReachMacro(site, context)) {
      context.method?.plainCalls.push({ name: site.name, node, locals: context.locals });
    }
  }

  visitSuper(node: SyntaxNode, site: CallSite | undefined, context: Context): void {
    const { method } = context;
    if (!method) return;
    const list = site?.argumentList;
    method.body.supers.push(list ? { ...spanOf(site), argumentList: spanOf(list) } : spanOf(site ?? node));
    method.plainCalls.push({ name: "super", node, locals: context.locals });
  }

  private noteCallOnSelf(site: CallSite, context: Context): void {
    const { references } = this.walker;
    const { group, self } = context;
    if (site.name === "class" && self === "instance") references.addValue(site.node, "", "self.class", context);
    if (site.receiver) return;

    if (group && site.name === "described_class")
      references.addValue(site.node, group.path, "described_class", context);
    else if (group && buildsSubject(site, group))
      references.add("subject", group.path, "described_class", site, context);
    else if (self === "class" && (context.method || REFLECTIVE.has(site.name))) {
      references.addCall(site, { start: site.start, end: site.start }, context.selfPath, "implicit", context);
    }
  }

  private isStep(site: CallSite, blockFacts: BlockFacts | undefined, context: Context): boolean {
    const { name, receiver, node } = site;
    // An `inherited` hook that only sets variables in `class_eval` would count as reopening every child.
    if (blockFacts?.block !== undefined)
      return !CLASS_EVALS.has(name) || context.sink.keeps !== "method" || this.hasSteps(blockFacts.block);
    const isOnSelf = !receiver || receiver.type === "self";
    // With a receiver, these are some library's own methods, as in `XPath.attr(:id)` and `table.alias("a")`.
    if (!isOnSelf && (name === "attr" || name === "alias" || name === "undef")) return false;
    if (STRUCTURAL.has(name))
      return isOnSelf ? context.self !== "instance" || !context.isInPlainClass : this.mayBeClass(receiver, context);
    if (isOnSelf && LOADS.has(name)) return true;
    if (context.sink.keeps !== "body" || !isStatement(node)) return false;
    // At the top level, a call on self is no class's macro.
    return isOnSelf ? context.sink.outer !== undefined : constantPath(receiver, this.text) !== undefined;
  }

  private hasSteps(scope: number): boolean {
    return (this.walker.outline.scopes[scope]?.steps.length ?? 0) > 0;
  }

  private mayBeClass(receiver: SyntaxNode, context: Context): boolean {
    const { kind, isSingleton } = this.walker.outline.argumentOf(receiver, context);
    return kind === "constant" || kind === "local" || (kind === "self" && isSingleton === true);
  }

  private mayReachMacro({ receiver, node }: CallSite, context: Context): boolean {
    if (!isStatement(node)) return false;
    return !receiver || ["self", "local", "constant"].includes(operandOf(receiver, context).kind);
  }

  private visitBlock(site: CallSite, block: SyntaxNode, context: Context): BlockFacts {
    const { name } = site;
    if (METHOD_DEFINERS.has(name)) return this.visitMethodBlock(site, block, context);

    const isFactory = factoryMaker(site, this.text) !== undefined;
    const isBody = isFactory || BODY_BLOCKS.has(name);
    const isInline = INLINE_BLOCKS.has(name) && context.sink.keeps === "body";
    const sink = newSink(block, isBody || isInline ? "body" : "block", context.sink);
    const inner = { ...context, sink, group: groupWithin(site, context), isType: context.isType || name === "sig" };
    if (isBody) {
      const isOnSelf = !site.receiver || site.receiver.type === "self";
      const isOnClass = CLASS_EVALS.has(name) || !INSTANCE_EVALS.has(name);
      const isOnSingleton = site.receiver && this.text.endsWith("singleton_class", site.receiver.end);
      inner.isRebound = !isOnSelf || context.isRebound;
      inner.self = isOnSingleton ? "unknown" : isOnClass ? "class" : isOnSelf ? context.self : "unknown";
      inner.selfPath = "";
      inner.isInPlainClass = false;
      inner.selfInMethods = isOnClass && !isOnSingleton ? "instance" : "class";
      // Without a scope of its own, what is said of self in here would fall to the class around it.
      if (inner.self === "class") this.walker.outline.addScope(sink, "block");
    }
    this.visitWithLocals(block, inner);
    const scope = isBody && sink.scope !== undefined ? this.walker.outline.scopes[sink.scope] : undefined;
    if (scope) scope.isBody = true;
    return sink.scope === undefined ? {} : { block: sink.scope };
  }

  private visitMethodBlock(site: CallSite, block: SyntaxNode, context: Context): BlockFacts {
    const body = newBody(block, this.text);
    const index = this.walker.bodies.push(body) - 1;
    const name = (site.arguments[0] && literalText(site.arguments[0], this.text)) ?? "";
    const sink = newSink(block, "method", context.sink);
    const method: MethodInProgress = { name, body, sink, plainCalls: [] };
    const isOnSelf = !site.receiver || site.receiver.type === "self";
    const side = site.name.includes("singleton") ? context.self : context.selfInMethods;
    this.visitWithLocals(block, { ...context, sink, method, self: isOnSelf ? side : "unknown", isRebound: false });
    return { body: index };
  }

  visitLambda(node: SyntaxNode, context: Context): void {
    const sink = newSink(node, "block", context.sink);
    this.visitWithLocals(node, { ...context, sink });
    if (sink.scope === undefined) return;
    this.walker.outline.addStep(context.sink, node, { op: "call", name: "lambda", block: sink.scope, ...spanOf(node) });
  }

  /** A block sees the locals around it, and takes its own with it when it ends. */
  private visitWithLocals(block: SyntaxNode, context: Context): void {
    const { locals, held } = context;
    const known = locals.size;
    this.walker.visitChildren(block, context);
    if (locals.size === known) return;
    for (const name of [...locals].slice(known)) {
      locals.delete(name);
      held.delete(name);
    }
  }
}

function isStatement(node: SyntaxNode): boolean {
  const parent = node.parent;
  if (!parent) return false;
  if (node.field === "body" || STATEMENT_HOLDERS.has(parent.type)) return true;
  // `self.table_name = "x"` is a macro like any other.
  return node.field === "left" && parent.type.endsWith("assignment") && isStatement(parent);
}
