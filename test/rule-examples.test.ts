import { describe, expect, test } from "vitest";
import { testExamples } from "../src/index.js";
import { ruleFault } from "../src/lint/rule-shape.js";
import { builtinRules } from "../src/session/builtin-rules.js";
import { runRuby } from "./support/ruby.js";

describe.each(builtinRules.map((rule) => [rule.id, rule]))("the documented examples of %s", (_, rule) => {
  test("the flagged one reports, and the preferred one does not", async () => {
    expect(ruleFault(rule)).toBeUndefined();
    await expect(testExamples(rule)).resolves.toBeUndefined();
  });

  test("the preferred one runs in Ruby", async () => {
    expect((await runRuby({ "main.rb": rule.docs.preferred })).error).toBeUndefined();
  });
});
