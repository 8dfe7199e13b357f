import { CONSTANT_PATH, DESCRIBES, MIXINS, NAME_DECLARATIONS, TYPE_TESTS } from "../knowledge/vocabulary.js";
import type { SyntaxNode } from "../syntax/syntax-tree.js";
import { factoryMaker, throughSend } from "./call-names.js";
import { type CallSite, callSite } from "./call-site.js";
import { type Consumer, consumerOf } from "./consumer.js";
import type { Context } from "./context.js";
import type { Reference } from "./facts.js";
import { callOf, callWithReceiver, constantPath, literalText, quotedText } from "./operands.js";
import type { Instance, Span, UseKind } from "./syntax-facts.js";

const TOP_LEVEL = /^(?:::)?(?:Object|Kernel)$/;
const SEARCHES = new Set(["const_get", "constants"]);
/** String's methods that match their first argument against the receiver. The second of `sub` may build a name. */
const MATCHES_FIRST = /^(?:(?:g?sub|delete_prefix|delete_suffix|chomp)!?|split|r?partition|scan|match\??|casecmp\??)$/;
const MATCHES_ALL = /^(?:starts?|ends?)_with\?$/;
/** A collection has these too, and a whole name may be a key of it. */
const MATCHES_PART = /^(?:include\?|exclude\?|r?index|remove!?)$/;
const COMPUTED_NAME =
  /^((?:::)?\p{Lu}[\p{L}\p{N}_:]*?|#\{(?:self|name|self\.name|self\.class|self\.class\.name)\})::\w*(?:#\{|%s|$)/u;
const PARTLY_COMPUTED_NAME = /^#\{.*\}(?:::|[_/])?([A-Za-z]\w*)$|^([A-Z]\w*)#\{.*\}$/;

/** Collects each place that names a class, with what is done to it there. */
export class ReferenceCollector {
  readonly references: Reference[] = [];
  /** Constants that are only looked up. That is no use of a class, but it can still fail. */
  readonly lookups: string[] = [];

  constructor(private readonly text: string) {}

  add(kind: UseKind, path: string, through: Reference["through"], at: Span, context: Context): Reference {
    const reference: Reference = { kind, path, scope: context.scope, start: at.start, end: at.end };
    if (through) reference.through = through;
    if (context.method) reference.inMethod = context.method.name;
    this.references.push(reference);
    return reference;
  }

  /** `node` is an expression whose value is the class. */
  addValue(node: SyntaxNode, path: string, through: Reference["through"], context: Context): void {
    if (context.isType) return void this.add("typed", path, through, node, context);
    if (node.parent?.type === "superclass") return void this.add("subclassed", path, through, node, context);

    const consumer = consumerOf(node);
    if (consumer.role === "receiver")
      return this.addCall(callSite(consumer.node, this.text), node, path, through, context);
    if (consumer.role === "dropped" || consumer.role === "interpolated") return void this.lookups.push(path);

    const taker = consumer.role === "argument" ? throughSend(callSite(consumer.node, this.text), this.text) : undefined;
    const kind = taker ? this.argumentKind(taker, node, context) : valueKind(consumer);
    const reference = this.add(kind, path, through, node, context);
    if (taker && kind === "escaped") reference.passedTo = taker.name;
  }

  private argumentKind(taker: CallSite, node: SyntaxNode, context: Context): UseKind {
    if (taker.name === "[]" && taker.receiver && this.text.startsWith("T::", taker.receiver.start)) return "typed";
    if (taker.receiver?.type === "constant" && constantPath(taker.receiver, this.text) === "T") {
      const isValue = node === taker.arguments[0] && /^(?:let|cast|must|unsafe|bind|assert_type!)$/.test(taker.name);
      if (!isValue) return "typed";
    }
    if (node.parent?.type !== "argument_list") return "escaped";
    if (MIXINS.has(taker.name)) return "mixed-in";
    if (TYPE_TESTS.has(taker.name)) return "tested";
    if (DESCRIBES.has(taker.name) && taker.block && !context.method) return "described";
    return factoryMaker(taker, this.text) === "Class" ? "subclassed" : "escaped";
  }

  /** A call whose receiver, written at `at`, is the class. */
  addCall(written: CallSite, at: Span, path: string, through: Reference["through"], context: Context): void {
    const site = throughSend(written, this.text);
    const first = written.arguments[0];
    const isNew = site.name === "new" || site.name === "allocate";
    const isSearch = SEARCHES.has(site.name) && !(site.arguments[0] && literalText(site.arguments[0], this.text));
    const reference = this.add(isNew ? "new" : isSearch ? "searched" : "call", path, through, at, context);
    reference.call = callOf(written, context, isNew || first?.type === "simple_symbol");
    if (isNew) reference.instance = this.instanceOf(site.node, context);
  }

  private instanceOf(node: SyntaxNode, context: Context): Instance {
    const { role, node: taker } = consumerOf(node);
    if (role === "receiver")
      return { fate: "chained", next: callWithReceiver(callSite(taker, this.text), context, true) };
    if (role === "argument") return { fate: "passed", passedTo: callSite(taker, this.text).name };
    if (role !== "assigned") return { fate: role === "dropped" ? "dropped" : "kept" };
    if (taker.type !== "identifier" && taker.type !== "instance_variable") return { fate: "assigned" };

    const variable = this.text.slice(taker.start, taker.end);
    const instance: Instance = { fate: "assigned", variable };
    if (!context.held.has(variable)) context.held.set(variable, { instance, assignment: taker });
    return instance;
  }

  /** A string or a symbol: code may turn it into the class. */
  addText(node: SyntaxNode, context: Context): void {
    const opening = node.type === "bare_string" || node.type === "bare_symbol" ? 0 : 1;
    const first = this.text.charCodeAt(node.start + opening);
    const isLowerCase = first >= 97 && first <= 122 && this.text[node.start] !== "%";
    if (isLowerCase) return;

    const whole = literalText(node, this.text);
    const isName = whole && CONSTANT_PATH.test(whole);
    if (this.isOnlyMatched(node, Boolean(isName))) return;
    if (isName) return this.addName(node, whole, context);
    const namespace = node.type === "string" ? COMPUTED_NAME.exec(quotedText(node, this.text))?.[1] : undefined;
    if (namespace) this.add("searched", namespace.startsWith("#") ? "" : namespace, "text", node, context);
    if (node.type === "string") this.addNamePart(quotedText(node, this.text));
  }

  /** Whether the text is only sought in another string, and so looks nothing up. */
  private isOnlyMatched(node: SyntaxNode, isWholeName: boolean): boolean {
    const owner = node.parent?.type === "argument_list" ? node.parent.parent : undefined;
    if (owner?.type !== "call" || node.type !== "string") return false;
    const { name, receiver, arguments: given } = callSite(owner, this.text);
    if (!receiver) return false;
    return (
      MATCHES_ALL.test(name) ||
      (given[0] === node && MATCHES_FIRST.test(name)) ||
      (!isWholeName && MATCHES_PART.test(name))
    );
  }

  /** What is written of a computed name, so that `filesNaming` finds the file by it. */
  private addNamePart(string: string): void {
    const [, ending, beginning] = PARTLY_COMPUTED_NAME.exec(string) ?? [];
    const part = ending ?? beginning;
    if (part) this.lookups.push(part.replace(/(?:^|_)([a-z\d])/g, (_, letter: string) => letter.toUpperCase()));
  }

  private addName(node: SyntaxNode, name: string, context: Context): void {
    const owner = node.parent?.type === "argument_list" ? node.parent.parent : undefined;
    const taker = owner?.type === "call" ? callSite(owner, this.text) : undefined;
    if (taker && (NAME_DECLARATIONS.has(taker.name) || (DESCRIBES.has(taker.name) && taker.block))) return;

    if (taker?.name === "const_get") {
      const path = this.fetchedBy(taker, name);
      this.add(path ? "named" : "maybe-named", path ?? name, "text", node, context).passedTo = "const_get";
    } else this.add(node.type.endsWith("string") ? "named" : "maybe-named", name, "text", node, context);
  }

  /** The path that a `const_get` of this name stands for, where its receiver is self or is written out. */
  private fetchedBy({ receiver }: CallSite, name: string): string | undefined {
    if (!receiver || receiver.type === "self" || name.startsWith("::")) return name;
    const inner = receiver.type === "call" ? callSite(receiver, this.text) : undefined;
    const innerName = inner?.name === "const_get" && inner.arguments[0] && literalText(inner.arguments[0], this.text);
    const namespace = inner && innerName ? this.fetchedBy(inner, innerName) : constantPath(receiver, this.text);
    return namespace && `${namespace.replace(TOP_LEVEL, "")}::${name}`;
  }
}

function valueKind({ role, node }: Consumer): UseKind {
  if (role === "tested") return "tested";
  const isConstant = node.type === "constant" || node.type === "scope_resolution";
  return role === "assigned" && isConstant ? "aliased" : "escaped";
}
