/** From the grammar's tree to the code tree. */
import type { Span } from "../base/span.js";
import { type SyntaxNode, spanOf } from "../syntax/syntax-tree.js";
import { type CodeKind, CodeNode, type CodeRole, type LocalBinding } from "./code.js";
import { CAPTURING_PATTERNS, NAMED_AS_WRITTEN, PARAMETER_KINDS, PLAIN_FORMS, WRAPPERS } from "./code-forms.js";
import { Locals } from "./code-locals.js";
import { piecesOf, TEXT_KINDS } from "./code-text.js";

const LOGICAL: Record<string, CodeKind | undefined> = { "&&": "and", and: "and", "||": "or", or: "or" };
const PREFIXES: Record<string, CodeKind | undefined> = { "!": "not", not: "not", "defined?": "defined" };
const CALL_ROLES: Record<string, CodeRole | undefined> = { receiver: "receiver", object: "receiver", block: "block" };

export function readCode<File>(root: SyntaxNode, text: string, file: File): CodeNode<File> {
  const program = new CodeNode({ file, start: 0, end: text.length }, root.type, "body", undefined);
  program.kind = "program";
  const reader = new CodeReader(text, new Locals(program));
  for (const statement of root.children) reader.read(statement, "statement", program);
  return program;
}

class CodeReader<File> {
  constructor(
    private readonly text: string,
    private readonly locals: Locals<File>,
  ) {}

  read(node: SyntaxNode | undefined, role: CodeRole, parent: CodeNode<File>): void {
    if (!node) return;
    if (node.type === "argument_list") {
      parent.listSpan = spanOf(node);
      for (const argument of node.children) this.read(argument, "argument", parent);
    } else if (WRAPPERS.has(node.type)) for (const child of node.children) this.read(child, role, parent);
    else this.fill(this.add(node, node.type, roleOf(node, role), parent), node);
  }

  private add({ start, end }: Span, form: string, role: CodeRole, parent: CodeNode<File>, kind?: CodeKind) {
    const code = new CodeNode({ file: parent.file, start, end }, form, role, parent);
    if (kind) code.kind = kind;
    return code;
  }

  private label(code: CodeNode<File>, kind: CodeKind, name: Span | undefined): void {
    code.kind = kind;
    code.name = name && this.text.slice(name.start, name.end);
    code.nameSpan = name && spanOf(name);
  }

  private fill(code: CodeNode<File>, node: SyntaxNode): void {
    switch (node.type) {
      case "identifier":
        return this.fillName(code, node, code.role === "target" || isCapture(node));
      case "call":
      case "element_reference":
        return this.fillCall(code, node);
      case "binary":
      case "unary":
        return this.fillOperator(code, node);
      case "assignment":
      case "operator_assignment":
        return this.fillAssignment(code, node);
      case "constant":
      case "scope_resolution":
        return this.fillConstant(code, node);
      case "pair":
      case "keyword_pattern":
        return this.fillPair(code, node);
      case "method":
      case "singleton_method":
        return this.fillDef(code, node);
      case "block":
      case "do_block":
      case "lambda":
        return this.fillBlock(code, node);
      case "class":
      case "module":
      case "singleton_class":
        return this.fillClass(code, node);
      case "alias":
      case "undef":
        return this.fillMethodNames(code, node);
      case "rescue_modifier":
        return this.fillRescueModifier(code, node);
    }
    const [written, textual] = [NAMED_AS_WRITTEN[node.type], TEXT_KINDS[node.type]];
    if (written) return this.label(code, written, node);
    if (textual) return this.fillText(code, node, textual);

    const form = PLAIN_FORMS[node.type];
    code.kind = form?.kind ?? "other";
    code.name = form?.name;
    for (const child of node.children) {
      if (child.field !== "operator") this.read(child, form?.roles?.[child.field ?? ""] ?? form?.rest ?? "part", code);
    }
  }

  private fillName(code: CodeNode<File>, span: Span, isAssigned: boolean): void {
    this.label(code, "call", span);
    const name = code.name ?? "";
    const binding = isAssigned ? this.locals.assign(name) : this.locals.read(name);
    if (binding) code.kind = "local";
    else if (/^__(?:FILE|LINE|ENCODING)__$/.test(name)) code.kind = "literal";
    bind(code, binding);
  }

  private fillCall(code: CodeNode<File>, node: SyntaxNode): void {
    const method = node.child("method");
    if (method && this.fillMisreadOperator(code, node, method)) return;
    this.label(code, method?.type === "super" ? "super" : "call", method);
    code.name ??= node.type === "call" ? "call" : "[]";
    for (const child of node.children) {
      if (child.field === "operator") code.isSafe = child.type === "&.";
      else if (child !== method) this.read(child, CALL_ROLES[child.field ?? ""] ?? "argument", code);
    }
    if (code.role === "target" && code.parent?.form !== "operator_assignment") code.name += "=";
  }

  /** The grammar knows no locals, so it takes `mask &BITS` and `size -1` for calls with an argument. */
  private fillMisreadOperator(code: CodeNode<File>, node: SyntaxNode, local: SyntaxNode): boolean {
    const list = node.child("arguments");
    if (!list || node.child("receiver") || !this.locals.find(this.text.slice(local.start, local.end))) return false;
    const [operator] = /^(?:\*\*|[-+*&/%[])/.exec(this.text.slice(list.start, list.start + 2)) ?? [];
    if (!operator) return false;

    code.kind = "call";
    code.name = operator === "[" ? "[]" : operator;
    this.read(local, "receiver", code);
    for (const argument of list.children) this.read(argument, "argument", code);
    return true;
  }

  private fillOperator(code: CodeNode<File>, node: SyntaxNode): void {
    const operator = node.child("operator");
    const [left, operand] = [node.child("left"), node.child("operand")];
    const kind = (operand ? PREFIXES : LOGICAL)[operator?.type ?? ""];
    if (!kind && operand && NAMED_AS_WRITTEN[operand.type] === "literal") return this.label(code, "literal", node);

    this.label(code, kind ?? "call", operator);
    if (operand && (code.name === "-" || code.name === "+")) code.name += "@";
    this.read(operand, kind ? "value" : "receiver", code);
    this.read(left, kind ? "left" : "receiver", code);
    this.read(node.child("right"), kind ? "right" : "argument", code);
    if (code.name === "=~" && left?.type === "regex") this.addNamedGroups(code, left);
  }

  /** `/(?<year>\d+)/ =~ text` assigns `year`. */
  private addNamedGroups(match: CodeNode<File>, regexp: SyntaxNode): void {
    for (const group of this.text.slice(regexp.start, regexp.end).matchAll(/(?<=\(\?<)[a-z_]\w*(?=>)/g)) {
      const span = { start: regexp.start + group.index, end: regexp.start + group.index + group[0].length };
      this.fillName(this.add(span, "named_group", "target", match.receiver ?? match), span, true);
    }
  }

  private fillAssignment(code: CodeNode<File>, node: SyntaxNode): void {
    const [target, operator] = [node.child("left"), node.child("operator")];
    if (!operator && (target?.type === "call" || target?.type === "element_reference")) {
      this.fillCall(code, target);
      code.name += "=";
      return this.read(node.child("right"), "argument", code);
    }
    code.kind = "assign";
    code.name = operator?.type ?? "=";
    this.read(target, "target", code);
    this.read(node.child("right"), "value", code);
  }

  private fillConstant(code: CodeNode<File>, node: SyntaxNode): void {
    let first: SyntaxNode | undefined = node;
    while (first?.type === "scope_resolution") first = first.child("scope");
    const isComputed = first !== undefined && first.type !== "constant";
    this.label(code, "constant", isComputed ? node.child("name") : node);
    code.name = code.name?.replace(/\s+/g, "");
    if (isComputed) this.read(node.child("scope"), "scope", code);
  }

  private fillPair(code: CodeNode<File>, node: SyntaxNode): void {
    const [key, value] = [node.child("key"), node.child("value")];
    const isPattern = node.type === "keyword_pattern";
    code.kind = "pair";
    this.read(key, "key", code);
    code.name = code.child("key")?.literalText;
    if (value) this.read(value, "value", code);
    else if (key) this.fillName(this.add(key, "shorthand", isPattern ? "target" : "value", code), key, isPattern);
  }

  private fillText(code: CodeNode<File>, node: SyntaxNode, kind: CodeKind): void {
    const isHeredoc = node.type === "heredoc_beginning";
    const literal = isHeredoc ? node.children[0] : node;
    code.kind = kind;
    if (!literal) return;
    if (isHeredoc) code.heredoc = spanOf(literal);
    const pieces = piecesOf(literal, this.text);
    if (pieces.length === 1) code.name = pieces[0];
    else code.pieces = pieces;
    for (const interpolation of literal.children) this.read(interpolation, "part", code);
  }

  private fillDef(code: CodeNode<File>, node: SyntaxNode): void {
    this.label(code, "def", node.child("name"));
    if (code.name === "~@" || code.name === "!@") code.name = code.name.charAt(0);
    const list = node.child("parameters");
    code.listSpan = list && spanOf(list);
    this.read(node.child("object"), "receiver", code);
    code.deferChildren(CodeReader.routineLater(code, node.detached(), this.text));
  }

  private fillBlock(code: CodeNode<File>, node: SyntaxNode): void {
    const list = node.child("parameters");
    const isLambda = node.type === "lambda";
    code.kind = "block";
    code.name = isLambda ? "->" : undefined;
    code.listSpan = list && spanOf(list);
    // With no local around it to read or write, as in most of a test file, it can wait like a method.
    if (this.locals.isEmpty) code.deferChildren(CodeReader.routineLater(code, node.detached(), this.text));
    else new CodeReader(this.text, new Locals(code, this.locals)).fillRoutine(code, node);
  }

  private static routineLater<File>(code: CodeNode<File>, node: SyntaxNode, text: string): () => void {
    return () => new CodeReader(text, new Locals(code)).fillRoutine(code, node);
  }

  private fillRoutine(code: CodeNode<File>, node: SyntaxNode): void {
    const list = node.child("parameters");
    const body = (node.type === "lambda" ? node.child("body") : node)?.child("body");
    for (const parameter of list?.children ?? []) this.addParameter(parameter, code);
    if (!body || body.type === "body_statement" || body.type === "block_body") this.read(body, "body", code);
    else this.read(body, "statement", this.add(body, "endless", "body", code, "body"));
  }

  private addParameter(node: SyntaxNode, parent: CodeNode<File>): void {
    const parameterKind = PARAMETER_KINDS[node.type];
    if (!parameterKind) return;
    // In `|a; b|`, `b` is the block's own local and takes no argument.
    const code = this.add(node, node.type, node.field === "locals" ? "part" : "parameter", parent);
    this.label(code, "parameter", parameterKind === "required" ? node : node.child("name"));
    code.parameterKind = parameterKind;
    if (code.name) bind(code, this.locals.declare(code.name));
    if (parameterKind === "destructured") for (const inner of node.children) this.addParameter(inner, code);
    else this.read(node.child("value"), "default", code);
  }

  private fillClass(code: CodeNode<File>, node: SyntaxNode): void {
    code.kind = node.type === "singleton_class" ? "singleton-class" : (node.type as CodeKind);
    this.read(node.child("name"), "name", code);
    this.read(node.child("value"), "receiver", code);
    this.read(node.child("superclass"), "superclass", code);
    code.name = code.child("name")?.name;
    new CodeReader(this.text, new Locals(code)).read(node.child("body"), "body", code);
  }

  private fillMethodNames(code: CodeNode<File>, node: SyntaxNode): void {
    code.kind = node.type as CodeKind;
    code.name = node.type;
    for (const child of node.children) {
      if (TEXT_KINDS[child.type] || child.type === "global_variable") this.read(child, "argument", code);
      else this.label(this.add(child, child.type, "argument", code), "symbol", child);
    }
  }

  private fillRescueModifier(code: CodeNode<File>, node: SyntaxNode): void {
    const handler = node.child("handler");
    code.kind = "body";
    this.read(node.child("body"), "statement", code);
    if (handler) this.read(handler, "statement", this.add(handler, node.type, "clause", code, "rescue"));
  }
}

function bind<File>(code: CodeNode<File>, binding: LocalBinding<File> | undefined): void {
  code.binding = binding;
  binding?.occurrences.push(code);
}

function roleOf(node: SyntaxNode, usual: CodeRole): CodeRole {
  if (node.type === "rescue" || node.type === "ensure") return "clause";
  if (node.type === "else") return "else";
  return node.type === "identifier" && isCapture(node) ? "target" : usual;
}

function isCapture({ parent, field }: SyntaxNode): boolean {
  return field === "pattern" ? parent?.type !== "when" : CAPTURING_PATTERNS.has(parent?.type ?? "");
}
