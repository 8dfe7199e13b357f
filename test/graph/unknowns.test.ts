import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { unitsOf } from "../support/units.js";

const graphOf = (code) => buildGraph(unitsOf({ "a.rb": code }));

test.each([
  ["class A < String; include Comparable; end", "complete"],
  ["include Elsewhere; class A; end", "complete"],
  ["class A < Elsewhere; end", "partial"],
  ["class A; include Builder.new(1); end", "partial"],
  ["class A < B; end; class B < A; end", "cyclic"],
  ["module A; include B; end; module B; include A; end", "cyclic"],
  ["B = C; C = B; class A < B; end", "partial"],
])("%s has %s ancestry", (code, ancestry) => {
  expect(graphOf(code).find("A").ancestry).toBe(ancestry);
});

test.each([
  "names.each { |name| define_method(name) { 1 } }",
  "attr_reader(*names)",
  'class_eval "def x; end"',
  'eval "def x; end"',
])("%s leaves unknown methods", (body) =>
  expect(graphOf(`class A\n${body}\nend`).find("A").unknownMethods).toHaveLength(1),
);

test("a patch in a method that nothing calls is in the history, and not in the class", () => {
  const install = "module Patch\n  def self.install = String.class_eval { def shout = 1 }\nend\n";
  const [waiting, applied] = [install, `${install}Patch.install`].map((code) => graphOf(code).find("String"));
  expect(waiting.methodHistory.map(({ isDeferred }) => isDeferred)).toEqual([true]);
  expect(waiting.ownMethod("shout", "instance")).toBeUndefined();
  expect(applied.ownMethod("shout", "instance").isDeferred).toBe(false);
});

test("macros that call each other without end still finish", () => {
  const graph = graphOf(
    "module M; end\nclass A\n  def self.a = (include M; a; a; a)\n  def self.b\n include M\n b\n b\n b\n end\n  b\nend",
  );
  expect(graph.find("A").ancestors[1].name).toBe("M");
});

test("a very long chain of parents, written child first, keeps the stack", () => {
  const files = Object.fromEntries(
    Array.from({ length: 3000 }, (_, n) => [`c${n}.rb`, `class C${n} < C${n + 1}; end`]),
  );
  expect(buildGraph(unitsOf(files)).find("C0").ancestors).toHaveLength(3004);
});

test.each([
  ['class A; include M if ENV["X"]; end', ["A", "M"]],
  ["class A; include M if defined?(JRUBY_VERSION); end", ["A"]],
  ['class A; include M if RUBY_VERSION >= "2.0"; end', ["A", "M"]],
  ['class A; begin; require "elsewhere"; include M; rescue LoadError; end; end', ["A"]],
  ["class A; end; module M; def self.install = A.include(M); end", ["A"]],
  ["class A; extend Elsewhere; end", ["A"]],
  ["class A; acts_as_list; end", ["A"]],
  ['class A; class_eval "include M"; end', ["A"]],
  ["class A; end; later { A.include(M) }", ["A", "M"]],
])("%s is partial", (code, likeliest) => {
  const { ancestry, ancestors } = graphOf(`module M; end\n${code}`).find("A");
  expect([ancestry, ...ancestors.slice(0, -3).map(({ name }) => name)]).toEqual(["partial", ...likeliest]);
});

test("a class that exists only under a condition is sure of what its body does", () => {
  expect(graphOf('module M; end\nif ENV["X"]\n  class A; include M; end\nend').find("A").ancestry).toBe("complete");
});

test.each([
  "class A; has_many :posts; end",
  "class A\n  def self.build = Builder.new(self).run\n  build\nend",
  "module M; def self.included(base) = Builder.new(base).run; end\nclass A; include M; end",
  "class A\n  def self.field(name) = holder.define_method(name) { 1 }\n  field :x\nend",
])("%j may give it methods that are not listed", (code) => {
  expect(graphOf(code).find("A").unfollowedCalls).not.toEqual([]);
});

test("a macro that only keeps a setting is followed", () => {
  expect(graphOf("class A\n  def self.limit(n) = @limit = n\n  limit 3\nend").find("A").unfollowedCalls).toEqual([]);
});

test("a pattern that could take long to fail is not run", () => {
  const code = `class A; define_method("${"a".repeat(60)}!".sub(/^(a+)+$/, "")) { 1 }; end`;
  expect(graphOf(code).find("A").unknownMethods).toHaveLength(1);
});

const times = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

test.each([
  ["a list that doubles", "list = [1]\n100.times { list = [*list, *list] }\nattr_reader(*list)"],
  ["a name that doubles", 'name = "a"\n100.times { name = "#{name}#{name}" }\nattr_reader name'],
  ["loops within loops", `${times(8, () => "(1..999).each do")}\nattr_reader label\n${times(8, () => "end")}`],
  ["a very long case", `case x\n${times(2500, (n) => `when ${n} then attr_reader label`)}\nend`],
  ["very many guard clauses", `def self.m\n${times(2500, (n) => `return if x${n}`)}\nattr_reader label\nend\nm`],
])("%s is given up in time", (_, body) => {
  expect(graphOf(`class A\n${body}\nend`).find("A").unknownMethods).not.toEqual([]);
});

test("a very long chain of requires, each in a body and under a condition, keeps the stack", () => {
  const file = (n) => `module M\n  class C${n}\n    [1].each { require_relative "c${n + 1}" if x }\n  end\nend`;
  const files = Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`c${n}.rb`, file(n)]));
  expect(buildGraph(unitsOf(files)).find("M::C499").definitions).toHaveLength(1);
});
