import type { SyntaxNode } from "../syntax/syntax-tree.js";

/** What takes an expression's value. `node` is the call for `receiver` and `argument`, and the target for `assigned`. */
export interface Consumer {
  role: "receiver" | "argument" | "assigned" | "returned" | "tested" | "interpolated" | "dropped" | "other";
  node: SyntaxNode;
}

/** Their value is their last statement's. */
const SEQUENCES = new Set(["body_statement", "block_body", "then", "else", "begin", "parenthesized_statements"]);
/** Their value is one of their branches'. */
const BRANCHES = new Set([
  ...["if", "unless", "elsif", "conditional", "if_modifier", "unless_modifier"],
  ...["case", "case_match", "when", "in_clause", "rescue", "rescue_modifier"],
]);
/** Their value holds their children's. */
const CONTAINERS = new Set(["pair", "array", "hash", "splat_argument", "hash_splat_argument", "block_argument"]);
const CLAUSES = new Set(["rescue", "else", "ensure"]);
const DISCARDS = new Set(["program", "class", "module", "singleton_class", "do", "ensure", "while_modifier"]);
const PATTERNS = /pattern$|^exceptions$/;
const LOGICAL = new Set(["||", "&&", "or", "and"]);
const COMPARISONS = new Set(["==", "!=", "===", "<", "<=", ">", ">=", "<=>"]);

export function consumerOf(start: SyntaxNode): Consumer {
  // Past a branch or a container, the value is no longer at once a receiver or a variable's whole value.
  let isDirect = true;
  for (let node = start; node.parent; node = node.parent) {
    const parent = node.parent;
    const { type } = parent;
    if (node.field === "receiver" || (node.field === "object" && type === "element_reference")) {
      return { role: isDirect ? "receiver" : "other", node: parent };
    }
    // `self.class::LIMIT` only looks a constant up in it.
    if (node.field === "scope") return { role: "dropped", node: parent };
    if (type === "argument_list") return argumentConsumer(parent.parent ?? parent);
    if (type === "element_reference") return { role: "argument", node: parent };
    if (type === "assignment" || type === "operator_assignment") {
      return { role: isDirect ? "assigned" : "other", node: parent.child("left") ?? parent };
    }
    if (type === "method" || type === "singleton_method") return { role: "returned", node: parent };
    if (type === "interpolation") return { role: "interpolated", node: parent };
    if (node.field === "condition" || type === "unary" || DISCARDS.has(type)) return { role: "dropped", node: parent };
    if (node.field === "pattern" || PATTERNS.test(type)) return { role: "tested", node: parent };

    if (SEQUENCES.has(type)) {
      if (!isLastStatement(node, parent)) return { role: "dropped", node: parent };
      isDirect &&= type === "parenthesized_statements";
    } else if (type === "binary") {
      const operator = parent.child("operator")?.type ?? "";
      if (!LOGICAL.has(operator)) return { role: COMPARISONS.has(operator) ? "tested" : "other", node: parent };
      isDirect = false;
    } else if ((BRANCHES.has(type) && node.field !== "value") || CONTAINERS.has(type)) isDirect = false;
    else return { role: "other", node: parent };
  }
  return { role: "dropped", node: start };
}

function argumentConsumer(owner: SyntaxNode): Consumer {
  return { role: owner.type === "call" ? "argument" : owner.type === "return" ? "returned" : "other", node: owner };
}

function isLastStatement(node: SyntaxNode, sequence: SyntaxNode): boolean {
  return CLAUSES.has(node.type) || sequence.children.findLast((child) => !CLAUSES.has(child.type)) === node;
}
