import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf, fixedFiles } from "./findings.js";

const MAILER = `class Base
  STAMP = "stamped"
end
class Mailer < Base
  def deliver = "sent"
  def subject = "hello"
  def to=(name)
    @to = name
  end
  def [](key) = key
end
`;
const CHAIN = `class Mailer
  alias deliver_quietly deliver
  def deliver = "#{deliver_quietly}, logged"
end
`;
const within = (body) => `class Mailer\n${body.replace(/^/gm, "  ")}\nend\n`;

const NO_FIX = {
  "a second chain wraps the method": CHAIN + within("alias deliver_once deliver\ndef deliver = deliver_once * 2"),
  "a prepended module wraps the method": `${CHAIN}module Timed\n  def deliver = super\nend\nMailer.prepend(Timed)\n`,
  "a prepended module is unknown": `${CHAIN}Mailer.prepend(SomeGem::Tracing)\n`,
  "the wrapper is aliased in its turn": CHAIN + within("alias post deliver"),
  "a later definition may replace the wrapper": CHAIN + within("if ENV['OFF']\n  def deliver = nil\nend"),
  "the saved name is called in the same file": `${CHAIN}Mailer.new.deliver_quietly\n`,
  "the saved name is sent in a test": { "main.rb": MAILER + CHAIN, "test/a_test.rb": "mailer.send(:deliver_quietly)" },
  "the saved name stands in a template": { "main.rb": MAILER + CHAIN, "show.erb": "<%= @mailer.deliver_quietly %>" },
  "the saved method is bound to another object": within(
    "old = instance_method(:deliver)\ndefine_method(:deliver) { old.bind(dup).call }",
  ),
  "the wrapper calls super as well": within("alias old deliver\ndef deliver = old || super"),
  "the wrapper uses a class variable": within("alias old deliver\ndef deliver = @@last = old"),
  "the wrapper uses its parent's constant": within("alias old deliver\ndef deliver = old + STAMP"),
  "the wrapper closes over a local": within("tail = '!'\nalias old deliver\ndefine_method(:deliver) { old + tail }"),
  "the wrapper has a Sorbet signature": within("alias old deliver\nsig { returns(String) }\ndef deliver = old"),
  "the wrapper is conditional on its line": within("alias old deliver\ndef deliver() old end if ENV['LOG']"),
  "a macro changes the wrapper afterwards": within(
    "alias old deliver\ndef deliver(*args) = old(*args)\nruby2_keywords :deliver",
  ),
  "two wrappers would collide as mix-ins": within(
    "alias old_a deliver\ndef deliver = @last = old_a\nalias old_b subject\ndef subject = @last = old_b",
  ),
  "the chain is built within a method": `def install\n  Mailer.class_eval do\n    alias old deliver\n    def deliver = old\n  end\nend\ninstall\n`,
};

test.for(Object.entries(NO_FIX))("there is no fix where %s", async ([, program]) => {
  const findings = await findingsOf("alias-chain", typeof program === "string" ? MAILER + program : program);
  expect(findings).not.toEqual([]);
  expect(findings.map(({ fix }) => fix).filter(Boolean)).toEqual([]);
});

const FIXED = {
  "a plain chain": [CHAIN, "p Mailer.new.deliver"],
  "a call by send": [within("alias old deliver\ndef deliver = send(:old) * 2"), "p Mailer.new.deliver"],
  "a call within a block": [within("alias old deliver\ndef deliver = [1, 2].map { old }"), "p Mailer.new.deliver"],
  "a call as a hash's shorthand": [within("alias old deliver\ndef deliver = { old: }"), "p Mailer.new.deliver"],
  "a guard around the whole chain": [
    within("unless method_defined?(:old)\n  alias old deliver\n  def deliver = old * 2\nend"),
    "p Mailer.new.deliver",
  ],
  "a guard around both aliases": [
    within("def loud = old * 2\nunless method_defined?(:old)\n  alias old deliver\n  alias deliver loud\nend"),
    "p Mailer.new.deliver",
  ],
  "a setter": [
    within("alias old_to= to=\ndef to=(name)\n  self.old_to = name.upcase\nend"),
    "p Mailer.new.tap { _1.to = 'a' }.instance_variable_get(:@to)",
  ],
  "an operator": [within("alias fetch_plain []\ndef [](key) = fetch_plain key.to_s"), "p Mailer.new[:a]"],
  "a removal in between": [
    within("alias old deliver\nremove_method :deliver\ndef deliver = old * 2"),
    "p Mailer.new.deliver",
  ],
  "a wrapper made private on its line": [
    within("alias old deliver\nprivate def deliver = old * 2"),
    "p Mailer.new.respond_to?(:deliver), Mailer.new.send(:deliver)",
  ],
  "a wrapper made protected by name": [
    within("alias old deliver\ndef deliver = old * 2\nprotected :deliver"),
    "p Mailer.protected_method_defined?(:deliver), Mailer.new.send(:deliver)",
  ],
  "an endless wrapper with a heredoc": [
    within("alias old deliver\ndef deliver = <<~TEXT\n  #{old}!\nTEXT"),
    "p Mailer.new.deliver",
  ],
  "a chain in a module": [
    "module Polite\n  def greet = 'hi'\n  alias old greet\n  def greet = old + '!'\nend\nMailer.include(Polite)\n",
    "p Mailer.new.greet",
  ],
  "a method saved outside the class": [
    `PLAIN = Mailer.instance_method(:deliver)\n${within("def deliver = PLAIN.bind(self).call * 2")}`,
    "p Mailer.new.deliver",
  ],
  "tabs and CRLF": [CHAIN.replaceAll("  ", "\t").replaceAll("\n", "\r\n"), "p Mailer.new.deliver"],
};

test("the fixed program prints what the chain did", async () => {
  const programs = [];
  for (const [kind, [chain, use]] of Object.entries(FIXED)) {
    const files = { "mailer.rb": MAILER, "main.rb": `require_relative "mailer"\n${chain}${use}\n` };
    expect(await findingsOf("alias-chain", files), kind).toHaveLength(1);
    const fixed = await fixedFiles("alias-chain", files);
    expect(await findingsOf("alias-chain", fixed), kind).toEqual([]);
    programs.push(files, fixed);
  }

  const runs = await runRubyBatch(programs);
  for (const [index, kind] of Object.keys(FIXED).entries()) {
    const [before, after] = runs.slice(index * 2);
    expect(before.error, kind).toBeUndefined();
    expect(after, `${kind}:\n${programs[index * 2 + 1]["main.rb"]}`).toEqual(before);
  }
});

test("another class's alias of the same name does not block the fix", async () => {
  const other = "class Fax\n  def deliver = 1\n  alias deliver_quietly deliver\nend\n";
  expect(await findingsOf("alias-chain", { "main.rb": MAILER + CHAIN, "fax.rb": other })).toMatchObject([
    { fix: { safety: "unsafe", reason: expect.stringContaining("deliver_quietly") } },
  ]);
});

test("a constant that may come from an unseen parent is pointed out, and blocks the fix", async () => {
  const [{ suggestion, fix }] = await findingsOf(
    "alias-chain",
    `class Login < Auth::Strategy
  def token = 1
  alias plain_token token
  def token = plain_token || raise(Refused, Rails.env + String(ARGV))
end`,
  );
  expect(suggestion.summary).toBe(
    "Prepend a module that calls super in place of plain_token. If Refused is inherited, write Login::Refused.",
  );
  expect(fix).toBeNull();
});

test("a getter's chain, a setter's, and another class's of the same names do not keep each other's names", async () => {
  const chains = (name) => `class ${name}
  attr_accessor :key
  def key_with_code = key_without_code.to_s
  alias_method :key_without_code, :key
  alias_method :key, :key_with_code
  def key_with_code=(key)
    self.key_without_code = key.to_sym
  end
  alias_method :key_without_code=, :key=
  alias_method :key=, :key_with_code=
end
`;
  const files = { "lock.rb": chains("Lock"), "safe.rb": chains("Safe") };
  const kept = async (more) =>
    (await findingsOf("alias-chain", { ...files, ...more }))
      .filter(({ suggestion }) => suggestion.summary.includes("Keep"))
      .map(({ symbol }) => symbol);
  expect(await kept({})).toEqual([]);
  expect(await kept({ "use.rb": "door.key_without_code = 1" })).toEqual(["Lock#key=", "Safe#key="]);
  expect(await kept({ "use.rb": "p door.key_without_code" })).toEqual(["Lock#key", "Safe#key"]);
  expect(await kept({ "use.rb": "door.key_without_code ||= 1" })).toHaveLength(4);
});

const hook = (name, body) =>
  `module ${name}\n  def self.included(base)\n    base.class_eval do\n${body}\n    end\n  end\nend\n`;
const host = (name, mixin, more = "") => `class ${name}\n  def run = 1\n  include ${mixin}\n${more}\nend\n`;
const RUN_CHAIN = "alias_method :bare_run, :run\ndef run = bare_run + 1";

test.for(
  Object.entries({
    "a later definition overwrites the wrapper": MAILER + CHAIN + within("def deliver = nil"),
    "the host overwrites the hook's wrapper": hook("Counted", RUN_CHAIN) + host("Job", "Counted", "def run = 0"),
    "the hook asks for a method that the host lacks": `${hook("Counted", `if method_defined?(:run)\n${RUN_CHAIN}\nend`)}class Job\n  include Counted\nend`,
  }),
)("a chain is not in force where %s", async ([, program]) => {
  expect(await findingsOf("alias-chain", program)).toEqual([]);
});

test("a hook's chain is reported once, and mended in the hook", async () => {
  const program = hook("Counted", RUN_CHAIN) + host("Job", "Counted") + host("Task", "Counted");
  const [{ message, suggestion }, ...others] = await findingsOf("alias-chain", program);
  expect(others).toEqual([]);
  expect(message).toContain("The hook does the same to Task");
  const [run] = await runRubyBatch([
    { "main.rb": `${suggestion.code}\n${host("Job", "Counted")}p Job.new.run, Job.ancestors[0]` },
  ]);
  expect(run.stdout).toBe("2\nCountedRun\n");
});

test("the same names in another class's chain, in the same file, are not kept", async () => {
  const program = ["Job", "Task"].map((name) => `class ${name}\ndef run = 1\n${RUN_CHAIN}\nend\n`).join("");
  const findings = await findingsOf("alias-chain", program);
  expect(findings.map(({ suggestion }) => suggestion.summary.includes("Keep"))).toEqual([false, false]);
});

test.for([
  ["class Job < Lib::Job", "Call super"],
  ["class Job < Lib::Job\n  runnable", "Prepend a module"],
  ["class ActiveJob::Mine < Lib::Job", "Prepend a module"],
])("a method that can only come from an unseen parent needs only super: %s", async ([head, advice]) => {
  const [{ suggestion }] = await findingsOf("alias-chain", `${head}\n${RUN_CHAIN}\nend`);
  expect(suggestion.summary).toContain(advice);
});

test("a wrapper that only passes its arguments on to the inherited method is deleted", async () => {
  const child = (body) => ({ "main.rb": `${MAILER}class Fax < Mailer\n${body}end\n` });
  const files = child("  alias at []\n  def [](key)\n    at(key)\n  end\n");
  expect((await findingsOf("alias-chain", files))[0].suggestion.summary).toMatch(/^Delete /);
  expect(String((await fixedFiles("alias-chain", files))["main.rb"])).toBe(child("")["main.rb"]);
  const hidden = child("  alias at []\n  private def [](key) = at(key)\n");
  expect((await findingsOf("alias-chain", hidden))[0].suggestion.summary).toMatch(/^Call super/);
});
