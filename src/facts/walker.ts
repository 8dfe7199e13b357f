/** The one pass over a syntax tree. It keeps the context, and tells the collectors what it meets. */

import { holdsClassMethods } from "../knowledge/loading.js";
import { PackedTree } from "../syntax/packed-tree.js";
import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import { newBody, recordHeldArgument, recordReassignment, recordSelf, variableUse } from "./body-recorder.js";
import { CallWalker } from "./call-walker.js";
import { markChange } from "./change-marks.js";
import type { Context } from "./context.js";
import type { Detail, Scope } from "./facts.js";
import { LoadMarks, type MethodMark } from "./load-marks.js";
import { constantPath, literalText } from "./operands.js";
import { ReferenceCollector } from "./reference-collector.js";
import type { MethodBody } from "./syntax-facts.js";

const TARGET_LISTS = new Set(["left_assignment_list", "destructured_left_assignment", "rest_assignment"]);
const OWN_CONSTANT = /^self(?:\.class)?::([\p{L}\p{N}_:]+)$/u;
const IMPLICIT_NAMES = /^(?:_\d|__(?:FILE|LINE|ENCODING)__)$/;
/** An identifier directly in one of these names a new local variable. */
const DECLARES =
  /_parameters?$|^exception_variable$|_assignment(?:_list)?$|^(?:array|find|as|keyword|parenthesized)_pattern$/;

export class Walker {
  readonly marks = new LoadMarks();
  readonly references: ReferenceCollector;
  readonly bodies: (MethodBody | null)[] = [];
  readonly variables: Detail["variables"] = [];
  private readonly calls: CallWalker;

  /** Tests hold most of a project's calls, and hardly anyone asks for them. Their bodies are left out unless `isThorough`. */
  constructor(
    private readonly text: string,
    private readonly isThorough = false,
  ) {
    this.references = new ReferenceCollector(text);
    this.calls = new CallWalker(this, text);
  }

  walk(root: SyntaxNode): void {
    this.visitChildren(root, this.freshContext(this.marks.addScope(root, "top", -1), "unknown", "instance"));
  }

  private freshContext(scope: number, self: Context["self"], selfInMethods: Context["selfInMethods"]): Context {
    return {
      text: this.text,
      locals: new Set(),
      scope,
      isAtLoad: true,
      self,
      selfPath: "",
      selfInMethods,
      isInPlainClass: false,
      method: undefined,
      held: new Map(),
      group: undefined,
      isRebound: false,
      isType: false,
    };
  }

  visitChildren(node: SyntaxNode, context: Context): void {
    for (const child of node.children) this.visit(child, context);
  }

  visit(node: SyntaxNode, context: Context): void {
    const body = context.method?.body;
    switch (node.type) {
      case "identifier":
        return this.visitIdentifier(node, context);
      case "call":
      case "element_reference":
        return this.calls.visit(node, context);
      case "constant":
      case "scope_resolution":
        return this.visitConstant(node, context);
      case "simple_symbol":
      case "string":
      case "bare_string":
      case "bare_symbol":
        this.references.addText(node, context);
        break;
      case "instance_variable":
      case "class_variable":
        return this.visitVariable(node, context);
      case "assignment":
      case "operator_assignment":
        return this.visitAssignment(node, context);
      case "method":
      case "singleton_method":
        return this.visitDef(node, context);
      case "class":
      case "module":
      case "singleton_class":
        return this.visitBody(node, context);
      case "pair":
      case "keyword_pattern":
        if (node.children.length === 1) return this.visitShorthand(node, context);
        break;
      case "binary":
        if (node.children[1]?.type === "<<") return this.calls.visit(node, context);
        break;
      case "self":
        if (body) recordSelf(node, body);
        if (context.self === "class") this.references.addValue(node, context.selfPath, "self", context);
        return;
      case "super":
        return this.calls.visitSuper(node, undefined, context);
      case "lambda":
        return this.calls.visitWithLocals(node, { ...context, isAtLoad: false });
      case "alias":
      case "undef":
        return markChange(this.marks, node, context, node.type === "undef" ? "methods" : "more");
      case "yield":
        if (body) body.yields = true;
        break;
      case "heredoc_body":
        if (body) body.heredocs = [...(body.heredocs ?? []), spanOf(node)];
        break;
    }
    this.visitChildren(node, context);
  }

  private visitIdentifier(node: SyntaxNode, context: Context): void {
    const name = this.text.slice(node.start, node.end);
    if (context.locals.has(name)) {
      if (context.held.size === 0) return;
      if (TARGET_LISTS.has(node.parent?.type ?? "")) recordReassignment(node, context);
      else recordHeldArgument(node, context);
    } else if (declaresLocal(node)) this.declare(name, context);
    else if (name !== "it" && !(name.startsWith("_") && IMPLICIT_NAMES.test(name))) this.calls.visit(node, context);
  }

  private declare(name: string, context: Context): void {
    context.locals.add(name);
    const body = context.method?.body;
    if (body && !body.locals.includes(name) && !body.parameters.some((each) => each.name === name))
      body.locals.push(name);
  }

  /** `{ name: }` reads `name`, and `in { name: }` assigns it. */
  private visitShorthand(node: SyntaxNode, context: Context): void {
    const key = node.children[0];
    const name = key && literalText(key, this.text);
    if (!key || !name || context.locals.has(name)) return;
    if (node.type === "keyword_pattern") this.declare(name, context);
    else context.method?.body.calls.push({ name, start: key.start, end: key.end });
  }

  private visitConstant(node: SyntaxNode, context: Context): void {
    if (TARGET_LISTS.has(node.parent?.type ?? "")) return this.marks.markPatching(node);
    const path = constantPath(node, this.text);
    const scope = node.child("scope");
    if (path && !path.startsWith("self::")) return this.references.addValue(node, path, undefined, context);

    // `self::User` and `self.class::User` mean what `User` does here, or a child's own.
    const own = OWN_CONSTANT.exec(this.text.slice(node.start, node.end))?.[1];
    const name = node.child("name");
    if (own) this.references.addValue(node, own, undefined, context);
    if (name) this.references.add("maybe-named", this.text.slice(name.start, name.end), "text", name, context);
    if (scope) this.visit(scope, context);
  }

  private visitVariable(node: SyntaxNode, context: Context): void {
    const use = variableUse(node, context);
    if (use.write && context.held.size > 0) recordReassignment(node, context);
    if (context.method) context.method.body.variables.push(use);
    else if (context.self !== "unknown" || context.isAtLoad) {
      this.variables.push({ ...use, scope: context.scope });
    }
  }

  private visitAssignment(node: SyntaxNode, context: Context): void {
    const target = node.child("left");
    const value = node.child("right");
    if (!target || !value) return;
    if (target.type === "identifier") {
      this.declare(this.text.slice(target.start, target.end), context);
      if (context.held.size > 0) recordReassignment(target, context);
    } else if (constantPath(target, this.text)) this.marks.markPatching(node);
    else this.visit(target, context);
    this.visit(value, context);
  }

  private visitDef(node: SyntaxNode, context: Context): void {
    const nameNode = node.child("name");
    if (!nameNode) return;
    const receiver = node.child("object");
    const written = this.text.slice(nameNode.start, nameNode.end);
    const name = written === "~@" || written === "!@" ? written.charAt(0) : written;
    const body = newBody(node, this.text);
    const selfPath = (receiver && constantPath(receiver, this.text)) ?? "";
    const isOnClass = selfPath !== "" || (receiver?.type === "self" && context.self === "class");
    const selfWithReceiver = isOnClass ? "class" : "unknown";
    const self = receiver ? selfWithReceiver : context.selfInMethods;
    const { selfInMethods, group, isInPlainClass, scope } = context;
    const mayBeOnClass = self === "class" || (self === "instance" && !isInPlainClass && scope > 0);
    const mark: MethodMark = { name, mayBeOnClass, calls: new Set(), does: undefined };

    const isLeftOut = !this.isThorough && name.startsWith("test_") && body.parameters.length === 0;
    this.marks.bodyIndexes.set(node, this.bodies.push(isLeftOut ? null : body) - 1);
    this.marks.methods.set(node, mark);
    markChange(this.marks, node, context, selfPath ? "patches" : "more");
    if (context.method) context.method.body.hasNestedDef = true;

    const method = { name, body, mark, isLeftOut };
    const fresh = this.freshContext(scope, self, selfInMethods);
    const inner = { ...fresh, selfPath, method, group, isInPlainClass, isAtLoad: false };
    for (const child of node.children) if (child !== nameNode && child !== receiver) this.visit(child, inner);
  }

  private visitBody(node: SyntaxNode, context: Context): void {
    const isSingleton = node.type === "singleton_class";
    const subject = node.child(isSingleton ? "value" : "name");
    const superclass = node.child("superclass")?.children[0];
    if (!subject) return;
    if (superclass) this.visit(superclass, context);
    if (isSingleton && subject.type !== "self") this.visit(subject, context);

    const path = constantPath(subject, this.text);
    markChange(this.marks, node, context, isSingleton && !path ? "more" : "patches");
    const scope = this.marks.addScope(node, isSingleton ? "singleton" : (node.type as Scope["form"]), context.scope);
    const body = node.child("body");
    const inner = isSingleton
      ? this.freshContext(scope, "unknown", "class")
      : this.freshContext(scope, "class", "instance");
    const parent = superclass && constantPath(superclass, this.text);
    const isInPlainClass = node.type === "class" && !holdsClassMethods(path ?? "", parent ?? "");
    if (body) this.visitChildren(body, { ...inner, isInPlainClass });
  }
}

/** Every method's body, those that the facts leave out too. */
export function bodiesOf(tree: Uint8Array, text: string): (MethodBody | null)[] {
  const walker = new Walker(text, true);
  walker.walk(new PackedTree(tree).root);
  return walker.bodies;
}

function declaresLocal({ parent, field }: SyntaxNode): boolean {
  if (field === "pattern") return parent?.type !== "when";
  if (!parent || parent.type === "argument_list" || field === "receiver" || field === "right") return false;
  if (field === "value") return parent.type === "keyword_pattern";
  return parent.type !== "right_assignment_list" && DECLARES.test(parent.type);
}
