import { expect, test } from "vitest";
import { mentionsOf } from "../../src/analysis/callers.js";
import { programOf } from "../../src/analysis/code.js";
import { buildGraph } from "../../src/graph/build.js";
import { PackedTree, packTree } from "../../src/syntax/packed-tree.js";
import { createParser } from "../../src/syntax/recover.js";
import { FIXTURE_SOURCES } from "../store/corpus.js";
import { unitsOf } from "../support/units.js";

const parse = await createParser();
const SAMPLES = FIXTURE_SOURCES.filter((_, index) => index % 8 === 0);
const ODD = `a.b = c[1] + -d
e[2] = f.() && g&.(1) && h.i ||= 2
j(k:, l: 1) == m
def n = o(<<~A, :p, "q", %i[r s=], %w[t], :"u", %q(v), :[]=, :==)
  #{w} x
A
alias y= z
Foo(); a::Bar(); !a != b; a <= b; a.+(1) # note
`;

const plain = ({ type, field, start, end, parent, children }) => [
  type,
  field,
  start,
  end,
  parent?.start,
  children.map(plain),
];

test("a packed tree is the tree that was parsed, in small files and in large ones", () => {
  for (const text of ["", ODD, ODD.repeat(400), ...SAMPLES.map(([, source]) => source)]) {
    const tree = parse(text);
    const packed = new PackedTree(packTree(tree));
    expect(JSON.stringify(plain(packed.root))).toBe(JSON.stringify(plain(tree.root)));
    expect(packed.comments).toEqual(tree.comments);
  }
});

test("the index finds the mentions that a walk of all code finds", () => {
  const graph = buildGraph(unitsOf({ "odd.rb": ODD, ...Object.fromEntries(SAMPLES) }));
  const byName = new Map([
    ["note", []],
    ["x", []],
  ]);
  for (const code of graph.files.flatMap((file) => programOf(file).everywhere())) {
    const isMention = code.kind === "call" || (code.literalText && !code.heredoc && code.name.length < 100);
    if (isMention) byName.set(code.name, [...(byName.get(code.name) ?? []), code]);
  }
  const places = (codes) => codes.map(({ file, start, end, kind }) => `${file.path}:${start}-${end} ${kind}`).sort();
  for (const [name, codes] of byName) expect(places(mentionsOf(graph, name)), name).toEqual(places(codes));
});

test("a test's body, which the facts leave out, is the same as any other's", () => {
  const bodyOf = (name) =>
    buildGraph(unitsOf({ "a.rb": `class A\n  def ${name}\n    @b = c(self)\n    super\n  end\nend` }))
      .find("A")
      .ownMethod(name, "instance").body;
  expect(bodyOf("test_it").calls).toHaveLength(1);
  expect(bodyOf("test_it")).toEqual(bodyOf("best_it"));
});
