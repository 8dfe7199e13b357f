import { describe, expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { unitsOf } from "../support/units.js";

const usesOf = (code, definition = "class A; end") =>
  buildGraph(unitsOf({ "a.rb": definition, "b.rb": code })).find("A").uses;
const labels = (uses) => uses.map(({ kind, instance }) => instance?.fate ?? kind);

describe("what is done with a class", () => {
  test.each([
    ["A.new.x", "chained"],
    ["(A.new(1))&.x", "chained"],
    ["A.new.(1)", "chained"],
    ["A.send(:new)[1]", "chained"],
    ["a = A.new", "assigned"],
    ["f(key: [A.new])", "passed"],
    ["def f = A.new", "kept"],
    ["(A.new || b).x", "kept"],
    ["A.new; 1", "dropped"],
    ["A.x", "call"],
    ["class B < A; end", "subclassed"],
    ["f(Class.new(A))", "subclassed"],
    ["b.is_a?(A)", "tested"],
    ["case b; when A then 1; end", "tested"],
    ["begin; b; rescue A; end", "tested"],
    ["f(A)", "escaped"],
    ["LIST = [A]", "escaped"],
    ["sig { returns(T.nilable(A)) }", "typed"],
    ['f("A")', "named"],
    ["f(:A)", "maybe-named"],
    ['eval("A.new.x")', "maybe-named"],
    ["eval <<~R\n  class B < A; end\nR", "maybe-named"],
    ["A.const_get(kind)", "searched"],
    ['"A::#{kind}".constantize', "searched"],
  ])("%s is %s", (code, label) => {
    expect(labels(usesOf(code))).toEqual([label]);
  });

  test.each([
    'f("A needs a title")',
    "autoload :A, 'a'",
    "defined?(A)",
    "# A.new",
    "A::LIMIT",
    "module B; class A; end; A.new; end",
  ])("%s is no use of it", (code) => expect(usesOf(code)).toEqual([]));

  test("a second name leads to the same class", () => {
    expect(labels(usesOf("B = A\nB.new.x"))).toEqual(["aliased", "chained"]);
  });

  test("RSpec reaches it through described_class and the implicit subject", () => {
    const group = (body) => labels(usesOf(`RSpec.describe A do\n${body}\nend`));
    expect(group("it { described_class.new.x }\nit { is_expected.to be }")).toEqual([
      "described",
      "chained",
      "subject",
    ]);
    expect(group("subject { 1 }\nit { is_expected.to be }")).toEqual(["described"]);
  });
});

describe("self", () => {
  test.each([
    ["def self.call(...) = new(...).call", ["chained"]],
    ["class << self; def build = self.new; end", ["kept"]],
    ["def copy = self.class.new", ["kept"]],
    ["Registry.add(self)", ["escaped"]],
    ["def x = new", []],
    ["STAGES = [Class.new { def self.build = new }]", []],
  ])("%s", (body, expected) => {
    expect(labels(usesOf("", `class A\n${body}\nend`))).toEqual(expected);
  });
});

test("calls on a variable follow the instance until it is assigned again", () => {
  const laterCalls = (code) => usesOf(code)[0].instance.laterCalls?.map(({ name }) => name);
  expect(laterCalls("a = A.new\na.x\n[1].each { a.y }")).toEqual(["x", "y"]);
  expect(laterCalls("a = A.new\na = b\na.x")).toBeUndefined();
});
