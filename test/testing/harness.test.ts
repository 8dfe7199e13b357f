import { describe, expect, test } from "vitest";
import { defineRule, testExamples, testRule } from "../../src/index.js";
import { scratch } from "../support/scratch.js";

const rule = defineRule({
  id: "no-manager",
  summary: "Name it for what it does.",
  docs: { why: "It says nothing.", flagged: "class JobManager; end", preferred: "class Jobs; end" },
  options: { suffix: { description: "The ending to flag.", default: "Manager" } },
  check({ declarations, options, report }) {
    for (const subject of declarations.filter(({ name }) => name.endsWith(options.suffix))) {
      const { place } = subject.definitions[0];
      const fix = () => ({ edits: [{ place, text: subject.name.replace(options.suffix, "s") }] });
      report({ subject, place, message: "It is vague.", suggest: () => ({ summary: "", code: "" }), fix });
    }
  },
});

const MARKED = "class JobManager; end\n#     ^^^^^^^^^^ no-manager\n";

describe("it passes", () => {
  test.each([
    MARKED,
    MARKED.replaceAll("\n", "\r\n"),
    '"🎩"; class JobManager; end\n#          ^^^^^^^^^^ no-manager: vague',
    "JobManager = Class.new\n#^{} no-manager\n",
  ])("%j", async (code) => {
    expect((await testRule(rule, { code })).findings).toHaveLength(1);
  });

  test("a folder with its expected/ files, which it leaves as it was", async () => {
    const folder = scratch({ "lib/a.rb": MARKED, "expected/lib/a.rb": "class Jobs; end\n" });
    await testRule(rule, { folder });
    expect((await testRule(rule, { folder })).paths).toEqual(["lib/a.rb"]);
  });

  test("options", async () => {
    expect((await testRule(rule, { code: "class JobManager; end", options: { suffix: "Util" } })).findings).toEqual([]);
  });
});

describe("it fails", () => {
  test.each([
    [
      { code: `${MARKED}class TaxManager; end` },
      "main.rb:3: found, but not expected\nclass TaxManager; end\n#     ^^^^^^^^^^ no-manager",
    ],
    [{ code: MARKED.replace("JobManager", "JobRunners") }, "main.rb:1: expected, but not found"],
    [{ code: MARKED.replace("^^", "^") }, "expected, but not found"],
    [{ code: MARKED.replace("no-manager", "no-manager: precise") }, "expected, but not found"],
    [
      { code: MARKED, fixed: "class Tasks; end\n" },
      "main.rb is not as expected after the fix. It reads:\nclass Jobs; end",
    ],
    [{ code: MARKED, options: { sufix: "" } }, 'Did you mean "suffix"?'],
    [{}, "the test has no Ruby"],
  ])("%j", async (given, message) => {
    await expect(testRule(rule, given)).rejects.toThrow(message);
  });

  test("a rule that throws", async () => {
    await expect(testRule({ ...rule, check: () => JSON.parse("") }, { code: "" })).rejects.toThrow("no-manager failed");
  });

  test("examples that say the wrong thing", async () => {
    const { flagged, preferred } = rule.docs;
    await expect(testExamples({ ...rule, docs: { ...rule.docs, flagged: preferred } })).rejects.toThrow(
      "gives no finding",
    );
    await expect(testExamples({ ...rule, docs: { ...rule.docs, preferred: flagged } })).rejects.toThrow("is flagged");
  });
});
