/** Writes Ruby's control flow as `if`s. What follows a `return` or `next` goes into the branch that does not leave. */
import type { SyntaxNode } from "../syntax/syntax-tree.js";
import type { Branch, Expression } from "./expression.js";
import { isGuard } from "./guards.js";

export const UNKNOWN: Expression = { op: "unknown" };
const NIL: Expression = { op: "literal", value: null };
const JUMPS = new Set(["return", "next", "break"]);
const CONDITIONALS = new Set(["if", "unless", "elsif", "if_modifier", "unless_modifier", "conditional"]);
const SEQUENCES = new Set(["program", "body_statement", "block_body", "then", "else", "do", "begin", "ensure"]);
/** Each guard clause, and each `when`, nests the rest one level deeper, and the stack must hold. */
const MAX_NESTING = 30;

export abstract class FlowWriter {
  /** How many of each kind of jump have been met. A sequence tells by these whether a statement may leave it. */
  protected jumps = { return: 0, next: 0, break: 0 };

  protected abstract expression(node: SyntaxNode): Expression;
  /** Adds nothing for a statement that cannot matter. */
  protected abstract addStatement(node: SyntaxNode, steps: Expression[]): void;
  protected abstract isKept(statement: SyntaxNode): boolean;

  /** The steps of a body, or of a lone expression that stands for one. */
  protected stepsOf(node: SyntaxNode | undefined): Expression[] {
    if (!node) return [];
    if (!SEQUENCES.has(node.type) && node.type !== "parenthesized_statements") return this.sequence([node]);
    const isClause = ({ type }: SyntaxNode): boolean => type === "rescue" || type === "ensure" || type === "else";
    if (!node.children.some(isClause)) return this.sequence(node.children);
    const clauses = (type: string): SyntaxNode[] => node.children.filter((child) => child.type === type);
    const items = [
      ...this.sequence(node.children.filter((child) => !isClause(child))),
      ...clauses("else").flatMap((clause) => this.stepsOf(clause)),
    ];
    const rescued = clauses("rescue").flatMap((clause) => this.stepsOf(clause.child("body")));
    const always = clauses("ensure").flatMap((clause) => this.stepsOf(clause));
    const attempt: Expression = { op: "attempt", items, rescued };
    return always.length > 0 ? [attempt, ...always, UNKNOWN] : [attempt];
  }

  private sequence(statements: readonly SyntaxNode[], guardClauses = 0): Expression[] {
    const steps: Expression[] = [];
    for (const [index, statement] of statements.entries()) {
      const exitsOn = exitOf(statement);
      const mayGuard = exitsOn !== undefined && statements.some((each, at) => at > index && this.isKept(each));
      if (!mayGuard && !this.isKept(statement)) continue;
      const before = this.jumpCount;
      if (exitsOn === undefined) this.addStatement(statement, steps);
      else steps.push(this.expression(statement));
      const jumps = this.jumpCount - before;
      if (JUMPS.has(statement.type)) break;
      if (jumps === 0 || guardClauses >= MAX_NESTING) continue;

      const last = steps.at(-1);
      const rest = this.sequence(statements.slice(index + 1), guardClauses + 1);
      if (last?.op === "if" && exitsOn !== undefined && jumps === 1) {
        last.exit = { on: exitsOn, rest };
        if (isGuard(last.test, rest)) last.isGuard = true;
      } else if (rest.length > 0 || last?.op === "call") {
        steps.push({ op: "if", test: UNKNOWN, exit: { on: true, rest } });
      }
      break;
    }
    return steps;
  }

  private get jumpCount(): number {
    return this.jumps.return + this.jumps.next + this.jumps.break;
  }

  /** Undefined for a node that is no control flow. */
  protected flow(node: SyntaxNode): Expression | undefined {
    const { type } = node;
    if (CONDITIONALS.has(type)) return this.conditional(node);
    if (SEQUENCES.has(type) || type === "parenthesized_statements" || type === "interpolation")
      return joined(type === "interpolation" ? this.sequence(node.children) : this.stepsOf(node));
    switch (type) {
      case "return":
      case "next":
      case "break": {
        this.jumps[type]++;
        const [value, other] = node.children[0]?.children ?? [];
        if (!value) return NIL;
        return other ? UNKNOWN : this.expression(value);
      }
      case "case":
      case "case_match":
        return this.choice(node);
      case "rescue_modifier":
        return { op: "attempt", items: this.stepsOf(node.child("body")), rescued: this.stepsOf(node.child("handler")) };
      case "while":
      case "until":
      case "while_modifier":
      case "until_modifier":
        return { op: "if", test: UNKNOWN, yes: this.stepsOf(node.child("body")) };
      case "binary":
        return this.logical(node);
      default:
        return undefined;
    }
  }

  private conditional(node: SyntaxNode): Expression {
    const condition = node.child("condition");
    const test = condition ? this.expression(condition) : UNKNOWN;
    const arms = [node.child("consequence") ?? node.child("body"), node.child("alternative")];
    const [yes, no] = node.type.startsWith("unless") ? arms.reverse() : arms;
    // `if false` is a way to comment code out.
    if (test.op === "literal")
      return branch(test, this.stepsOf(test.value ? yes : undefined), this.stepsOf(test.value ? undefined : no));
    return branch(test, this.stepsOf(yes), this.stepsOf(no));
  }

  private logical(node: SyntaxNode): Expression | undefined {
    const [left, operator] = [node.child("left"), node.child("operator")?.type];
    const isAnd = operator === "&&" || operator === "and";
    if (!left || (!isAnd && operator !== "||" && operator !== "or")) return undefined;
    const [test, right] = [this.expression(left), this.stepsOf(node.child("right"))];
    return isAnd ? branch(test, right, undefined) : branch(test, undefined, right);
  }

  /** A `case` keeps its subject in a local that no Ruby can name. */
  private choice(node: SyntaxNode): Expression {
    const value = node.child("value");
    const subject: Expression = { op: "local", name: `case ${node.start}` };
    const saving: Expression[] = value ? [{ op: "assign", target: subject, value: this.expression(value) }] : [];
    const testOf = ({ children: [pattern], start, end }: SyntaxNode): Expression => {
      const receiver = pattern ? this.expression(pattern) : UNKNOWN;
      return value ? { op: "call", name: "===", receiver, arguments: [subject], start, end } : receiver;
    };
    const clauses = node.children.filter(({ type }) => type === "when" || type === "in_clause");
    let otherwise = this.stepsOf(node.children.find(({ type }) => type === "else"));
    if (clauses.length > MAX_NESTING) {
      const arms = [...clauses.map((clause) => this.stepsOf(clause.child("body"))), otherwise];
      return joined([...saving, ...arms.map((arm) => branch(UNKNOWN, arm, undefined))]);
    }
    for (const clause of clauses.reverse()) {
      const patterns = clause.children.filter(({ type }) => type === "pattern");
      const [first = UNKNOWN, ...others] = patterns.length > MAX_NESTING ? [] : patterns.map(testOf);
      const test = others.reduce((either, other) => branch(either, undefined, [other]), first);
      otherwise = [branch(test, this.stepsOf(clause.child("body")), otherwise)];
    }
    return joined([...saving, ...otherwise]);
  }
}

export function branch(test: Expression, yes: Expression[] | undefined, no: Expression[] | undefined): Branch {
  const step: Branch = { op: "if", test, yes, no };
  if (isGuard(test, [...(yes ?? []), ...(no ?? [])])) step.isGuard = true;
  return step;
}

function joined(items: Expression[]): Expression {
  return items.length === 1 && items[0] ? items[0] : { op: "steps", items };
}

/** For a guard clause, the answer of its test on which it leaves. */
function exitOf(statement: SyntaxNode): boolean | undefined {
  const leaves = (arm: SyntaxNode | undefined): boolean =>
    JUMPS.has((arm?.type === "then" || arm?.type === "else" ? arm.children.at(-1) : arm)?.type ?? "");
  if (statement.type === "binary")
    return leaves(statement.child("right")) ? /^(?:&&|and)$/.test(statement.child("operator")?.type ?? "") : undefined;
  if (!CONDITIONALS.has(statement.type)) return undefined;
  const isIf = !statement.type.startsWith("unless");
  if (leaves(statement.child("consequence") ?? statement.child("body"))) return isIf;
  return leaves(statement.child("alternative")) ? !isIf : undefined;
}
