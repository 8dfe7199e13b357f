/** Libraries pick an implementation by Ruby engine. The graph is CRuby's, so those choices can be settled. */
import type { SyntaxNode } from "../syntax/syntax-tree.js";

const OTHER_ENGINE = /jruby|truffle|rubinius|\brbx|\bjava\b/i;
const CRUBY = /cruby|\bmri\b|RUBY_ENGINE *===? *["']ruby["']/i;
const BRANCHING = new Set(["case", "if", "elsif", "conditional"]);

/** The expression that this `if` or `case` gives on CRuby, if its conditions ask only about the engine. */
export function branchOnCRuby(node: SyntaxNode, text: string): SyntaxNode | undefined {
  if (!BRANCHING.has(node.type)) return undefined;
  const subject = node.child("value");
  const prefix = subject ? `${text.slice(subject.start, subject.end)} == ` : "";
  const clauses = node.type === "case" ? node.children.filter((child) => child !== subject) : [node];
  for (const clause of clauses) {
    if (clause.type === "else") return clause.children.at(-1);
    const tests = clause.children.filter(({ field }) => field === "condition" || field === "pattern");
    const answers = tests.map(({ start, end }) => holdsOnCRuby(prefix + text.slice(start, end)));
    if (answers.includes(true)) return resultOf(clause.child("consequence") ?? clause.child("body"), text);
    if (answers.includes(undefined)) return undefined;
  }
  return resultOf(node.child("alternative"), text);
}

function resultOf(branch: SyntaxNode | undefined, text: string): SyntaxNode | undefined {
  if (branch?.type === "elsif") return branchOnCRuby(branch, text);
  return branch?.type === "then" || branch?.type === "else" ? branch.children.at(-1) : branch;
}

function holdsOnCRuby(test: string): boolean | undefined {
  if (/!|\|\||\b(?:or|not)\b/.test(test)) return undefined;
  if (OTHER_ENGINE.test(test)) return false;
  return CRUBY.test(test) && !/&&|\band\b/.test(test) ? true : undefined;
}
