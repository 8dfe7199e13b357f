// Suggestions that would go wrong if the method were simply moved. Ruby runs each in place of the flagged code.
import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

async function suggested(rule, program) {
  const [finding] = await findingsOf(rule, program);
  return finding.suggestion.code;
}

async function printedBy(source) {
  const [{ stdout }] = await runRubyBatch([{ "main.rb": source }]);
  return stdout;
}

test("a block that is patched in from a method keeps that method's locals", async () => {
  const within = (code) => `def label(string, text)\n${code}\nstring\nend`;
  const code = await suggested("monkey-patch", within("String.define_method(:tag) { text }"));
  expect(await printedBy(`${within(code)}\np label(+"a", "b").tag, "c".respond_to?(:tag)`)).toBe('"b"\nfalse\n');
});

test("an alias of a chain's new body moves with it", async () => {
  const page = 'class Page\n  def escape = "a"\nend';
  const chain = "class Page\n  alias raw escape\n  def escape = raw.upcase\n  alias h escape\nend";
  const code = await suggested("alias-chain", `${page}\n${chain}`);
  expect(await printedBy(`${page}\n${code}\np Page.new.h`)).toBe('"A"\n');
});

test("a decorator's mix-in sees through a Sorbet assertion, and keeps its own name", async () => {
  const code = await suggested(
    "method-missing-decorator",
    `class Stock < SimpleDelegator
  def size = T.must(__getobj__).size * 2
  def title = self.class.name
end`,
  );
  expect(await printedBy(`object = [1]\n${code}\np object.size, object.title`)).toBe('2\n"Stock"\n');
});

test("extend self is not offered to a function that needs a method of its includer", async () => {
  const host = 'class Script\n  include Header\n  def source = "#!ruby"\nend';
  const helper = "module Header\n  private def first_line = source.lines.first\nend";
  const fn = 'module Header\n  module_function def shebang? = first_line.start_with?("#!")\nend';
  const [{ suggestion, fix }] = await findingsOf("broken-module-function", `${helper}\n${fn}\n${host}`);
  expect(fix).toBeFalsy();
  expect(await printedBy(`${helper}\n${suggestion.code}\n${host}\np Script.new.shebang?`)).toBe("true\n");
});

test("a patch on a gem without source still finds the gem's constants", async () => {
  const gem = "module ActiveJob\n  LIMIT = 3\n  class Base; end\nend";
  const code = await suggested("monkey-patch", "module ActiveJob\n  class Base\n    def limit = LIMIT\n  end\nend");
  expect(await printedBy(`${gem}\n${code}\np ActiveJob::Base.new.limit`)).toBe("3\n");
});

test("a project with views, which cannot use a refinement, is offered a mix-in", async () => {
  const patch = { "main.rb": "class String\n  def shout = upcase\nend" };
  expect(await suggested("monkey-patch", patch)).toContain("using StringShout");
  expect(await suggested("monkey-patch", { ...patch, "show.html.erb": "<%= title.shout %>" })).toContain(
    "String.include(StringShout)",
  );
});

test("a decorator's set-up is given the locals that it needs", async () => {
  const code = await suggested(
    "method-missing-decorator",
    `class Words < SimpleDelegator
  attr_reader :letters
  def initialize(line)
    text = line.strip
    @letters = text.size
    super(text.split)
  end
end`,
  );
  expect(await printedBy(`line = " a b "\n${code}\np Words.wrap(line).letters`)).toBe("3\n");
});
