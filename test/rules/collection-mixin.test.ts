// The module that core-subclass suggests must behave as the subclass did. Ruby is the judge.
import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

const suggestionFor = async (code) => (await findingsOf("core-subclass", code))[0].suggestion;

/** What `use` prints after the class, and after the module that is suggested for it. */
async function beforeAndAfter(code, use) {
  const suggested = (await suggestionFor(`${code}\n${use}`)).code;
  expect(suggested).not.toMatch(/^\s*def [^\s(]+(\(.*?\))? = /m);
  const module = suggested.slice(0, suggested.lastIndexOf("\nend") + 4);
  const runs = await runRubyBatch([code, module].map((each) => ({ "main.rb": `require "set"\n${each}\n${use}` })));
  return runs.map(({ stdout, error }) => error?.message ?? stdout);
}

const surveyOf = (parent, contents) => `
fresh = -> { Kid.new.replace(${contents}) }
lists = [[], [1], [0, 2], [0..1], [:a], ["a"], ["a", "b"], ["UTF-16LE"], [${contents}]]
names = ${parent}.public_instance_methods - Object.instance_methods - %i[cycle crypt] | %i[dup clone to_s]
names.sort.each do |name|
  kinds = lists.product([nil, proc { true }, proc { [1, 2] }], %i[itself freeze]).map do |list, block, state|
    kid = fresh.().send(state)
    result = kid.send(name, *list, &block)
    result.equal?(kid) ? :self : Kid === result ? :kid : :plain
  rescue StandardError
    :error
  end
  puts "#{name} #{kinds.tally}"
end`;

test.for([
  ["Array", "[3, 1, 2]"],
  ["Hash", "{ a: 1, b: nil }"],
  ["String", '"abé"'],
  ["Set", "Set[3, 1, 2]"],
])("every method of %s returns the same kind of object", { timeout: 60_000 }, async ([parent, contents]) => {
  const code = `class Kid < ${parent}\n  def initialize(*)\n    super\n  end\nend`;
  const [before, after] = await beforeAndAfter(code, surveyOf(parent, contents));
  expect(before).toContain("dup {");
  expect(after).toBe(before);
});

test.for([
  [
    "merge keeps instance variables",
    "class Kid < Hash\n  attr_reader :tag\n  def initialize\n    @tag = 1\n  end\nend",
    "p Kid.new.merge(a: 2).then { [_1.tag, _1[:a]] }",
    "[1, 2]",
  ],
  [
    "an override edits a copy",
    "class Kid < Hash\n  def to_h\n    super.tap(&:clear)\n  end\nend",
    "kid = Kid[1, 2]\nkid.to_h\np kid.size",
    "1",
  ],
  [
    "an override's super keeps the module",
    "class Kid < Hash\n  def merge(other)\n    super other\n  end\n  def dup\n    super\n  end\nend",
    "p Kid[1, 2].dup.merge(1 => 3).then { [Kid === _1, _1[1]] }",
    "[true, 3]",
  ],
  ["an alias copies", "class Kid < Array\n  alias rows to_a\nend", "kid = Kid[1]\nkid.rows.clear\np kid", "[1]"],
  [
    "it builds itself by name",
    "class Kid < Array\n  def union(other)\n    Kid.new(self + other)\n  end\nend",
    "p Kid[1].union([2]).union([3])",
    "[1, 2, 3]",
  ],
  [
    "its own new calls super",
    "class Kid < Array\n  def self.new(size)\n    super(size, 0)\n  end\nend",
    "p Kid.new(2), Kid.try_convert([1])",
    "[0, 0]\n[1]",
  ],
  [
    "a Set is filled through its own add",
    "class Kid < Set\n\n  def add(item)\n    super(item.abs)\n  end\nend",
    "p Kid.new([-1]).to_a",
    "[1]",
  ],
  [
    "it hides inherited methods",
    "class Kid < Array\n  private :push\n  undef_method :pop\nend",
    "p %i[push pop shift].map { Kid[1].respond_to?(_1) }",
    "[false, false, true]",
  ],
  [
    "it has a clone of its own",
    "class Kid < Array\n  def clone\n    dup\n  end\nend",
    "p Kid === Kid[1].clone",
    "true",
  ],
  [
    "Set's [] runs initialize",
    "class Kid < Set\n  attr_reader :tag\n  def initialize(items)\n    super\n    @tag = 1\n  end\nend",
    "p Kid[2].then { [_1.tag, _1.to_a] }",
    "[1, [2]]",
  ],
])("%s", async ([, code, use, expected]) => {
  expect(await beforeAndAfter(code, use)).toEqual([`${expected}\n`, `${expected}\n`]);
});

test("a mix-in's initialize and conversions still run", async () => {
  const mixin =
    "module Tagged\n  def initialize = @tag = 1\n  def to_h = { tag: @tag }.invert\n  def dup = :own\nend\n";
  const code = "class Kid < Hash\n  include Tagged\nend\n";
  const suggested = (await suggestionFor(mixin + code)).code;
  const use = "\np kid.to_h.keys, kid.dup";
  const programs = [`${code}kid = Kid.new`, suggested].map((each) => ({ "main.rb": mixin + each + use }));
  expect((await runRubyBatch(programs)).map(({ stdout }) => stdout)).toEqual(["[1]\n:own\n", "[1]\n:own\n"]);
});

test("a String is a Hash key with its module only if frozen, as the summary says", async () => {
  const code = "class Kid < String\n  def initialize(*)\n    super\n  end\nend";
  const use = 'p [Kid.new("a"), Kid.new("a").freeze].map { |key| Kid === { key => 1 }.keys[0] }';
  expect(await beforeAndAfter(code, use)).toEqual(["[true, true]\n", "[false, true]\n"]);
  expect((await suggestionFor(code)).summary).toContain("Freeze one before it becomes a Hash key");
});

test("tests that match the exact class are mentioned", async () => {
  const files = { "kid.rb": "class Kid < Array; end", "spec/kid_spec.rb": "expect(kids).to be_an_instance_of(Kid)" };
  expect((await suggestionFor(files)).summary).toContain("match it with be_a");
});

test("a super with a block keeps the module too", async () => {
  const code = "class Sums < Hash\n  def merge(other)\n    super { |_, a, b| a + b }\n  end\nend";
  const use = "p Sums[1, 2].merge(1 => 3).then { [Sums === _1, _1[1]] }";
  expect(await beforeAndAfter(code, use)).toEqual(["[true, 5]\n", "[true, 5]\n"]);
});

test("a child that is never built becomes a plain module", async () => {
  const { code } = await suggestionFor("class Xml < Hash\n  def self.parse(text) = { text: }\nend\nXml.parse(1)");
  expect(code).toBe("module Xml\n  def self.parse(text) = { text: }\nend");
});
