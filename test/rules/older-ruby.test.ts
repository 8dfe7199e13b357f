// What is written for an older Ruby has to survive an upgrade, so today's Ruby runs it.
import { expect, test } from "vitest";
import { runRuby } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

const LOCK = "GEM\n  specs:\n    ledger (1.0.0)\n";

async function findingOn(version, rule, source) {
  const files = { ".mixlint.yml": `rubyVersion: "${version}"`, "Gemfile.lock": LOCK, "config/main.rb": source };
  return (await findingsOf(rule, files))[0];
}

async function printedBy(...parts) {
  const { stdout, error } = await runRuby({ "main.rb": parts.join("\n") });
  return error?.message ?? stdout;
}

test("an alias forwards its keywords and block without the dots", async () => {
  const patch = "class String\n  alias rows each_line\nend";
  const { code } = (await findingOn("2.6", "monkey-patch", patch)).suggestion;
  expect(code).not.toContain("...");
  expect(await printedBy(code, '"a\\nb".rows(chomp: true) { |row| p row }')).toBe('"a"\n"b"\n');
  expect((await findingOn("2.7", "monkey-patch", patch)).suggestion.code).toContain("def rows(...)");
});

test("a collection's builder and aliases need neither the dots nor bind_call", async () => {
  const source = "class Stack < Array\n  alias add push\n  def initialize(top:)\n    super([top])\n  end\nend";
  const { code } = (await findingOn("2.4", "core-subclass", source)).suggestion;
  expect(code).not.toMatch(/\.\.\.\)|bind_call/);
  expect(await printedBy("top = 0", code, "p Stack.new(top: 1).add(2)")).toBe("[1, 2]\n");
});

test("the project's own text is left as it is", async () => {
  const patch = 'class String\n  def cut\n    "#{self[0]} (...)"\n  end\nend';
  expect((await findingOn("2.3", "monkey-patch", patch)).suggestion.code).toContain('"#{self[0]} (...)"');
});

test("a patch on a module is handed on to its earlier hosts, once each, and gets no fix", async () => {
  const gem = `module Ledger
  module Sums
    def sum = 1
  end
  class Book
    include Sums
    def sum = super * 10
  end
  class Diary < Book; end
end`;
  const patch = "module Ledger::Sums\n  alias old_sum sum\n  def sum\n    old_sum + 1\n  end\nend";
  const { suggestion, fix } = await findingOn("2.7.8", "monkey-patch", patch);
  expect(fix).toBeNull();
  // Leaving out the prepend does to the hosts what an older Ruby does.
  const handingOn = suggestion.code.replace(/^Ledger::Sums\.prepend.*/m, "");
  expect(await printedBy(gem, handingOn, "p Ledger::Diary.new.sum")).toBe("20\n");
  expect(await printedBy(gem, suggestion.code, "p Ledger::Diary.new.sum")).toBe("20\n");

  const today = await findingOn("3.0", "monkey-patch", patch);
  expect(today.suggestion.code).not.toContain("ObjectSpace");
  expect(today.fix).not.toBeNull();
});

test("a suggestion that the project's Ruby cannot run says so, and has no fix", async () => {
  const patch = "class String\n  alias plain upcase\n  def upcase\n    plain + '!'\n  end\nend";
  const [old, recent] = [
    await findingOn("1.9.3", "monkey-patch", patch),
    await findingOn("2.3", "monkey-patch", patch),
  ];
  expect(old.suggestion.summary).toContain("Upgrade Ruby first: it needs 2.1");
  expect(recent.suggestion.summary).not.toContain("Upgrade");
  expect([Boolean(old.fix), Boolean(recent.fix)]).toEqual([false, true]);
});
