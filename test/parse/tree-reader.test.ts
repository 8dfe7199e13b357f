import { readFileSync } from "node:fs";
import fastGlob from "fast-glob";
import { expect, test } from "vitest";
import { Parser } from "web-tree-sitter";
import { Grammar, loadLanguage } from "../../src/syntax/grammar.js";

const language = await loadLanguage();
const grammar = new Grammar(language);
const budget = { maxDepth: 1000, deadline: Infinity };
const LEFT_OUT = /^(comment|string_content|heredoc_content|heredoc_end|escape_sequence|empty_statement|uninterpreted)$/;

const ODD_SYNTAX = `# 😀 comment
x = <<~A + <<-B
  a #{b} 😀
A
  c
  B
a&.b ||= c[1, *d] { |e, (f, g); h| -e ** 2 }
case x
in { a:, b: [c, *] } | nil if c then ->(y = 1, z:) { y..z }
end
def self.a=(v, ...) = super
alias $a $b; undef a, :b
%i[a b].each { puts "#{_1}\\n" 'x', ?a, 1r, /a#{b}/ }
${" ".repeat(300)}${"long".repeat(100)} rescue retry
__END__
data`;

function throughCursor(text) {
  const tree = new Parser().setLanguage(language).parse(text);
  const cursor = tree.walk();
  const nodes = [];
  const visit = () => {
    const { nodeType, nodeIsNamed, currentFieldName, startIndex, endIndex } = cursor;
    if ((nodeIsNamed && !LEFT_OUT.test(nodeType)) || currentFieldName === "operator") {
      nodes.push(`${startIndex}-${endIndex} ${nodeType} ${currentFieldName ?? ""}`);
    }
    if (!cursor.gotoFirstChild()) return;
    do visit();
    while (cursor.gotoNextSibling());
    cursor.gotoParent();
  };
  visit();
  tree.delete();
  return nodes.sort();
}

function throughMemory(text) {
  const flatten = (node) => [
    `${node.start}-${node.end} ${node.type} ${node.field ?? ""}`,
    ...node.children.flatMap(flatten),
  ];
  return flatten(grammar.parse(text, budget).root).sort();
}

test("the tree read from memory is the one that tree-sitter's cursor walks", () => {
  const fixtures = fastGlob.sync("fixtures/**/*.rb").map((path) => readFileSync(path, "utf8"));
  const sound = [ODD_SYNTAX, ...fixtures].filter((text) => !grammar.parse(text, budget).fault);
  expect(sound[0]).toBe(ODD_SYNTAX);
  for (const text of sound) expect(throughMemory(text)).toEqual(throughCursor(text));
});

test("a heredoc's body hangs under the opener, not beside the method", () => {
  const { root } = grammar.parse("def a = <<~A\n  #{@b}\nA\n", budget);
  expect(root.children.map(({ type }) => type)).toEqual(["method"]);
  expect(root.children[0].child("body").children[0].type).toBe("heredoc_body");
});
