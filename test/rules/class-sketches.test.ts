// What a class's suggestion shows in the harder cases, Sorbet's signatures among them.
import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

const RUN = "def run = 1";
const SIZED = "def initialize(size) = @size = size";
const tool = (members, rest = "") => `class Tool\n${members}\nend\n${rest}\n`;

test("each-call leaves the class in place where its methods cannot be moved", async () => {
  const code = tool(`${SIZED}\ndef run = wide\ndefine_method(:wide) { @size }`, "Tool.new(1).run");
  const [{ suggestion }] = await findingsOf("chained-new", code, { preset: "strict" });
  expect(suggestion.code).toContain("Tool.new(...).run");
});

test("the example call shows the arguments that `...` takes", async () => {
  const [{ suggestion }] = await findingsOf("stateless-class", tool("def run(...) = p(...)", "Tool.new.run(1)"));
  expect(suggestion.code).toMatch(/^Tool\.run\(\*args, \*\*options\)$/m);
});

/** As Sorbet does, it holds each `sig` against the parameters of the method below it. */
const SORBET = `module T
  def self.untyped = Object
  def self.let(value, _type) = value
  class Builder
    attr_reader :names
    def params(**types) = tap { @names = types.keys }
    def returns(_type) = self
    def void = self
  end
  module Sig
    def sig(&block) = @names = Builder.new.instance_eval(&block).names || []
    def method_added(name) = hold(instance_method(name))
    def singleton_method_added(name) = hold(method(name))
    def hold(method)
      raise "the sig of #{method.name} has #{@names}" if @names && @names != method.parameters.map(&:last)
      @names = nil
    end
  end
end`;
const FORWARDING = `extend T::Sig

sig { returns(Integer) }
attr_reader :size

sig { params(size: Integer).returns(Integer) }
def self.run(size:) = new(size:).run

sig { params(size: Integer).void }
def initialize(size:)
  @size = size
end

sig { returns(Integer) }
def run = size * 3`;
const HELPED = `extend T::Sig

sig do
  params(
    size: Integer, # in inches, or so
  ).void
end
def initialize(size)
  @size = size
  @double = T.let(size * 2, Numeric)
end

sig { params(again: Object).returns(Integer) }
def run(again = true) = again ? run(false) : wide(1)

private

sig { params(by: Integer).returns(Integer) }
def wide(by) = (@double + @size) * by`;
const STATELESS = `extend T::Sig

sig { void }
def initialize; end

sig { params(size: Integer).returns(Integer) }
def run(size) = size * 3`;

test.for(["auto", "module_function", "extend_self", "def_self"])("Sorbet's sigs follow in %s", async (moduleStyle) => {
  const codes = [];
  for (const [rule, code] of [
    ["chained-new", tool(FORWARDING, "Tool.run(size: 2)")],
    ["chained-new", tool(HELPED, "Tool.new(2).run")],
    ["stateless-class", tool(STATELESS, "Tool.new.run(2)")],
  ]) {
    const [{ suggestion }] = await findingsOf(rule, { "a.rb": code, ".mixlint.yml": JSON.stringify({ moduleStyle }) });
    codes.push(suggestion.code);
  }
  expect(codes[0]).toContain("sig { params(size: Integer).returns(Integer) }");
  expect(codes[1]).toContain("sig { params(size: Integer, double: Numeric, by: Integer).returns(Integer) }");

  const programs = codes.map((code) => ({ "main.rb": `${SORBET}\nsize = 2\n${code.replace(/.*$/, "p $&")}` }));
  for (const run of await runRubyBatch(programs)) expect(run).toEqual({ stdout: "6\n", stderr: "" });
});

test("a class with sigs is not given module_function, whose copies Sorbet does not check", async () => {
  const code = tool(`extend T::Sig\nsig { void }\n${RUN}`, "Tool.new.run");
  const [{ suggestion }] = await findingsOf("stateless-class", code);
  expect(suggestion.code).toContain("extend self");
});

test("a variable that is assigned again is not first assigned to itself", async () => {
  const code = tool(`${SIZED}\ndef run\n@size += 1\nend`, "Tool.new(1).run");
  const [{ suggestion }] = await findingsOf("chained-new", code);
  expect(suggestion.code).toContain("def run(size)\nsize += 1");
});

test("an excerpt of a static class comes from the body that is reported", async () => {
  const body = (value) => tool(`def self.run = ${value}\ndef self.rest\n${"p 1\n".repeat(20)}end`);
  const [{ path, suggestion }] = await findingsOf("static-class", { "a.rb": body(":a"), "b.rb": body(":b") });
  expect([path, suggestion.code]).toEqual(["a.rb", expect.stringContaining("def self.run = :a")]);
});

test("the example call leaves out arguments that the method ignores", async () => {
  const [{ suggestion }] = await findingsOf("stateless-class", tool("def run(*_args) = 1", "Tool.new.run"));
  expect(suggestion.code).toMatch(/^Tool\.run$/m);
});

test("a function that Ruby would call as a conversion is renamed, and the summary says so", async () => {
  const code = tool(`${SIZED}\ndef to_hash = { size: @size }`, "Tool.new(1).to_hash");
  const [{ suggestion }] = await findingsOf("chained-new", code);
  expect(suggestion.code).toContain("def call(size)");
  expect(suggestion.summary).toContain("to_hash becomes call");
});
