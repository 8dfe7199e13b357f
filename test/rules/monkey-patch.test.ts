import { expect, test } from "vitest";
import { runRuby } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

// Each has a method of its own, so that all can run in one Ruby.
const PATCHES = [
  ['class String\n  def shout = "#{upcase}!"\nend', '"a".shout'],
  ['class String\n  alias plain_center center\n  def center(width) = plain_center(width, "*")\nend', '"a".center(3)'],
  ["class String\n  alias characters chars\nend", '"ab".characters'],
  ["class String\n  def to_flag = self == 'yes'\nend", '"yes".to_flag'],
  ["class String\n  attr_reader :origin\nend", '"a".origin'],
  ["class String\n  def banner = <<-TEXT\n    #{self}\n  TEXT\nend", '"a".banner'],
  ["class Integer\n  def digits = [:many]\nend", "12.digits"],
  ["class Array\n  def /(parts) = each_slice(size / parts).to_a\nend", "[1, 2] / 2"],
  ["class Array\n  private def secret = 1\nend", "[].respond_to?(:secret)"],
  ["class Array\n  undef_method :cycle\nend", "([1].cycle rescue $!.class)"],
  ["class File\n  def self.root = SEPARATOR\nend", "File.root"],
  ["Hash.define_method(:pairs) { to_a }", "{ a: 1 }.pairs"],
  ["Hash.send(:define_method, :heads) do |count| keys.first(count) end", "{ a: 1 }.heads(1)"],
  ["Time.define_singleton_method(:dawn) { at(6).utc }", "Time.dawn"],
  ["def Time.epoch = at(0).utc", "Time.epoch"],
  [
    "class << Dir\n  alias real_exist? exist?\n  def exist?(path) = path == :here || real_exist?(path)\nend",
    "Dir.exist?(:here)",
  ],
  ["module Kernel\n  def whisper(text) = text.downcase\nend", 'whisper("A")'],
  ["module Enumerable\n  def second = first(2).last\nend", "(1..3).second"],
];

test("each suggestion does in Ruby what its patch did", async () => {
  const suggestions = [];
  for (const [patch] of PATCHES) {
    const findings = await findingsOf("monkey-patch", `${patch}\n`);
    expect(findings, patch).toHaveLength(1);
    suggestions.push(findings[0].suggestion.code);
  }

  const program = (codes) => ({ "main.rb": codes.map((code, at) => `${code}\np((${PATCHES[at][1]}))`).join("\n") });
  const patched = await runRuby(program(PATCHES.map(([patch]) => patch)));
  const suggested = await runRuby(program(suggestions));
  expect(patched.error).toBeUndefined();
  expect({ error: suggested.error, stdout: suggested.stdout }).toEqual({ stdout: patched.stdout });
});

test("a replacement is suggested as a module that calls super", async () => {
  const [{ suggestion }] = await findingsOf("monkey-patch", PATCHES[1][0]);
  expect(suggestion.code).toBe(`module StringCenter
  def center(width) = super(width, "*")
end

String.prepend(StringCenter)
# Or, for one object alone: string.extend(StringCenter)`);
});

test("the suggested module does not take a name that is in use", async () => {
  const [{ suggestion }] = await findingsOf("monkey-patch", `module StringShout; end\n${PATCHES[0][0]}`);
  expect(suggestion.code).toMatch(/^module StringShout2\n/);
});

test("under strict there is no fix that would itself be a finding", async () => {
  const patch = `${PATCHES[1][0]}\n`;
  expect(await findingsOf("monkey-patch", patch)).toMatchObject([{ fix: { safety: "unsafe" } }]);
  expect(await findingsOf("monkey-patch", patch, { preset: "strict" })).toMatchObject([{ fix: null }]);
});

test("a guard against a second load does not make an alias chain a polyfill", async () => {
  const patch = `class String
  unless method_defined?(:plain_center)
    alias plain_center center
    def center(width) = plain_center(width, "*")
  end
end`;
  expect(await findingsOf("monkey-patch", patch)).toMatchObject([{ symbol: "String#center" }]);
});

test("a method that Ruby inherits is replaced, even where the project has patched the ancestor too", async () => {
  const findings = await findingsOf(
    "monkey-patch",
    "module Enumerable\n  def tally = 0\nend\nclass Range\n  def tally = 1\nend",
  );
  expect(findings[1].message).toContain("Range#tally replaces the inherited Enumerable#tally");
});

test("a script's top-level include of an unknown module leaves an addition known", async () => {
  const files = { "main.rb": PATCHES[0][0], "script.rb": "include SomeGem::Helpers" };
  expect((await findingsOf("monkey-patch", files))[0].message).toContain("adds a method");
});

test("a patch that another patch calls is suggested as a mix-in, since a refinement would not be seen", async () => {
  const [{ suggestion }] = await findingsOf(
    "monkey-patch",
    `${PATCHES[0][0]}\nclass String\n  def roar = shout * 2\nend`,
  );
  expect(suggestion.code).toContain("String.include(StringShout)");
});

test("the saving alias is no finding, however often the chain is written", async () => {
  const findings = await findingsOf("monkey-patch", { "a.rb": PATCHES[1][0], "b.rb": PATCHES[1][0] });
  expect(findings).toMatchObject([{ symbol: "String#center" }]);
  expect(findings[0].suggestion.summary).toContain("Do the same at a.rb:2");
});

test("a wrapper under a name of its own gets its chain's suggestion", async () => {
  const [wrapper, installed] = await findingsOf(
    "monkey-patch",
    "class String\n  def loud_chop = old_chop.upcase\n  alias old_chop chop\n  alias chop loud_chop\nend",
  );
  expect(wrapper.suggestion.code).toBe(installed.suggestion.code);
});

test.for([
  ["unless Range::FIELDS.include?(:@step_size)", 0],
  ["unless Features.has?('step_size')", 0],
  ["unless Features.has?(:step)", 2],
  ["if SETTINGS[:step_size]", 2],
])("a condition is a guard if it names the method: %s", async ([condition, count]) => {
  const patch = `${condition}\n  class Range\n    attr_accessor :step_size\n  end\nend`;
  expect(await findingsOf("monkey-patch", patch)).toHaveLength(count);
});

test("a fallback module is spared where the other branch spells its name in full", async () => {
  const program = `module Disk; end
if RUBY_PLATFORM.include?("linux")
  Disk::Files = File
else
  module Disk
    module Files
      def self.size(path) = 0
    end
  end
end`;
  expect(await findingsOf("monkey-patch", program)).toEqual([]);
});

test("in a Rails project, an addition allows for Active Support's method of that name", async () => {
  const [{ message, suggestion }] = await findingsOf("monkey-patch", { Gemfile: 'gem "rails"', "a.rb": PATCHES[0][0] });
  expect(message).toContain("unless Active Support has it already");
  const run = await runRuby({ "main.rb": `class String\n  def shout = 0\nend\n${suggestion.code}\nprint "a".shout` });
  expect(run.stdout).toBe("A!");
});
