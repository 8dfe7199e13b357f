/** Writes calls, blocks and definitions, and leaves out the statements that cannot matter to a class. */
import { METHOD_KEYWORDS, RAISES, SELF_ONLY_CALLS } from "../knowledge/loading.js";
import { METHOD_MACROS } from "../knowledge/method-macros.js";
import { BODY_BLOCKS, HOOKS, INLINE_BLOCKS, MIXINS, STRUCTURAL } from "../knowledge/vocabulary.js";
import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import { factoryMaker, throughSend } from "./call-names.js";
import { type CallSite, callSite } from "./call-site.js";
import type { Block, CallStep, Expression } from "./expression.js";
import { UNKNOWN } from "./flow-writer.js";
import type { LoadMarks } from "./load-marks.js";
import { literalText, withoutParentheses } from "./operands.js";
import { ValueWriter } from "./value-writer.js";

/**
 * Which statements are kept. A `body` is a class body, or the top level. A `routine` is a method that loading may
 * call. A `block` was handed to code that we may not know. In `patches`, self is no class at all.
 */
export type Keeping = "body" | "routine" | "block" | "patches";

const IMPLICIT_PARAMETER = /^(?:it|_[1-9])$/;
const MIXING_CODE = /(?:^|["';])[ \t]*(?:include|prepend)[ (]/m;
/** Anywhere else, as in parentheses or a branch, a statement may be there for its value. */
const STATEMENT_LISTS = new Set(["body_statement", "block_body"]);
const MAX_LABEL_LENGTH = 80;
const MAX_QUIET_ASSIGNMENT = 120;

export abstract class StepWriter extends ValueWriter {
  protected keeping: Keeping = "body";
  private innermostBlock: Block | undefined;

  constructor(
    text: string,
    protected readonly marks: LoadMarks,
  ) {
    super(text);
  }

  protected override expression(node: SyntaxNode): Expression {
    const { type, children } = node;
    if (type === "lambda") return { op: "call", name: "lambda", block: this.handedBlock(node), ...spanOf(node) };
    if (type === "for") return this.forLoop(node);
    if (type === "super") return { op: "call", name: "super", ...spanOf(node) };
    if (type === "yield") {
      const list = children[0]?.children.map((each) => this.expression(each));
      return { op: "call", name: "yield", arguments: list, ...spanOf(node) };
    }
    if (!METHOD_KEYWORDS.has(type)) return super.expression(node);
    if (children[0]?.type === "global_variable") return UNKNOWN;
    const names = children.map(
      (child): Expression =>
        child.type.endsWith("symbol")
          ? this.located(child)
          : { op: "symbol", name: this.textOf(child), ...spanOf(child) },
    );
    return { op: "call", name: type, arguments: names, ...spanOf(node) };
  }

  protected isKept(statement: SyntaxNode): boolean {
    const { keeping, marks } = this;
    if (keeping === "body" || keeping === "routine") return true;
    const marked = keeping === "block" ? marks.loud : marks.patching;
    if (marked.has(statement) || !STATEMENT_LISTS.has(statement.parent?.type ?? "")) return true;
    // `klass = Name`, or a saved method, which a later statement may use.
    const isBrief = statement.type === "assignment" && statement.end - statement.start < MAX_QUIET_ASSIGNMENT;
    const isBesideLoud = statement.parent !== undefined && marked.has(statement.parent);
    return isBrief && isBesideLoud && statement.child("left")?.type === "identifier";
  }

  /** `private def x` and `private attr_reader :x` become two statements. */
  protected addStatement(node: SyntaxNode, steps: Expression[]): void {
    const step = this.expression(node);
    if (step.op === "call" && step.arguments) {
      step.arguments = step.arguments.flatMap((argument) => {
        const names = namesGivenBy(argument);
        if (names) steps.push(argument);
        return names ?? argument;
      });
    }
    steps.push(step);
  }

  protected call(node: SyntaxNode): Expression {
    const written = callSite(node, this.text);
    const site = throughSend(written, this.text);
    const { name, receiver, block } = site;
    if (node.type === "identifier" && IMPLICIT_PARAMETER.test(name)) return this.implicitParameter(name);
    if (!receiver && RAISES.has(name)) return { op: "raise" };
    const isOnSelf = !receiver || receiver.type === "self";
    // With a receiver, these are some library's own methods, as in `XPath.attr(:id)` and `Audience.private(:all)`.
    if (!isOnSelf && site === written && SELF_ONLY_CALLS.has(name)) return UNKNOWN;

    const isFactory = factoryMaker(site, this.text) !== undefined;
    const step: CallStep = { op: "call", name, start: node.start, end: node.end };
    if (isFactory) step.label = this.labelOf(node);
    if (!isOnSelf) step.receiver = STRUCTURAL.has(name) ? this.located(receiver) : this.expression(receiver);
    if (site.arguments.length > 0 || (site.argumentList && name === "super")) {
      const isLabelled = isFactory || MIXINS.has(name);
      step.arguments = site.arguments.map((each) => {
        if (isLabelled) return this.labelled(each);
        return isOnSelf ? this.located(each) : this.expression(each);
      });
    }
    if (name.endsWith("eval") && site.arguments[0] && MIXING_CODE.test(this.codeIn(site.arguments[0])))
      step.mayMix = true;
    if (!block) return step;
    step.body = this.marks.bodyIndexes.get(block);
    step.block = this.blockOf(site, block, isFactory);
    return step;
  }

  private forLoop(node: SyntaxNode): Expression {
    const [pattern, list] = [node.child("pattern"), node.child("value")?.children[0]];
    const names = (pattern?.type === "identifier" ? [pattern] : (pattern?.children ?? [])).map((each) =>
      this.textOf(each),
    );
    for (const name of names) this.locals.add(name);
    const block = { ...this.block(node, this.keeping), parameters: names.map((name) => ({ name })) };
    return { op: "call", name: "each", receiver: list ? this.expression(list) : UNKNOWN, block, ...spanOf(node) };
  }

  private codeIn(string: SyntaxNode): string {
    return this.textOf((string.type === "heredoc_beginning" && string.children[0]) || string);
  }

  private implicitParameter(name: string): Expression {
    const block = this.innermostBlock;
    if (!block) return UNKNOWN;
    const position = Number(name.slice(1)) || 1;
    const count = Math.max(position, block.parameters?.length ?? 0);
    block.parameters = Array.from({ length: count }, (_, index) => ({ name: `_${index + 1}` }));
    return { op: "local", name: `_${position}` };
  }

  protected located(node: SyntaxNode): Expression {
    const expression = this.expression(node);
    return expression.op === "def" ? expression : { ...expression, start: node.start, end: node.end };
  }

  /** A computed parent or mix-in is known by its source text. */
  protected labelled(node: SyntaxNode): Expression {
    const expression = this.located(node);
    if (expression.op !== "constant") expression.label = this.labelOf(withoutParentheses(node));
    return expression;
  }

  protected labelOf(node: SyntaxNode): string {
    const end = Math.min(node.child("block")?.start ?? node.end, node.start + MAX_LABEL_LENGTH);
    return this.text.slice(node.start, end).replace(/\s+/g, " ").trim();
  }

  private blockOf({ name, arguments: [first] }: CallSite, node: SyntaxNode, isFactory: boolean): Block {
    const isHook = first !== undefined && HOOKS.has(literalText(first, this.text) ?? "");
    if (this.marks.bodyIndexes.has(node)) return isHook || this.isLoud(node) ? this.block(node, "routine") : {};
    if (isFactory || BODY_BLOCKS.has(name)) return this.block(node, this.keeping === "routine" ? "routine" : "body");
    return INLINE_BLOCKS.has(name) ? this.block(node, this.keeping) : this.handedBlock(node);
  }

  private handedBlock(node: SyntaxNode): Block {
    if (this.keeping === "routine" || this.keeping === "patches") return this.block(node, this.keeping);
    if (this.keeping === "body" && this.onlyDeclares(node)) return this.block(node, "body");
    return this.isLoud(node) ? this.block(node, "block") : {};
  }

  /** Its statements are calls on self with plain arguments, as in a block that a macro makes a class body of. */
  private onlyDeclares(block: SyntaxNode): boolean {
    const statements = bodyOf(block)?.children ?? [];
    return statements.every((statement) => {
      if (statement.type === "method") return true;
      if (statement.type !== "call" || statement.child("receiver")) return false;
      const { arguments: list, block: inner } = callSite(statement, this.text);
      const isPlain = (each: SyntaxNode): boolean =>
        each.type === "constant" || literalText(each, this.text) !== undefined;
      return list.every(isPlain) && (!inner || this.onlyDeclares(inner));
    });
  }

  private isLoud(block: SyntaxNode): boolean {
    const body = bodyOf(block);
    return body !== undefined && this.marks.loud.has(body);
  }

  /** For a block, a lambda or a `def`. */
  protected block(node: SyntaxNode, keeping: Keeping): Block {
    const { locals, jumps, innermostBlock, keeping: outerKeeping } = this;
    const isMethod = node.type.endsWith("method");
    const block: Block = { scope: this.marks.scopeIndexes.get(node) };
    this.locals = new Set(isMethod ? [] : locals);
    this.jumps = { return: 0, next: 0, break: 0 };
    this.innermostBlock = isMethod ? undefined : block;
    this.keeping = keeping;

    const parameters = this.parameters(node.child("parameters"));
    if (parameters.length > 0) block.parameters = parameters;
    block.steps = this.stepsOf(bodyOf(node));
    if (keeping === "body" || keeping === "routine") block.isWhole = true;
    if (this.isLoud(node)) block.isLoud = true;
    if (block.isLoud && this.marks.patching.has(node)) block.patches = true;
    const isReturnedFrom = isMethod || node.type === "lambda" || this.marks.bodyIndexes.has(node);
    if (!isReturnedFrom) jumps.return += this.jumps.return;
    if (!isReturnedFrom && this.jumps.return + this.jumps.break > 0) block.mayBreak = true;

    Object.assign(this, { locals, jumps, innermostBlock, keeping: outerKeeping });
    return block;
  }
}

function bodyOf(node: SyntaxNode): SyntaxNode | undefined {
  return (node.type === "lambda" ? node.child("body") : node)?.child("body");
}

/** The names that a `def`, or a call that makes methods, gives as its value. */
function namesGivenBy(step: Expression): Expression[] | undefined {
  if (step.op === "def")
    return [{ op: "symbol", name: step.name, start: step.nameStart, end: step.nameStart + step.name.length }];
  const macro = step.op === "call" && !step.receiver ? METHOD_MACROS.get(step.name) : undefined;
  if (step.op !== "call" || !macro) return undefined;
  const names = step.arguments ?? [];
  if (macro.does === "alias" || macro.does === "define") return names.slice(0, 1);
  if (macro.does !== "attr") return undefined;
  return macro.suffixes.flatMap((suffix) =>
    names.map((each) => (each.op === "symbol" || each.op === "string" ? { ...each, name: each.name + suffix } : each)),
  );
}
