import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf, fixedFiles } from "./findings.js";
import { asFiles } from "./judged.js";
import { LOOPING, WORKING } from "./recursion-programs.js";

// WebAssembly does not survive many real overflows, so this gives Ruby a short stack.
const JUDGE =
  'TracePoint.new(:call, :b_call) { raise SystemStackError if caller.size > 30 }.enable { load "./main.rb" }';
const found = (program) => findingsOf("patch-recursion", program);

test.for(Object.entries(LOOPING))("it names the loop in %s", async ([, [symbol, program]]) => {
  expect(await found(program)).toMatchObject([{ symbol, severity: "error" }]);
});

test.for(Object.entries(WORKING))("it is silent on %s", async ([, program]) => {
  expect(await found(program)).toEqual([]);
});

test("Ruby agrees with both lists", async () => {
  const cases = [
    ...Object.entries(LOOPING).map(([kind, [, program]]) => [kind, program, "SystemStackError"]),
    ...Object.entries(WORKING),
  ];
  const runs = await runRubyBatch(
    cases.map(([, program]) => ({ ...asFiles(program), "judge.rb": JUDGE })),
    "judge.rb",
  );
  expect(runs.map(({ error }, index) => [cases[index][0], error?.class])).toEqual(
    cases.map(([kind, , error]) => [kind, error]),
  );
});

test.for([
  "a chain after a prepend",
  "a with-and-without chain after a prepend",
  "a method saved in a local after a prepend",
  "a chain after a prepend, on the class side",
  "a gem's prepend",
  "two chains with one saved name",
  "a file that is loaded twice",
  "to_prepare on a class that is not reloaded",
  "a parent's chain, and the same in its child",
])("the fix ends the loop in %s", async (kind) => {
  const fixed = await fixedFiles("patch-recursion", asFiles(LOOPING[kind][1]));
  const [{ error }] = await runRubyBatch([{ ...fixed, "judge.rb": JUDGE }], "judge.rb");
  expect(error).toBeUndefined();
});
