import { expect, test } from "vitest";
import { anvilFolder, withAnvil } from "../support/gems.js";
import { syntaxErrors } from "../support/ruby.js";
import { findingsOf } from "./findings.js";
import { expectRubyAgrees } from "./judged.js";

const GEM = `module Anvil
  module Cooling
    def cool(fast: false) = fast
  end

  class Forge
    include Cooling
    def self.light = new(900)
    def self.open(door) = door
    def initialize(heat = 0) = @heat = heat
    def work = strike(1, hard: true)
    def strike(times, hard: false) = times
    def hone(edge, grit) = edge
    def tools = [self].map { |forge| forge.hone(1, 2) }
  end

  class BigForge < Forge
    def cool(fast: false) = super(fast: fast)
    def blow = send(:puff, 1)
    def puff(times) = times
  end

  module Coal
    module_function

    def order = buy(1, 2)
    def buy(sacks, size) = sacks
  end
end
`;

const program = (patch, use = "") => ({
  ...withAnvil(GEM),
  "main.rb": `$LOAD_PATH.unshift("#{__dir__}/${anvilFolder()}/lib")\nrequire "anvil"\n${patch}\n${use}\n`,
});
const prepended = (body, use, tail = "") =>
  program(`module Patch\n${body}\nend\nAnvil::Forge.prepend(Patch) ${tail}`, use);
const reopened = (body, use) => program(`class Anvil::Forge\n${body}\nend`, use);

const STALE = [
  ["a super with nothing behind", prepended("def strikes = super", "Anvil::Forge.new.strikes"), "Patch#strikes"],
  ["a super for the replaced method", reopened("def work = super", "Anvil::Forge.new.work"), "Anvil::Forge#work"],
  ["an alias of nothing", reopened("alias old_melt melt\ndef melt = old_melt"), "Anvil::Forge#melt"],
  [
    "an alias in class_eval",
    program("Anvil::Forge.class_eval do\nalias_method :old_melt, :melt\ndef melt = old_melt\nend"),
    "Anvil::Forge#melt",
  ],
  [
    "an alias on the class side",
    reopened("class << self\nalias old_shut shut\ndef shut = old_shut\nend"),
    "Anvil::Forge.shut",
  ],
  [
    "a saved nothing",
    reopened("old = instance_method(:melt)\ndefine_method(:melt) { old.bind(self).call }"),
    "Anvil::Forge#melt",
  ],
  ["a removal of nothing", reopened("remove_method :melt"), "Anvil::Forge#melt"],
  ["a keyword that it lacks", prepended("def strike(times) = super", "Anvil::Forge.new.work"), "Patch#strike"],
  [
    "one more required argument",
    reopened("def strike(a, b, hard:) = a", "Anvil::Forge.new.work"),
    "Anvil::Forge#strike",
  ],
  [
    "a chain's wrapper that refuses",
    reopened(
      "def strike_with_log(a) = strike_without_log(a)\nalias strike_without_log strike\nalias strike strike_with_log",
      "Anvil::Forge.new.work",
    ),
    "Anvil::Forge#strike",
  ],
  ["an initialize that refuses", prepended("def initialize = super()", "Anvil::Forge.light"), "Patch#initialize"],
  ["a subclass's super", reopened("def cool = 1", "Anvil::BigForge.new.cool"), "Anvil::Forge#cool"],
  ["a call on an unknown object", reopened("def hone(edge) = edge", "Anvil::Forge.new.tools"), "Anvil::Forge#hone"],
  ["too much for super", prepended("def work(extra = 1) = super", "Anvil::Forge.new.work"), "Patch#work"],
  [
    "an unknown keyword for the saved one",
    reopened("alias old_cool cool\ndef cool(fast: 1) = old_cool(slow: 1)", "Anvil::Forge.new.cool"),
    "Anvil::Forge#cool",
  ],
  [
    "too little on the class side",
    program(
      "module Patch\ndef open(*) = super()\nend\nAnvil::Forge.singleton_class.prepend(Patch)",
      "Anvil::Forge.open(1)",
    ),
    "Patch#open",
  ],
  [
    "under an environment",
    prepended("def strikes = super", "Anvil::Forge.new.strikes", "unless ENV['OFF']"),
    "Patch#strikes",
  ],
  [
    "a call by send",
    program("class Anvil::BigForge\ndef puff = 1\nend", "Anvil::BigForge.new.blow"),
    "Anvil::BigForge#puff",
  ],
  [
    "a module function's call",
    program("module Anvil::Coal\ndef self.buy(sacks) = 1\nend", "Anvil::Coal.order"),
    "Anvil::Coal.buy",
  ],
  ["another superclass", program("class Anvil::BigForge < String\ndef size = 1\nend"), "Anvil::BigForge#size"],
];

const WORKING = [
  ["everything passed on", prepended("def strike(...) = super", "Anvil::Forge.new.work")],
  [
    "an added optional parameter",
    prepended("def strike(times, by = 1, hard: false) = super(times, hard:)", "Anvil::Forge.new.work"),
  ],
  ["keywords taken as a hash", reopened("def strike(times, options = {}) = times", "Anvil::Forge.new.work")],
  ["an inherited original", reopened("def cool(**) = super", "Anvil::BigForge.new.cool")],
  ["a method of Object", prepended("def to_s = super.upcase", "Anvil::Forge.new.to_s")],
  ["a guarded super", prepended("def melt = (super if defined?(super))", "Anvil::Forge.new.melt")],
  ["a guarded alias", reopened("if method_defined?(:melt)\nalias old_melt melt\ndef melt = old_melt\nend")],
  ["a rescued alias", reopened("begin\nalias old_melt melt\nrescue NameError\nend\ndef melt = 1")],
  ["a version guard", prepended("def strike = super", "Anvil::Forge.new.work", 'if RUBY_VERSION < "2"')],
  ["the caller is patched too", reopened("def work = strike\ndef strike = 1", "Anvil::Forge.new.work")],
  ["an alias of its own helper", reopened("def melt = 1\nalias thaw melt", "Anvil::Forge.new.thaw")],
  ["method_missing behind", prepended("def melt = super\ndef method_missing(*) = 1", "Anvil::Forge.new.melt")],
  ["the same superclass", program("class Anvil::BigForge < Anvil::Forge\ndef size = 1\nend")],
  [
    "a class made anew",
    program("Anvil.send(:remove_const, :BigForge)\nclass Anvil::BigForge < String\ndef big = 1\nend"),
  ],
];

test("a patch is stale exactly where Ruby raises", () => expectRubyAgrees("stale-patch", [...STALE, ...WORKING]));

test("it names the exception and the gem's call, and suggests Ruby", async () => {
  const findings = (await Promise.all(STALE.map(([, files]) => findingsOf("stale-patch", files)))).flat();
  expect((await syntaxErrors(findings.map(({ suggestion }) => suggestion.code))).filter(Boolean)).toEqual([]);

  const refused = findings.find(({ symbol }) => symbol === "Patch#strike");
  expect(refused.message).toContain(
    "Anvil::Forge#work raises ArgumentError (wrong number of arguments (given 2, expected 1))",
  );
  expect(refused.related[0].inGem).toMatchObject({ gem: "anvil", start: { line: 11 } });
  expect(refused.suggestion.code).toBe("module Patch\n  def strike(times, hard: false) = super\nend");
  expect(findings[0].suggestion.code).toContain("def strike = super");
});

test("it is silent without the gem's source", async () => {
  const { [`${anvilFolder()}/lib/anvil.rb`]: _, ...files } = STALE[0][1];
  expect(await findingsOf("stale-patch", files)).toEqual([]);
});
