import { CONSTANT_PATH, INLINE_BLOCKS, MIXINS, SENDS } from "../knowledge/vocabulary.js";
import type { SyntaxNode } from "../syntax/syntax-tree.js";
import { type CallSite, callSite } from "./call-site.js";
import { type StepSink, scopeOf } from "./context.js";
import { branchOnCRuby } from "./engine-choice.js";
import type { Argument, CallStep, Factory, Scope, Statement } from "./facts.js";
import { namesWhatItGuards } from "./named-guard.js";
import { constantPath, literalText, operandOf, quotedText, type Reading, withoutParentheses } from "./operands.js";
import { parametersOf, positionalNames } from "./parameters.js";

const CONDITIONALS = new Set(["if", "unless", "elsif", "if_modifier", "unless_modifier", "conditional", "case"]);
const EXISTENCE_TEST =
  /method_defined\?|respond_to\?|instance_methods|(?:\b|_)methods\b.*include\?|RUBY_VERSION|defined\?[( ]+[^\n]*\.\w/;
const EARLY_EXITS = new Set(["return", "next"]);
const ARRAYS = new Set(["array", "symbol_array", "string_array"]);
const FACTORIES: Record<string, string | undefined> = { Class: "new", Module: "new", Struct: "new", Data: "define" };
const MAX_LABEL_LENGTH = 80;

export function factoryMaker(site: CallSite, text: string): Factory["maker"] | undefined {
  if (!site.receiver || (site.name !== "new" && site.name !== "define")) return undefined;
  const maker = constantPath(site.receiver, text)?.replace(/^::/, "");
  return maker && FACTORIES[maker] === site.name ? (maker as Factory["maker"]) : undefined;
}

/** `send(:include, A)` as `include(A)`. */
export function throughSend(site: CallSite, text: string): CallSite {
  const name = SENDS.has(site.name) && site.arguments[0] ? literalText(site.arguments[0], text) : undefined;
  return name ? { ...site, name, arguments: site.arguments.slice(1) } : site;
}

/** Collects a file's scopes, and the steps that loading it takes. */
export class OutlineBuilder {
  readonly scopes: Scope[] = [];
  /** The factory calls met so far, for the step that takes their value. */
  readonly factories = new Map<SyntaxNode, Factory>();
  /** Every step in a branch asks the same of it. */
  private readonly namedBranches = new Map<SyntaxNode, boolean>();

  constructor(private readonly text: string) {}

  addScope(sink: StepSink, form: Scope["form"]): Scope {
    const { start, end } = sink.node;
    const scope: Scope = { form, parent: sink.outer ? this.ensureScope(sink.outer) : -1, start, end, steps: [] };
    const parameters = form === "block" ? positionalNames(parametersOf(sink.node.child("parameters"), this.text)) : [];
    if (parameters.length > 0) scope.parameters = parameters;
    sink.scope = this.scopes.push(scope) - 1;
    sink.steps = scope.steps;
    return scope;
  }

  private ensureScope(sink: StepSink): number {
    if (sink.keeps !== "method" && sink.scope === undefined) this.addScope(sink, "block");
    return scopeOf(sink);
  }

  addStep(sink: StepSink, node: SyntaxNode, step: Statement): void {
    this.ensureScope(sink);
    const condition = this.conditionOf(node, sink);
    // A class that is switched off is still opened, since its scope is in the outline.
    if (condition === "never" && step.op !== "open") return;
    if (condition) step.condition = condition === "never" ? "plain" : condition;
    sink.steps ??= [];
    sink.steps.push(step);
  }

  callStep(site: CallSite, reading: Reading): CallStep {
    const { name, node } = site;
    const step: CallStep = { op: "call", name, start: node.start, end: node.end };
    if (site.receiver && site.receiver.type !== "self") step.receiver = this.argumentOf(site.receiver, reading);
    if (site.arguments.length === 0 || INLINE_BLOCKS.has(name)) return step;

    step.arguments = site.arguments.flatMap((argument) => this.argumentsOf(argument, reading, MIXINS.has(name)));
    return step;
  }

  /** `def` and `attr_*` give the names of the methods that they make, as in `private def x`. */
  private argumentsOf(node: SyntaxNode, reading: Reading, isLabelled: boolean): Argument[] {
    const method = node.type === "call" ? node.child("method") : undefined;
    const call = method && this.text.slice(method.start, method.end);
    const name = node.type === "method" || node.type === "singleton_method" ? node.child("name") : undefined;
    if (name)
      return [{ kind: "symbol", name: this.text.slice(name.start, name.end), start: name.start, end: name.end }];
    if (!call || !/^(?:attr|attr_(?:reader|writer|accessor)|alias_method|define_method)$/.test(call)) {
      return [isLabelled ? this.labelled(node, reading) : this.argumentOf(node, reading)];
    }
    const names = (node.child("arguments")?.children ?? []).map((argument) => this.argumentOf(argument, reading));
    if (!call.startsWith("attr")) return names.slice(0, 1);
    const writers = names.map((each) => ({ ...each, name: `${each.name}=` }));
    return call === "attr_writer" ? writers : call === "attr_accessor" ? [...names, ...writers] : names;
  }

  /** A computed parent or mix-in is known by its source text. */
  labelled(node: SyntaxNode, reading: Reading): Argument {
    const argument = this.argumentOf(node, reading);
    if (argument.kind === "other") {
      const end = Math.min(node.child("block")?.start ?? node.end, node.start + MAX_LABEL_LENGTH);
      argument.name = this.text.slice(node.start, end).replace(/\s+/g, " ").trim();
    }
    return argument;
  }

  argumentOf(outer: SyntaxNode, reading: Reading): Argument {
    const node = withoutParentheses(outer);
    const argument: Argument = operandOf(outer, reading);
    const first = node.children[0];
    if (argument.kind === "call" && argument.name === "singleton_class") {
      return { kind: "self", start: outer.start, end: outer.end, isSingleton: true };
    }
    if (argument.kind === "pair") {
      const value = node.child("value");
      const key = node.child("key");
      if (value) argument.value = this.argumentOf(value, reading);
      if (key && ARRAYS.has(key.type)) argument.items = this.argumentOf(key, reading).items;
    } else if (ARRAYS.has(node.type)) {
      argument.items = node.children.map((item) => this.argumentOf(item, reading));
    } else if (node.type === "splat_argument" && first) {
      argument.items = [this.argumentOf(first, reading)];
    } else if (node.type === "singleton_class") {
      const value = node.child("value");
      if (value) return { ...this.argumentOf(value, reading), isSingleton: true };
    } else if (argument.kind === "other") {
      const branch = branchOnCRuby(node, this.text);
      if (branch) return { ...this.argumentOf(branch, reading), start: outer.start, end: outer.end };
      return node.type === "call" ? this.callArgument(node, argument, reading) : this.withTemplate(node, argument);
    }
    return argument;
  }

  private callArgument(node: SyntaxNode, argument: Argument, reading: Reading): Argument {
    const factory = this.factories.get(node);
    if (factory) return { ...argument, factory };
    const method = node.child("method");
    const receiver = node.child("receiver");
    const name = method && this.text.slice(method.start, method.end);
    const constant = name === "const_get" ? this.constantFetchedBy(node) : undefined;
    if (constant) return { ...argument, kind: "constant", name: constant };
    if (!receiver) return argument;
    if (name === "singleton_class") return { ...this.argumentOf(receiver, reading), isSingleton: true };
    if (name === "freeze" || name === "to_sym" || name === "to_s") {
      const inner = this.argumentOf(receiver, reading);
      if (inner.kind !== "constant" && inner.kind !== "self") return inner;
    }
    return argument;
  }

  /** `const_get(:A)` is `self::A`, and `B.const_get(:A)` is `B::A`. */
  private constantFetchedBy(call: SyntaxNode): string | undefined {
    const { receiver, arguments: list } = callSite(call, this.text);
    const name = list[0] && literalText(list[0], this.text);
    const namespace = !receiver || receiver.type === "self" ? "self" : constantPath(receiver, this.text);
    return namespace && name && CONSTANT_PATH.test(name) ? `${namespace}::${name.replace(/^::/, "")}` : undefined;
  }

  private withTemplate(node: SyntaxNode, argument: Argument): Argument {
    if ((node.type === "string" || node.type === "delimited_symbol") && node.end - node.start < MAX_LABEL_LENGTH) {
      const template = quotedText(node, this.text);
      if (/^(?:[\w?!=]|#\{\w+\})+$/.test(template)) argument.template = template;
    }
    return argument;
  }

  private conditionOf(start: SyntaxNode, sink: StepSink): Statement["condition"] | "never" {
    let found: Statement["condition"];
    for (let node = start; node.parent && node !== sink.node; node = node.parent) {
      const parent = node.parent;
      const test = CONDITIONALS.has(parent.type) ? parent.children.find(isTest) : logicalTest(node, parent);
      if (test && test !== node) {
        if (isDeadBranch(node, parent, test)) return "never";
        if (this.asksForMethod(test) || this.namesItsBranch(test, node)) return "guard";
        found = "plain";
      }
      if (parent.parent === sink.node || parent === sink.node) {
        if (this.followsGuardClause(node, parent, sink)) return "guard";
      }
    }
    return found;
  }

  /** `return if method_defined?(:name)` guards all that follows it. */
  private followsGuardClause(node: SyntaxNode, sequence: SyntaxNode, sink: StepSink): boolean {
    if (sink.keeps === "body" && sequence.type !== "program") return false;
    // Guard clauses stand at the top; looking no further keeps long bodies linear.
    return sequence.children.slice(0, 4).some((statement) => {
      const test = statement.start < node.start && statement.child("condition");
      return test && EARLY_EXITS.has(statement.child("body")?.type ?? "") && this.asksForMethod(test);
    });
  }

  private namesItsBranch(test: SyntaxNode, branch: SyntaxNode): boolean {
    const isNamed =
      this.namedBranches.get(branch) ??
      namesWhatItGuards(this.text.slice(test.start, test.end), this.text.slice(branch.start, branch.end));
    this.namedBranches.set(branch, isNamed);
    return isNamed;
  }

  private asksForMethod(test: SyntaxNode): boolean {
    return EXISTENCE_TEST.test(this.text.slice(test.start, test.end));
  }
}

const isTest = (node: SyntaxNode): boolean => node.field === "condition" || node.field === "value";

/** `if false` is a way to comment code out. */
function isDeadBranch(branch: SyntaxNode, conditional: SyntaxNode, test: SyntaxNode): boolean {
  if (test.field !== "condition" || (test.type !== "true" && test.type !== "false")) return false;
  const runsWhenTrue = (branch.field === "alternative") === conditional.type.startsWith("unless");
  return runsWhenTrue !== (test.type === "true");
}

function logicalTest(node: SyntaxNode, parent: SyntaxNode): SyntaxNode | undefined {
  return parent.type === "binary" && node.field === "right" ? parent.child("left") : undefined;
}
