import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { formatProblems, formatReport } from "../../src/report/index.js";
import { at, FULL_RESULT, finding, resultOf } from "./sample.js";

const text = (result, color = false) => formatReport("text", result, { color });

async function excerptOf(line: string, name: string) {
  const column = Array.from(line.slice(0, line.indexOf(name))).length + 1;
  const place = at("a.rb", 1, column, column + Array.from(name).length);
  const report = await text(resultOf([finding(place)], { sources: { "a.rb": line } }));
  return report
    .split("\n")
    .slice(1, 3)
    .map((shown) => shown.slice("  1 | ".length));
}

test("a finding shows its line, its evidence, its fix and what to write", async () => {
  expect(await text(FULL_RESULT)).toBe(`\
lib/slugger.rb:2:9: warning: Shop::Slugger has one method and no state. [stateless-class]
  2 |   class Slugger
    |         ^^^^^^^
  lib/page.rb:1:15: built only to call slug
  fix: unsafe, with --fix --unsafe-fixes (edits 2 files): a test keeps an instance
  help: Make it a module.

      module Slugger
        module_function
      end

2 files, 0 fixed, 1 finding, 1 fixable with --fix --unsafe-fixes
`);
});

test("colour changes nothing but colour", async () => {
  const coloured = await text(FULL_RESULT, true);
  expect(coloured).toContain("\u001b[33mwarning");
  expect(stripVTControlCharacters(coloured)).toBe(await text(FULL_RESULT));
});

test.each([
  ["tabs", "\tclass\tTax", "Tax", 13, 3],
  ["wide characters", '"税金"; class Tax', "Tax", 14, 3],
  ["a wide name", "def 税金", "税金", 4, 4],
  ["an emoji", '"🎉"; class Tax', "Tax", 12, 3],
  ["a joined emoji", '"👩‍👩‍👧"; class Tax', "Tax", 12, 3],
  ["a flag", '"🇯🇵"; class Tax', "Tax", 12, 3],
  ["a symbol shown as an emoji", '"❤️"; class Tax', "Tax", 12, 3],
  ["a combining mark", '"e\u0301"; class Tax', "Tax", 11, 3],
  ["a control that is spelled out", '"\u001b"; class Tax', "Tax", 12, 3],
])("carets stand under the name with %s", async (_, line, name, offset, width) => {
  expect((await excerptOf(line, name))[1]).toBe(" ".repeat(offset) + "^".repeat(width));
});

test("a long line is cut down to the part round the name", async () => {
  const [line, carets] = await excerptOf(`${"a = 1; ".repeat(500)}class Tax; end; ${"b = 2; ".repeat(500)}`, "Tax");
  expect(line).toMatch(/^….{120}…$/);
  expect(line.slice(carets.indexOf("^"), carets.length)).toBe("Tax");
});

test("a range of several lines is marked to the end of its first", async () => {
  expect(await text(resultOf([finding(at("lib/slugger.rb", 2, 3, 6, 4))]))).toContain("    |   ^^^^^^^^^^^^^\n");
});

test("a long suggestion keeps its start and its end, and a long list of evidence its start", async () => {
  const code = Array.from({ length: 100 }, (_, index) => `step_${index + 1}`).join("\n");
  const related = Array.from({ length: 30 }, (_, index) => ({ ...at("b.rb", index + 1, 1, 2), message: "built" }));
  const report = await text(resultOf([finding({ related, suggestion: { summary: "Do.", code } })]));
  expect(report).toMatch(/step_17\n +# … 76 more lines, which --format json shows\n +step_94\n/);
  expect(report).toContain("step_100\n");
  expect(report).toContain("b.rb:5:1: built\n  … and 25 more places\n");
});

test("a long suggestion gives up its comments before its code", async () => {
  const code = ["module Tax", ...Array(30).fill("  # Notes."), "  def self.rate = 1", "end", "# Then call it."].join(
    "\n",
  );
  expect(await text(resultOf([finding({ suggestion: { summary: "Do.", code } })]))).toContain(`\
      module Tax
        def self.rate = 1
      end
      # Then call it.
      # … 30 more lines, which --format json shows
`);
});

const patch = (symbol: string, line: number, overrides = {}) =>
  finding({ rule: "monkey-patch", symbol, message: `${symbol} is added.`, ...at("a.rb", line, 1, 2), ...overrides });

test("many findings of one rule on one class share one explanation, and each keeps its line", async () => {
  const fix = { safety: "unsafe", edits: [] };
  const findings = [patch("String#a", 2), patch("Array#a", 3), patch("String.b", 4), patch("String#c", 5, { fix })];
  const report = await text(resultOf(findings));
  expect(report.match(/help:/g)).toHaveLength(2);
  expect(report).toContain(`\
  2 more on String in this file [monkey-patch]
  a.rb:4:1: String.b is added.
  a.rb:5:1: String#c is added. (unsafe fix)

a.rb:3:1: warning: Array#a is added.`);
});

test("findings of other rules or in other files are not grouped, and nor are two", async () => {
  const others = [patch("String#c", 3, { rule: "alias-chain" }), patch("String#d", 4, { path: "b.rb" })];
  const report = await text(resultOf([patch("String#a", 1), patch("String#b", 2), ...others]));
  expect(report.match(/help:/g)).toHaveLength(4);
});

test.each([
  [{ files: 1 }, "1 file, no findings"],
  [
    { findings: 9, fixed: 1, fixable: 2, unsafeFixable: 3, heldBack: 4, suppressed: 5, baselined: 6 },
    "2 files, 1 fixed, 9 findings, 2 fixable with --fix, 3 more with --fix --unsafe-fixes, " +
      "4 held back in test files, 5 disabled by comments, 6 in the baseline",
  ],
])("the summary counts %j", async (summary, line) => {
  expect(await text(resultOf([], { summary }))).toBe(`${line}\n`);
});

test("problems are errors or notices, one a line", () => {
  expect(formatProblems([])).toBe("");
  expect(formatProblems(FULL_RESULT.problems)).toBe(`\
lib/big.rb: error: It is too large. [limit]
lib/odd.rb:3: notice: It was read only in part. [partial-parse]
Gemfile.lock: notice: No gem is installed. [gems-not-found]
`);
});
