import { describe, expect, test } from "vitest";
import { createExtractor } from "../../src/facts/extractor.js";
import { buildGraph } from "../../src/graph/build.js";
import { ParseLimitError } from "../../src/syntax/limit-error.js";
import { syntaxErrors } from "../support/ruby.js";
import { unitsOf } from "../support/units.js";

const extractor = await createExtractor();
const graphOf = (text) => buildGraph(unitsOf({ "a.rb": text }));
const symbols = (graph) => graph.declarations.flatMap(({ methodHistory }) => methodHistory.map(({ symbol }) => symbol));
const textAt = ({ file, start, end }) => file.text.slice(start, end);

describe("valid Ruby that the grammar misreads is read in full", () => {
  const programs = {
    "an endless def of a command call": 'class A\n  def x = raise Foo, "no # way" # why\n  def y = 1\nend\n',
    "a newline after an anonymous block": "class A\n  def x(&)\n    z(\n      &\n    )\n  end\n  def y = 1\nend\n",
    "a heredoc that ends the file, with no final newline": "class A\n  def x = 0\n  def y = 1\nend\nputs <<~T\n  a\nT",
    "a NUL in a comment, a string and the data": 'class A # \0 z\n  def x = "\0"\n  def y = 1\nend\n__END__\na\0b\n',
    "an endless def that raises a top-level constant": "class A\n  def x = raise ::Foo\n  def y = 1\nend\n",
    "a keyword as a key or a method's name": "class A\n  def x = { defined?: 1 }\n  def y = 1\nend\ndef super(a) = a\n",
    "a pictograph as a symbol": "class A\n  def x = [:☠, :😀]\n  def y = 1\nend\n",
    "a punctuation global as a symbol": "class A\n  def x = [:$', :$;, :$\\]\n  def y = 1\nend\n",
  };

  test("they are valid", async () => {
    expect((await syntaxErrors(Object.values(programs))).filter(Boolean)).toEqual([]);
  });

  test.each(Object.entries(programs))("%s", (_, text) => {
    const graph = graphOf(text);
    expect(graph.files[0].isPartial).toBe(false);
    expect(symbols(graph)).toEqual(["A#x", "A#y"]);
    expect(textAt(graph.find("A").ownMethod("y", "instance").statement)).toBe("def y = 1");
  });

  test("a constant that starts with a capital outside ASCII", () => {
    const { uses } = graphOf("class Élan\n  def x = 1\nend\nÉlan.new.x\n").find("Élan");
    expect(uses.map(({ kind, place }) => [kind, textAt(place)])).toEqual([["new", "Élan"]]);
  });
});

describe("what cannot be read is left out, and the rest keeps its owner", () => {
  test("one bad statement costs only itself", () => {
    const graph = graphOf(
      "module App\n  class A\n    def x\n      Tool.new(((\n    end\n  end\n\n  class String\n    def y = 1\n  end\nend\nclass Tool; end\n",
    );
    expect(graph.files[0].isPartial).toBe(true);
    expect(symbols(graph)).toEqual(["App::A#x", "App::String#y"]);
    expect(graph.find("App::A").unknownMethods).toHaveLength(1);
    expect(graph.find("App::String").unknownMethods).toEqual([]);
    expect(graph.find("Tool").uses.map(({ kind }) => kind)).toEqual(["unread"]);
  });

  test("a body that never ends does not hand its classes to the top level", () => {
    expect(symbols(graphOf("class A\n  def x = 1\nend\nmodule App\nclass String\n  def y = 1\nend\n"))).toEqual([
      "A#x",
    ]);
  });

  test("conflict markers", () => {
    const graph = graphOf(
      "class A\n  def x = 1\nend\n<<<<<<< HEAD\nb = 1\n=======\nb = 2\n>>>>>>> main\nclass B\n  def y = 1\nend\n",
    );
    expect(graph.files[0].isPartial).toBe(true);
    expect(symbols(graph)).toEqual(["A#x", "B#y"]);
  });

  test("text in a nested heredoc is not code", () => {
    const inner = "    #{\n      <<~B\n        class Integer\n          def z; end\n        end\n      B\n    }\n";
    expect(symbols(graphOf(`class A\n  def x\n    <<~A\n${inner}    A\n  end\n  def y = 1\nend\n`))).toEqual([
      "A#x",
      "A#y",
    ]);
  });

  test("a class that unread code may reopen has unknown methods", () => {
    const graph = buildGraph(unitsOf({ "a.rb": "class A; end", "b.rb": "class A\n  def x(\n" }));
    expect(graph.find("A").unknownMethods.map(({ file }) => file.path)).toContain("b.rb");
  });

  test.each([
    ["a heredoc delimiter of 256 characters", `x = <<${"A".repeat(300)}\nb\n${"A".repeat(300)}\n`],
    ["an unclosed heredoc quote", 'x = <<~"SQL\nb\n'],
  ])("%s does not spoil the next file", (_, text) => {
    expect(extractor.extract(text).outline.misread).toBeDefined();
    expect(extractor.extract("class A; end").outline).toMatchObject({ defined: ["A"] });
  });
});

test("nesting past the limit is refused, whether or not a limit is set", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  expect(() => extractor.extract(nested(50), { maxDepth: 20 })).toThrow(ParseLimitError);
  expect(() => extractor.extract(nested(50_000))).toThrow(ParseLimitError);
  expect(extractor.extract(nested(50), { maxDepth: 100 }).outline.misread).toBeUndefined();
});
