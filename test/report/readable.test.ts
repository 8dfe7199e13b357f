import { describe, expect, test } from "vitest";
import { formatReport } from "../../src/report/index.js";
import { statisticsText } from "../../src/report/statistics.js";
import { at, FULL_RESULT, finding, resultOf } from "./sample.js";
import { reportErrors, sarifErrors } from "./validate.js";

const BOTS = ["sarif", "github", "gitlab", "rdjson", "rubocop"];

async function annotations(format, result) {
  const report = await formatReport(format, result);
  if (format === "github") return report.trimEnd().split("\n").filter(Boolean);
  const parsed = JSON.parse(report);
  const list =
    parsed.runs?.[0].results ?? parsed.diagnostics ?? parsed.files?.flatMap(({ offenses }) => offenses) ?? parsed;
  return list.map((each) => JSON.stringify(each));
}

test("concise gives a line for each finding", async () => {
  expect(
    await formatReport("concise", resultOf([finding(), finding({ pending: true })], { summary: { pending: 1 } })),
  ).toBe(`\
lib/slugger.rb:2:9: warning: Shop::Slugger has one method and no state. [stateless-class]
lib/slugger.rb:2:9: warning: (pending) Shop::Slugger has one method and no state. [stateless-class]
2 files, 2 findings, 1 pending
`);
});

test("statistics count by rule, the most frequent first", () => {
  const safe = { rule: "static-class", fix: { safety: "safe", edits: [] } };
  const findings = [...FULL_RESULT.findings, finding(safe), finding({ rule: "static-class" })];
  expect(statisticsText(resultOf(findings), { color: false })).toBe(`\
2  static-class     1 fixable
1  stateless-class  1 fixable unsafely
2 files, 3 findings
`);
});

describe("the methods that one line makes", () => {
  const symbols = ["String.limit", "String.limit=", "String#limit", "String#limit="];
  const result = resultOf(symbols.map((symbol) => finding({ symbol, message: `${symbol} is added.` })));

  test("are one item in text, and stay apart in JSON", async () => {
    const text = await formatReport("text", result);
    expect(text.match(/^ *lib\/.*/gm)).toEqual([
      "lib/slugger.rb:2:9: warning: String.limit is added. Also on this line: String.limit=, String#limit, String#limit=. [stateless-class]",
    ]);
    expect(JSON.parse(await formatReport("json", result)).findings).toHaveLength(4);
  });

  test.each(BOTS)("are one annotation in %s", async (format) => {
    expect(await annotations(format, result)).toEqual([expect.stringContaining("String#limit=")]);
  });
});

describe("a small change is a small diff", () => {
  const body = Array.from({ length: 8 }, (_, index) => `  def self.rate${index} = 1`);
  const sources = {
    "tax.rb": ["module Shop", "  class Tax", "    # Rates.", ...body.map((line) => `  ${line}`), "  end", "end"].join(
      "\n",
    ),
  };
  const suggestion = { summary: "Do.", code: ["module Tax", ...body, "end"].join("\n") };
  const fix = { safety: "safe", edits: [{ ...at("tax.rb", 2, 3, 8), text: "module" }] };
  const reportOf = (format, more) =>
    formatReport(format, resultOf([finding({ ...at("tax.rb", 2, 9, 12), suggestion, ...more })], { sources }));

  test.each([{ fix }, { fix: null }])("from the fix, or else from the suggestion: %#", async (more) => {
    expect(await reportOf("text", more)).toContain(
      "Do.\n\n      @@ tax.rb:2\n      -   class Tax\n      +   module Tax\n\n1 file",
    );
  });

  test("in a review comment too", async () => {
    expect(await reportOf("rdjson", { fix })).toContain("```diff\\n@@ tax.rb:2\\n-   class Tax\\n+   module Tax\\n```");
  });

  test("but new code is shown as it is", async () => {
    const code = ["module Rates", ...body.map((line) => line.replace("self.", "")), "end"].join("\n");
    expect(await reportOf("text", { suggestion: { summary: "Do.", code } })).toContain("      module Rates\n");
  });
});

test("a long method that only moves is shown without its body, but one that changes is not", async () => {
  const method = ["  def shout", ...Array.from({ length: 6 }, (_, index) => `    step${index}`), "  end"].join("\n");
  const textOf = (moved) => {
    const suggestion = { summary: "Move it.", code: `module Loud\n${moved}\nend` };
    const sources = { "a.rb": `class String\n${method}\nend` };
    return formatReport("text", resultOf([finding({ ...at("a.rb", 2, 7, 12), suggestion })], { sources }));
  };
  expect(await textOf(method)).toContain("  def shout\n          # … 6 lines, unchanged\n        end\n");
  expect(await textOf(method.replace("step3", "super"))).toContain("step2\n          super\n");
});

test.each(BOTS)("%s shows a pending finding at a level that fails no check", async (format) => {
  const [shown] = await annotations(format, resultOf([finding({ severity: "error", pending: true })]));
  expect(shown).toContain("(pending)");
  expect(shown).toMatch(/^::notice|"(?:severity|level)":"(?:info|note)"/i);
});

describe("a stale entry", () => {
  const stale = (more) =>
    resultOf([], { problems: [{ path: "a.rb", kind: "stale-baseline", message: "It is gone.", ...more }] });

  test.each(BOTS)("is shown in %s only where it fails the run", async (format) => {
    expect(await annotations(format, stale())).toEqual([]);
    expect(await annotations(format, stale({ failing: true }))).toEqual([expect.stringContaining("It is gone.")]);
  });

  test("fits the schemas", async () => {
    expect(sarifErrors(await formatReport("sarif", stale({ failing: true })))).toEqual([]);
    expect(reportErrors(await formatReport("json", stale({ failing: true })))).toEqual([]);
  });
});
