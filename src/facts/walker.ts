/** The one pass over a syntax tree. It keeps the context, and tells the collectors what it meets. */

import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import { newBody, recordHeldArgument, recordReassignment, recordSelf, variableUse } from "./body-recorder.js";
import { CallWalker } from "./call-walker.js";
import { type Context, type MethodInProgress, newSink, type StepSink, scopeOf } from "./context.js";
import type { AssignStep, DefStep, Detail, Scope } from "./facts.js";
import { attachEffects, type FinishedMethod } from "./method-effects.js";
import { constantPath, literalText, operandOf } from "./operands.js";
import { OutlineBuilder } from "./outline-builder.js";
import { ReferenceCollector } from "./reference-collector.js";
import type { MethodBody } from "./syntax-facts.js";

const TARGET_LISTS = new Set(["left_assignment_list", "destructured_left_assignment", "rest_assignment"]);
const IMPLICIT_NAMES = /^(?:_\d|__(?:FILE|LINE|ENCODING)__)$/;
/** An identifier directly in one of these names a new local variable. */
const DECLARES =
  /_parameters?$|^exception_variable$|_assignment(?:_list)?$|^(?:array|find|as|keyword|parenthesized)_pattern$/;

export class Walker {
  readonly outline: OutlineBuilder;
  readonly references: ReferenceCollector;
  readonly bodies: MethodBody[] = [];
  readonly variables: Detail["variables"] = [];
  private readonly methods: FinishedMethod[] = [];
  private readonly calls: CallWalker;

  constructor(private readonly text: string) {
    this.outline = new OutlineBuilder(text);
    this.references = new ReferenceCollector(text);
    this.calls = new CallWalker(this, text);
  }

  walk(root: SyntaxNode): void {
    const sink = newSink(root, "body");
    this.outline.addScope(sink, "top");
    this.visitChildren(root, this.freshContext(sink, "unknown", "instance"));
    attachEffects(this.methods, this.outline, this.text);
  }

  private freshContext(sink: StepSink, self: Context["self"], selfInMethods: Context["selfInMethods"]): Context {
    return {
      text: this.text,
      locals: new Set(),
      sink,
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
        return this.calls.visitLambda(node, context);
      case "alias":
      case "undef":
        return this.visitMethodKeyword(node, context);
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
    if (TARGET_LISTS.has(node.parent?.type ?? "")) return this.addAssignment(node, undefined, context);
    const path = constantPath(node, this.text);
    const scope = node.child("scope");
    if (path && !path.startsWith("self::")) return this.references.addValue(node, path, undefined, context);

    const name = node.child("name");
    if (name) this.references.add("maybe-named", this.text.slice(name.start, name.end), "text", name, context);
    if (scope) this.visit(scope, context);
  }

  private visitVariable(node: SyntaxNode, context: Context): void {
    const use = variableUse(node, context);
    if (use.write && context.held.size > 0) recordReassignment(node, context);
    if (context.method) context.method.body.variables.push(use);
    else if (context.self !== "unknown" || context.sink.keeps === "body") {
      this.variables.push({ ...use, scope: scopeOf(context.sink) });
    }
  }

  private visitAssignment(node: SyntaxNode, context: Context): void {
    const target = node.child("left");
    const value = node.child("right");
    if (!target || !value) return;
    if (target.type === "identifier") {
      this.declare(this.text.slice(target.start, target.end), context);
      if (context.held.size > 0) recordReassignment(target, context);
    } else if (!constantPath(target, this.text)) this.visit(target, context);
    this.visit(value, context);
    this.addAssignment(target, value, context);
  }

  private addAssignment(node: SyntaxNode, valueNode: SyntaxNode | undefined, context: Context): void {
    const statement = node.parent ?? node;
    const saves = valueNode?.type === "call" ? this.savedMethod(valueNode, context) : undefined;
    const isConstant = node.type === "constant" || node.type === "scope_resolution";
    const mayNameClass = node.type === "identifier" && valueNode && this.mayNameClass(valueNode, context);
    if (!isConstant && !saves && !mayNameClass) return;

    const step: AssignStep = { op: "assign", target: operandOf(node, context), ...spanOf(statement) };
    if (saves) step.saves = saves;
    else if (valueNode) {
      const value = this.outline.labelled(valueNode, context);
      const isList = value.items?.every(({ kind }) => kind === "constant" || kind === "symbol" || kind === "string");
      if (value.kind === "constant" || value.kind === "self" || value.isSingleton || value.factory || isList) {
        step.value = value;
      }
    }
    this.outline.addStep(context.sink, statement, step);
  }

  /** Following `klass = Name` is worth a step only in code that runs at load time, or in a hook. */
  private mayNameClass(value: SyntaxNode, context: Context): boolean {
    if (context.sink.keeps !== "body" && context.self !== "class") return false;
    const isSingleton = value.type === "singleton_class" || this.text.endsWith("singleton_class", value.end);
    return isSingleton || constantPath(value, this.text) !== undefined || this.outline.factories.has(value);
  }

  private savedMethod(call: SyntaxNode, context: Context): AssignStep["saves"] {
    const method = call.child("method");
    if (!method || !this.text.endsWith("method", method.end)) return undefined;
    const getter = this.text.slice(method.start, method.end);
    const argument = call.child("arguments")?.children[0];
    const name = argument && literalText(argument, this.text);
    if (!name) return undefined;
    const receiver = call.child("receiver");
    const saved = receiver ? { name, receiver: this.outline.argumentOf(receiver, context) } : { name };
    if (getter === "instance_method" || getter === "public_instance_method") return saved;
    return getter === "method" ? { ...saved, isBound: true } : undefined;
  }

  private visitDef(node: SyntaxNode, context: Context): void {
    const nameNode = node.child("name");
    if (!nameNode) return;
    const receiver = node.child("object");
    const written = this.text.slice(nameNode.start, nameNode.end);
    const name = written === "~@" || written === "!@" ? written.charAt(0) : written;
    const body = newBody(node, this.text);
    const step: DefStep = {
      op: "def",
      name,
      nameStart: nameNode.start,
      ...spanOf(node),
      body: this.bodies.push(body) - 1,
    };
    if (receiver) step.receiver = this.outline.argumentOf(receiver, context);
    this.outline.addStep(context.sink, node, step);
    if (context.method) context.method.body.hasNestedDef = true;

    const selfPath = (receiver && constantPath(receiver, this.text)) ?? "";
    const isOnClass = selfPath !== "" || (receiver?.type === "self" && context.self === "class");
    const self = !receiver ? context.selfInMethods : isOnClass ? "class" : "unknown";
    const sink = newSink(node, "method", context.sink);
    const method: MethodInProgress = { name, body, sink, plainCalls: [] };
    const { selfInMethods, group, isInPlainClass } = context;
    const inner = { ...this.freshContext(sink, self, selfInMethods), selfPath, method, group, isInPlainClass };
    for (const child of node.children) if (child !== nameNode && child !== receiver) this.visit(child, inner);
    this.methods.push({ method, step });
  }

  private visitBody(node: SyntaxNode, context: Context): void {
    const isSingleton = node.type === "singleton_class";
    const subject = node.child(isSingleton ? "value" : "name");
    const superclass = node.child("superclass")?.children[0];
    if (!subject) return;
    if (superclass) this.visit(superclass, context);
    if (isSingleton && subject.type !== "self") this.visit(subject, context);

    const sink = newSink(node, "body", context.sink);
    const scope = this.outline.addScope(sink, isSingleton ? "singleton" : (node.type as Scope["form"]));
    scope.subject = this.outline.argumentOf(subject, context);
    if (superclass) scope.superclass = this.outline.labelled(superclass, context);
    this.outline.addStep(context.sink, node, { op: "open", scope: scopeOf(sink), ...spanOf(node) });

    const body = node.child("body");
    const inner = isSingleton
      ? this.freshContext(sink, "unknown", "class")
      : this.freshContext(sink, "class", "instance");
    const isInPlainClass = node.type === "class" && !/^(?:::)?(?:Module|Class|Object)$/.test(scope.subject.name ?? "");
    if (body) this.visitChildren(body, { ...inner, isInPlainClass });
  }

  private visitMethodKeyword(node: SyntaxNode, context: Context): void {
    if (node.children[0]?.type === "global_variable") return;
    const names = node.children.map((child) => {
      const isSymbol = child.type.endsWith("symbol");
      const name = isSymbol ? literalText(child, this.text) : this.text.slice(child.start, child.end);
      return { kind: name ? ("symbol" as const) : ("other" as const), name, ...spanOf(child) };
    });
    this.outline.addStep(context.sink, node, { op: "call", name: node.type, arguments: names, ...spanOf(node) });
  }
}

function declaresLocal({ parent, field }: SyntaxNode): boolean {
  if (field === "pattern") return parent?.type !== "when";
  if (!parent || parent.type === "argument_list" || field === "receiver" || field === "right") return false;
  if (field === "value") return parent.type === "keyword_pattern";
  return parent.type !== "right_assignment_list" && DECLARES.test(parent.type);
}
