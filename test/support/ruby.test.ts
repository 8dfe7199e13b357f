import { expect, test } from "vitest";
import { runRuby, runRubyBatch, syntaxErrors } from "./ruby.js";

test("runs a program of several files, with the standard library", async () => {
  const run = await runRuby({
    "main.rb":
      'require_relative "app/cart"\nrequire "tax"\nrequire "json"\nputs [Cart, Tax, "é"].to_json if $0 == __FILE__',
    "app/cart.rb": 'require_relative "../lib/tax"\nclass Cart; end\nwarn "loaded"',
    "lib/tax.rb": "module Tax; end\nputs Dir[File.join(__dir__, '*.rb')].size",
  });
  expect(run).toEqual({ stdout: '1\n["Cart","Tax","é"]\n', stderr: "loaded\n" });
});

test("returns what was printed before an exception, and the exception", async () => {
  const run = await runRuby({ "main.rb": 'print 1\nraise KeyError, "gone"' });
  expect(run).toMatchObject({ stdout: "1", error: { class: "KeyError", message: "gone" } });
});

test("reports endless recursion as Ruby does", async () => {
  const run = await runRuby({ "main.rb": "def again = again\nagain" });
  expect(run.error?.class).toBe("SystemStackError");
});

test("keeps the programs of a batch apart", async () => {
  const runs = await runRubyBatch([
    { "main.rb": 'require "part"\ndef helper = 1\np Part.class\nexit', "part.rb": "class Part; end" },
    { "main.rb": "class" },
    { "main.rb": 'require "part"\np Part.class, defined?(helper)', "part.rb": "module Part; end" },
  ]);
  expect(runs.map((run) => run.error?.class ?? run.stdout)).toEqual(["Class\n", "SyntaxError", "Module\nnil\n"]);
});

test("checks syntax without running anything", async () => {
  const errors = await syntaxErrors(["raise 'no'", "def x", "def x\n  class A; end\nend"]);
  expect(errors.map(Boolean)).toEqual([false, true, true]);
});
