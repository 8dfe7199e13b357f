import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf, fixedFiles } from "./findings.js";
import { expectRubyAgrees } from "./judged.js";

const RULE = "lossy-forwarding";
const OVEN = `require "delegate"
class Oven
  def bake(dish, heat: 180) = [dish, heat]
  def timed(minutes) = yield(minutes)
  def clean(options = {}) = options.fetch(:deep)
  def self.build(size:) = size
end
`;
const HOT = ".bake(:pie, heat: 200)";
const TIMED = ".timed(3) { _1 }";

const proxy = (body, call) => `${OVEN}class Proxy\n  def initialize(oven) = @oven = oven\n  ${body}\nend
Proxy.new(Oven.new)${call}\n`;
const prepended = (body, call) => `${OVEN}module Patch\n  ${body}\nend\nOven.prepend(Patch)\nOven.new${call}\n`;
const reopened = (body, call) => `${OVEN}class Oven\n  ${body}\nend\nOven.new${call}\n`;
const MISSING = "Proxy#method_missing";

const CRASHING = [
  ["a splat", proxy("def method_missing(name, *args, &block) = @oven.send(name, *args, &block)", HOT), MISSING],
  ["the name in the splat", proxy("def method_missing(*args, &b) = @oven.__send__(*args, &b)", HOT), MISSING],
  ["no block", proxy("def method_missing(name, *args, **kw) = @oven.send(name, *args, **kw)", TIMED), MISSING],
  ["an unused block", proxy("def method_missing(name, *a, **k, &b) = @oven.send(name, *a, **k)", TIMED), MISSING],
  ["marked, with no block", proxy("ruby2_keywords def method_missing(*a) = @oven.send(*a)", TIMED), MISSING],
  ["keywords as a hash", proxy("def method_missing(name, *a, **k, &b) = @oven.send(name, *a, k, &b)", HOT), MISSING],
  ["a Method object", proxy("def method_missing(name, *a, &b) = @oven.method(name).call(*a, &b)", HOT), MISSING],
  [
    "inside a block, with the arguments logged",
    proxy(
      "def method_missing(name, *args, &b)\n    @last = args\n    1.times { @oven.send(name, *args, &b) }\n  end",
      HOT,
    ),
    MISSING,
  ],
  [
    "a class that forwards to an instance",
    `${OVEN}class Oven\n  def self.method_missing(name, *args, &b) = new.public_send(name, *args, &b)\nend\nOven${HOT}`,
    "Oven.method_missing",
  ],
  [
    "a delegator's super",
    `${OVEN}class Logged < SimpleDelegator\n  def method_missing(name, *args, &b) = super\nend\nLogged.new(Oven.new)${HOT}`,
    "Logged#method_missing",
  ],
  [
    "a module that forwards for its host",
    `${OVEN}module Relay\n  def method_missing(name, *args, &b) = inner.send(name, *args, &b)\nend
class Shell\n  include Relay\n  def inner = Oven.new\nend\nShell.new${HOT}`,
    "Relay#method_missing",
  ],
  [
    "a name from a list",
    proxy("NAMES = %i[bake].freeze\n  def method_missing(n, *a) = NAMES.include?(n) ? @oven.send(n, *a) : super", HOT),
    MISSING,
  ],
  ["mapped arguments", proxy("def method_missing(n, *a, &b) = @oven.send(n, *a.map(&:itself), &b)", HOT), MISSING],
  [
    "an extended object",
    `${OVEN}module Loud\n  def bake(*args) = super\nend\nOven.new.extend(Loud)${HOT}`,
    "Loud#bake",
  ],
  ["an override", `${OVEN}class Gas < Oven\n  def bake(*args) = super\nend\nGas.new${HOT}`, "Gas#bake"],
  [
    "a loop",
    prepended("%i[clean bake].each do |name|\n    define_method(name) { |*args| super(*args) }\n  end", HOT),
    "Patch#bake",
  ],
  [
    "a macro that wraps",
    reopened(
      "def self.memo(name)\n    old = instance_method(name)\n    define_method(name) { |*args| old.bind_call(self, *args) }\n  end\n  memo :bake",
      HOT,
    ),
    "Oven#bake",
  ],
  [
    "past a module that is computed",
    `${OVEN}module Patch\n  def bake(*args) = super\nend\nclass Gas < Oven\n  include [Comparable].first\n  include Patch\nend\nGas.new${HOT}`,
    "Patch#bake",
  ],
  [
    "three dots that lead to keywords",
    `${OVEN}class Oven\n  def roast(...) = bake(...)\nend\nmodule Patch\n  def roast(*) = super\nend\nOven.prepend(Patch)\nOven.new.roast(1, heat: 2)`,
    "Patch#roast",
  ],
  ["a bare super", prepended("def bake(*args) = super", HOT), "Patch#bake"],
  ["an anonymous splat", prepended("def bake(*) = super", HOT), "Patch#bake"],
  ["define_method", prepended("define_method(:bake) { |*args, &b| super(*args, &b) }", HOT), "Patch#bake"],
  [
    "keywords that are taken and left",
    `${OVEN}module Patch\n  def build(*args, **options) = super(*args)\nend\nOven.singleton_class.prepend(Patch)\nOven.build(size: 1)`,
    "Patch#build",
  ],
  [
    "behind another wrapper",
    `${OVEN}module A\n  def bake(...) = super\nend\nmodule B\n  def bake(*args) = super\nend\nOven.prepend(B, A)\nOven.new${HOT}`,
    "B#bake",
  ],
  ["an alias chain", reopened("alias plain bake\n  def bake(*args) = plain(*args)", HOT), "Oven#bake"],
  ["an alias chain's block", reopened("alias plain timed\n  def timed(*args) = plain(*args)", TIMED), "Oven#timed"],
  [
    "a chain of with and without",
    reopened("def bake_with(*a) = bake_without(*a)\n  alias bake_without bake\n  alias bake bake_with", HOT),
    "Oven#bake",
  ],
  [
    "a saved method",
    reopened("old = instance_method(:bake)\n  define_method(:bake) { |*args| old.bind(self).call(*args) }", HOT),
    "Oven#bake",
  ],
  [
    "a method of core",
    'class Text < String; end\nmodule Patch\n  def lines(*args) = super\nend\nText.prepend(Patch)\nText.new("a").lines(chomp: true)',
    "Patch#lines",
  ],
];

const WORKING = [
  ["three dots", proxy("def method_missing(...) = @oven.send(...)", `${HOT}`)],
  ["all three", proxy("def method_missing(name, *a, **k, &b) = @oven.send(name, *a, **k, &b)", HOT)],
  ["anonymous ones", proxy("def method_missing(name, *, **, &) = @oven.send(name, *, **, &)", HOT)],
  ["a mark", proxy("ruby2_keywords def method_missing(name, *a, &b) = @oven.send(name, *a, &b)", HOT)],
  [
    "a mark by send",
    proxy("def method_missing(n, *a, &b) = @oven.send(n, *a, &b)\n  send(:ruby2_keywords, :method_missing)", HOT),
  ],
  [
    "a mark from outside",
    proxy("def method_missing(n, *a, &b) = @oven.send(n, *a, &b)\n  Proxy.send(:ruby2_keywords, :method_missing)", HOT),
  ],
  [
    "a choice by hand",
    proxy(
      "def method_missing(n, *a, **k, &b)\n    k.empty? ? @oven.send(n, *a, &b) : @oven.send(n, *a, **k, &b)\n  end",
      HOT,
    ),
  ],
  [
    "keywords taken off the end",
    proxy("def method_missing(n, *a, &b)\n    options = a.pop\n    @oven.send(n, *a, **options, &b)\n  end", HOT),
  ],
  ["a block that yields", proxy("def method_missing(n, *a, **k) = @oven.send(n, *a, **k) { yield _1 }", TIMED)],
  ["nothing forwarded", proxy("def method_missing(name, *args) = name == :bake ? args : super", HOT)],
  [
    "a target with neither keywords nor blocks",
    "class Bell\n  def ring(times) = times\nend\nclass Proxy\n  def initialize(bell) = @bell = bell\n  def method_missing(name, *args) = @bell.send(name, *args)\nend\nProxy.new(Bell.new).ring(1)",
  ],
  [
    "a hash of its own",
    "class Bag\n  def initialize = @items = {}\n  def method_missing(name, *args, &b) = @items.send(name, *args, &b)\nend\nBag.new.merge(a: 1)",
  ],
  [
    "only names that take nothing",
    proxy(
      "def method_missing(name, *args) = %i[clean].include?(name) ? @oven.send(name, *args) : super",
      ".clean(deep: 1)",
    ),
  ],
  ["the block that super passes", prepended("def timed(*args) = super(*args)", TIMED)],
  ["an override that gets no keywords", `${OVEN}class Gas < Oven\n  def bake(*args) = super\nend\nGas.new.bake(:pie)`],
  [
    "three dots that lead to no keywords",
    `${OVEN}class Oven\n  def wash(...) = clean(...)\nend\nmodule Patch\n  def wash(*) = super\nend\nOven.prepend(Patch)\nOven.new.wash(deep: 1)`,
  ],
  ["an options hash", prepended("def clean(*args) = super", ".clean(deep: true)")],
  ["a bare super with keywords", prepended("def bake(*args, **options) = super", HOT)],
  [
    "a definition for each Ruby",
    prepended('if RUBY_VERSION >= "3"\n    def bake(...) = super\n  else\n    def bake(*args) = super\n  end', HOT),
  ],
  ["an alias chain that passes all", reopened("alias plain timed\n  def timed(*a, &b) = plain(*a, &b)", TIMED)],
  [
    "a method of core without keywords",
    "class List < Array; end\nmodule Patch\n  def push(*items) = super\nend\nList.prepend(Patch)\nList.new.push(a: 1)",
  ],
];

test("a forwarder is reported exactly where Ruby crashes", () => expectRubyAgrees(RULE, [...CRASHING, ...WORKING]));

test("each fix stops the crash, and leaves no finding", async () => {
  const programs = [];
  for (const [kind, program] of CRASHING) {
    const files = await fixedFiles(RULE, { "main.rb": program });
    expect.soft(await findingsOf(RULE, files), kind).toEqual([]);
    programs.push(files);
  }
  for (const [index, { error }] of (await runRubyBatch(programs)).entries())
    expect.soft(error, `${CRASHING[index][0]}:\n${programs[index]["main.rb"]}`).toBeUndefined();
});

test("before Ruby 3 only the block can be lost", async () => {
  const on = (body) => findingsOf(RULE, { ".ruby-version": "2.6.10", "main.rb": proxy(body, "") });
  expect(await on("def method_missing(n, *a, &b)\n    @oven.send(n, *a, &b)\n  end")).toEqual([]);
  const [{ message, suggestion }] = await on("def method_missing(n, *a)\n    @oven.send(n, *a)\n  end");
  expect(message).not.toContain("keywords");
  expect(suggestion.code).toBe("def method_missing(n, *a, &block)\n  @oven.send(n, *a, &block)\nend");
});

test("a wrapper of a method whose source is missing is spared", async () => {
  expect(await findingsOf(RULE, "module Patch\n  def run(*args) = super\nend\nFar::Job.prepend(Patch)")).toEqual([]);
});
