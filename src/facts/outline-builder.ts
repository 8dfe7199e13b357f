/** Writes the load-time code of each of a file's scopes, once the walk has marked what matters. */
import { METHOD_GETTERS } from "../knowledge/loading.js";
import { INLINE_BLOCKS, lastSegment } from "../knowledge/vocabulary.js";
import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import { factoryMaker } from "./call-names.js";
import { callSite } from "./call-site.js";
import type { Assignment, DefStep, Expression } from "./expression.js";
import type { ConstantFact, MacroFact, Outline } from "./facts.js";
import { UNKNOWN } from "./flow-writer.js";
import { markGuardedBodies, partsOf } from "./guards.js";
import type { MethodMark } from "./load-marks.js";
import { setMembersAside } from "./members.js";
import { macrosAmong } from "./method-effects.js";
import { constantPath } from "./operands.js";
import { indexOutline } from "./outline-index.js";
import { StepWriter } from "./step-writer.js";

/** A method that changes no class is kept, for the value that it gives, only if it is this short. */
const MAX_HELPER_LENGTH = 400;
const MAX_CONSTANT_LENGTH = 20_000;

export class OutlineBuilder extends StepWriter {
  private readonly members: Expression[][] = [];
  private readonly constants: ConstantFact[] = [];
  private readonly macros: MacroFact[] = [];
  private macroMarks: ReadonlySet<MethodMark> = new Set();
  private scope = 0;

  build(): { outline: Outline; members: Expression[][] } {
    const { scopes, scopeIndexes, methods } = this.marks;
    this.macroMarks = macrosAmong(methods, this.marks);
    for (const [node, index] of scopeIndexes) this.writeScope(node, index);
    markGuardedBodies(scopes);

    const outline = indexOutline(scopes, this.constants, this.members);
    if (this.macros.length > 0) outline.macros = this.macros;
    for (const scope of scopes) setMembersAside(scope, this.members);
    return { outline, members: this.members };
  }

  private writeScope(node: SyntaxNode, index: number): void {
    const scope = this.marks.scopes[index];
    if (!scope || scope.form === "block") return;
    this.scope = index;
    this.keeping = "body";
    this.locals = new Set();
    const name = scope.form === "singleton" ? undefined : node.child("name");
    if (name) scope.subject = { op: "constant", name: constantPath(name, this.text) ?? "", ...spanOf(name) };
    scope.steps = this.stepsOf(scope.form === "top" ? node : node.child("body"));
  }

  protected override addStatement(node: SyntaxNode, steps: Expression[]): void {
    const count = steps.length;
    const isUnused = this.keeping !== "routine" && !givesValue(node);
    if (isUnused && this.keeping === "body" && !this.marks.loud.has(node) && this.isIdle(node)) return;
    super.addStatement(node, steps);
    if (isUnused && steps[count]?.op === "unknown") steps.length = count;
  }

  /** A call that no class's macro can be: one on the top level's self, or on some value. */
  private isIdle(node: SyntaxNode): boolean {
    if (node.type !== "call" && node.type !== "identifier") return false;
    const { receiver, name } = callSite(node, this.text);
    if (INLINE_BLOCKS.has(name)) return false;
    if (!receiver) return node.parent?.type === "program";
    return receiver.type === "call" && !constantPath(receiver, this.text);
  }

  protected override expression(node: SyntaxNode): Expression {
    switch (node.type) {
      case "method":
      case "singleton_method":
        return this.definition(node);
      case "class":
      case "module":
      case "singleton_class":
        return this.opening(node);
      default:
        return super.expression(node);
    }
  }

  /** What stands on a body's first line runs outside it. */
  private opening(node: SyntaxNode): Expression {
    const index = this.marks.scopeIndexes.get(node);
    const scope = this.marks.scopes[index ?? -1];
    if (!scope || index === undefined) return UNKNOWN;
    const [value, superclass] = [node.child("value"), node.child("superclass")?.children[0]];
    if (value && node.child("body")?.children.at(-1)?.type === "self" && node.child("body")?.children.length === 1)
      return { op: "call", name: "singleton_class", receiver: this.expression(value), ...spanOf(node) };
    if (value) scope.subject = this.located(value);
    if (superclass) scope.superclass = this.labelled(superclass);
    return { op: "open", scope: index };
  }

  private definition(node: SyntaxNode): Expression {
    const [mark, body] = [this.marks.methods.get(node), this.marks.bodyIndexes.get(node)];
    const [nameNode, receiver] = [node.child("name"), node.child("object")];
    if (!mark || !nameNode || body === undefined) return UNKNOWN;
    const { name, mayBeOnClass, calls, does } = mark;
    const step: DefStep = { op: "def", name, nameStart: nameNode.start, start: node.start, end: node.end, body };
    if (receiver) step.receiver = receiver.type === "self" ? { op: "self" } : this.located(receiver);

    const isMacro = this.macroMarks.has(mark);
    if (isMacro || (mayBeOnClass && node.end - node.start <= MAX_HELPER_LENGTH)) {
      const block = this.block(node, mayBeOnClass ? "routine" : "patches");
      step.run = this.members.push([{ op: "call", name: "lambda", block, start: 0, end: 0 }]) - 1;
    }
    if (isMacro) {
      const namesItsHost =
        does === "more" && (node.child("parameters")?.children ?? []).some((each) => this.defaultsToConstant(each));
      const patches = namesItsHost || node.children.some((child) => this.marks.patching.has(child));
      const fact: MacroFact = { name, does: patches ? "patches" : does, calls: mayBeOnClass ? [...calls] : undefined };
      step.macro = this.macros.push(fact) - 1;
    }
    return step;
  }

  private defaultsToConstant(parameter: SyntaxNode): boolean {
    const value = parameter.child("value");
    return value !== undefined && /\p{Ll}\w*$/u.test(constantPath(value, this.text) ?? "");
  }

  protected override assignment(node: SyntaxNode): Expression {
    const left = node.child("left");
    const path = left && constantPath(left, this.text);
    const step = path ? this.constantAssignment(path, node) : super.assignment(node);
    if (step.op !== "assign") return step;
    for (const target of step.target.op === "array" ? partsOf(step.target) : [])
      if (target.op === "constant") this.constants.push({ path: target.name, scope: this.scope, end: node.end });
    step.saves = savedMethod(step.value);
    return step.saves || path ? { ...step, ...spanOf(node) } : step;
  }

  /** A value that makes no class needs no step: it is worked out if something reads it. */
  private constantAssignment(path: string, node: SyntaxNode): Expression {
    const [left, right] = [node.child("left"), node.child("right")];
    const fact: ConstantFact = { path, scope: this.scope, end: node.end };
    const constant = this.constants.push(fact) - 1;
    const isLoud = right !== undefined && this.marks.loud.has(right);
    if (!left || !right || (!isLoud && right.end - right.start > MAX_CONSTANT_LENGTH)) return UNKNOWN;

    const value = this.expression(right);
    const maker = right.type === "call" ? factoryMaker(callSite(right, this.text), this.text) : undefined;
    if (value.op === "constant") fact.alias = value;
    if (maker) fact.makes = maker === "Module" ? "module" : "class";
    if (maker === "Class" && value.op === "call") fact.superclass = value.arguments?.[0];
    const mayBeClass = /\p{Ll}/u.test(lastSegment(path)) || lastSegment(path).length < 3;
    const isNeeded = isLoud || savedMethod(value) || (mayBeClass && !isData(value)) || partsOf(value).some(isLocal);
    const target: Expression = { op: "constant", name: path, ...spanOf(left) };
    if (isNeeded) return { op: "assign", target, value, constant };
    if (value.op !== "unknown" && !fact.alias) fact.run = this.members.push([value]) - 1;
    return UNKNOWN;
  }
}

/** It ends something other than a class body or the file, so its value may be used. */
function givesValue(statement: SyntaxNode): boolean {
  const { parent } = statement;
  if (
    !parent ||
    parent.type === "program" ||
    (/class$|^module$/.test(parent.parent?.type ?? "") && parent.field === "body")
  )
    return false;
  return (
    parent.type !== "body_statement" ||
    parent.children.at(-1) === statement ||
    parent.children.some(({ type }) => type === "rescue")
  );
}

const isLocal = ({ op }: Expression): boolean => op === "local";

function isData({ op }: Expression): boolean {
  return ["unknown", "literal", "string", "symbol", "template", "regexp", "array", "hash", "range"].includes(op);
}

function savedMethod(value: Expression): Assignment["saves"] {
  const isBound = value.op === "call" ? METHOD_GETTERS.get(value.name) : undefined;
  const name = value.op === "call" ? value.arguments?.[0] : undefined;
  if (value.op !== "call" || isBound === undefined || (name?.op !== "symbol" && name?.op !== "string"))
    return undefined;
  return { name: name.name, isBound: isBound || undefined, receiver: value.receiver };
}
