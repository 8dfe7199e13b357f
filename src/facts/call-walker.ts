/** The part of the walk that handles calls and their blocks. */

import {
  BODY_BLOCKS,
  CLASS_EVALS,
  INLINE_BLOCKS,
  INSTANCE_EVALS,
  METHOD_DEFINERS,
  REFLECTIVE,
} from "../knowledge/vocabulary.js";
import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import { newBody, recordCall, recordHeldCall } from "./body-recorder.js";
import { factoryMaker, throughSend } from "./call-names.js";
import { type CallSite, callSite } from "./call-site.js";
import { markCall } from "./change-marks.js";
import type { Context } from "./context.js";
import { buildsSubject, groupWithin } from "./example-groups.js";
import type { LoadMarks } from "./load-marks.js";
import { literalText } from "./operands.js";
import type { ReferenceCollector } from "./reference-collector.js";
import type { MethodBody } from "./syntax-facts.js";

/** The rest of the walk. */
interface Walker {
  readonly marks: LoadMarks;
  readonly references: ReferenceCollector;
  readonly bodies: (MethodBody | null)[];
  visit(node: SyntaxNode, context: Context): void;
  visitChildren(node: SyntaxNode, context: Context): void;
}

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

    const site = throughSend(written, this.text);
    markCall(this.walker.marks, site, context);
    if (receiver) this.walker.visit(receiver, context);
    for (const argument of written.arguments) this.walker.visit(argument, context);
    if (site.block) this.visitBlock(site, site.block, context);
  }

  visitSuper(node: SyntaxNode, site: CallSite | undefined, context: Context): void {
    const { method } = context;
    if (!method) return;
    const list = site?.argumentList;
    method.body.supers.push(list ? { ...spanOf(site), argumentList: spanOf(list) } : spanOf(site ?? node));
    method.mark?.calls.add("super");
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

  private visitBlock(site: CallSite, block: SyntaxNode, context: Context): void {
    const { name } = site;
    if (METHOD_DEFINERS.has(name)) return this.visitMethodBlock(site, block, context);

    const isBody = BODY_BLOCKS.has(name) || factoryMaker(site, this.text) !== undefined;
    const isAtLoad = isBody || (INLINE_BLOCKS.has(name) && context.isAtLoad);
    const inner = { ...context, isAtLoad, group: groupWithin(site, context), isType: context.isType || name === "sig" };
    if (isBody) {
      const isOnSelf = !site.receiver || site.receiver.type === "self";
      const isOnClass = CLASS_EVALS.has(name) || !INSTANCE_EVALS.has(name);
      const isOnSingleton = site.receiver && this.text.endsWith("singleton_class", site.receiver.end);
      inner.isRebound = !isOnSelf || context.isRebound;
      if (isOnClass && !isOnSingleton) inner.self = "class";
      else if (isOnSingleton || !isOnSelf) inner.self = "unknown";
      inner.selfPath = "";
      inner.isInPlainClass = false;
      inner.selfInMethods = isOnClass && !isOnSingleton ? "instance" : "class";
      // Without a scope of its own, what is said of self in here would fall to the class around it.
      if (inner.self === "class") inner.scope = this.walker.marks.addScope(block, "block", context.scope);
    }
    this.visitWithLocals(block, inner);
  }

  private visitMethodBlock(site: CallSite, block: SyntaxNode, context: Context): void {
    const { marks, bodies } = this.walker;
    const body = newBody(block, this.text);
    marks.bodyIndexes.set(block, bodies.push(body) - 1);
    const name = (site.arguments[0] && literalText(site.arguments[0], this.text)) ?? "";
    const isOnSelf = !site.receiver || site.receiver.type === "self";
    const side = site.name.includes("singleton") ? context.self : context.selfInMethods;
    const self = isOnSelf ? side : "unknown";
    this.visitWithLocals(block, {
      ...context,
      isAtLoad: false,
      method: { name, body, mark: undefined, isLeftOut: false },
      self,
      isRebound: false,
    });
  }

  /** A block sees the locals around it, and takes its own with it when it ends. */
  visitWithLocals(block: SyntaxNode, context: Context): void {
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
