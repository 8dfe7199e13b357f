import { describe, expect, test } from "vitest";
import { formatReport } from "../../src/report/index.js";
import { at, FULL_RESULT, finding, resultOf } from "./sample.js";
import { reportErrors, sarifErrors } from "./validate.js";

const parsed = async (format, result) => JSON.parse(await formatReport(format, result));

describe("json", () => {
  test.each([FULL_RESULT, resultOf([])])("fits its schema", async (result) => {
    expect(reportErrors(await formatReport("json", result))).toEqual([]);
  });

  test("the schema rejects a column of 0", async () => {
    const report = await formatReport("json", resultOf([finding(at("a.rb", 1, 0, 2))]));
    expect(reportErrors(report)).toMatchObject([{ instancePath: "/findings/0/start/column" }]);
  });
});

describe("sarif", () => {
  const runOf = async (result) => (await parsed("sarif", result)).runs[0];

  test.each([FULL_RESULT, resultOf([])])("fits the standard's schema", async (result) => {
    expect(sarifErrors(await formatReport("sarif", result))).toEqual([]);
  });

  test("describes each rule as code scanning requires", async () => {
    expect((await runOf(FULL_RESULT)).tool.driver.rules).toMatchObject([
      {
        id: "stateless-class",
        name: "StatelessClass",
        shortDescription: { text: "A class with one method and no state can be a module." },
        fullDescription: { text: "Its instances mean nothing." },
        help: { text: expect.stringContaining("module A"), markdown: expect.stringContaining("```ruby") },
      },
    ]);
  });

  test("links related places from the message, and carries the suggestion and the fix", async () => {
    const [result] = (await runOf(FULL_RESULT)).results;
    expect(result.message.text).toContain("[lib/page.rb:1](1): built only to call slug");
    expect(result.relatedLocations[0].id).toBe(1);
    expect(result.message.markdown).toContain("```ruby\nmodule Slugger");
    expect(result.partialFingerprints).toEqual({ "mixlint/v1": "9f2c" });
    expect(result.fixes[0].description.text).toContain("a test keeps an instance");
    const changed = result.fixes[0].artifactChanges.map((change) => change.artifactLocation.uri);
    expect(changed).toEqual(["lib/slugger.rb", "lib/page.rb"]);
  });

  test("turns problems into notifications, and a failure into an unsuccessful run", async () => {
    const [invocation] = (await runOf(FULL_RESULT)).invocations;
    expect(invocation.toolExecutionNotifications.map(({ level }) => level)).toEqual(["error", "note", "note"]);
    expect(invocation.executionSuccessful).toBe(false);
    expect((await runOf(resultOf([]))).invocations[0].executionSuccessful).toBe(true);
  });

  test("percent-encodes paths, and doubles braces in messages", async () => {
    const [result] = (await runOf(resultOf([finding({ path: "a b/é#1:%.rb", message: "{0}" })]))).results;
    expect(result.locations[0].physicalLocation.artifactLocation.uri).toBe("a%20b/%C3%A9%231%3A%25.rb");
    expect(result.message.text).toContain("{{0}}");
  });

  test("keeps the 25,000 most severe results, and says so", async () => {
    const run = await runOf(
      resultOf([...Array.from({ length: 25_000 }, () => finding()), finding({ severity: "error" })]),
    );
    expect(run.results).toHaveLength(25_000);
    expect(run.results.at(-1).level).toBe("error");
    expect(run.invocations[0].toolExecutionNotifications[0].message.text).toContain("25000 of 25001");
  });
});

describe("github", () => {
  test("gives one command for each finding and for each problem in a file", async () => {
    expect((await formatReport("github", FULL_RESULT)).split("\n")).toEqual([
      [
        "::warning file=lib/slugger.rb,line=2,endLine=2,col=9,endColumn=16,title=mixlint (stateless-class)::" +
          "lib/slugger.rb:2:9: Shop::Slugger has one method and no state.",
        "lib/page.rb:1:15: built only to call slug",
        "fix: unsafe, with --fix --unsafe-fixes (edits 2 files): a test keeps an instance",
        "help: Make it a module.",
        "",
        "module Slugger",
        "  module_function",
        "end",
      ].join("%0A"),
      "::error file=lib/big.rb,title=mixlint (limit)::It is too large.",
      "::notice file=lib/odd.rb,line=3,title=mixlint (partial-parse)::It was read only in part.",
      "",
    ]);
  });

  test("escapes properties, and leaves out columns where a range spans lines", async () => {
    const report = await formatReport(
      "github",
      resultOf([finding({ ...at("a,b::c%\n.rb", 1, 2, 3, 4), message: "%0A" })]),
    );
    expect(report).toContain("::warning file=a%2Cb%3A%3Ac%25%0A.rb,line=1,endLine=4,title=");
    expect(report).toContain(": %250A");
  });
});

describe("gitlab", () => {
  test("gives a bare array of issues", async () => {
    expect(await parsed("gitlab", resultOf([]))).toEqual([]);
    expect(await parsed("gitlab", FULL_RESULT)).toMatchObject([
      {
        check_name: "stateless-class",
        description: "Shop::Slugger has one method and no state. Make it a module.",
        severity: "minor",
        fingerprint: "9f2c",
        location: { path: "lib/slugger.rb", lines: { begin: 2 } },
        other_locations: [{ path: "lib/page.rb" }],
      },
      { check_name: "limit", severity: "major", location: { path: "lib/big.rb", lines: { begin: 1 } } },
      { check_name: "partial-parse", severity: "info", location: { lines: { begin: 3 } } },
    ]);
  });

  test("gives like problems fingerprints that differ, and that survive moved lines", async () => {
    const fingerprints = async (lines) => {
      const problems = lines.map((line) => ({ path: "a.rb", line, kind: "unused-suppression", message: "Unused." }));
      return (await parsed("gitlab", resultOf([], { problems }))).map((issue) => issue.fingerprint);
    };
    expect(new Set(await fingerprints([1, 2])).size).toBe(2);
    expect(await fingerprints([1, 2])).toEqual(await fingerprints([5, 9]));
  });
});

describe("rdjson", () => {
  const edits = [
    { ...at("lib/slugger.rb", 3, 9, 9), text: "self." },
    { ...at("lib/slugger.rb", 2, 3, 8), text: "module" },
  ];
  const suggestions = async (fix) => (await parsed("rdjson", resultOf([finding({ fix })]))).diagnostics[0].suggestions;

  test("uses only keys that reviewdog knows", async () => {
    const { diagnostics, ...rest } = await parsed("rdjson", FULL_RESULT);
    expect(rest).toEqual({ source: { name: "mixlint" } });
    expect(diagnostics.map(({ severity }) => severity)).toEqual(["WARNING", "ERROR", "INFO"]);
    expect(new Set(diagnostics.flatMap(Object.keys))).toEqual(
      new Set(["message", "location", "severity", "code", "suggestions", "related_locations"]),
    );
  });

  test("offers a safe fix as one replacement of whole lines", async () => {
    expect(await suggestions({ safety: "safe", edits })).toEqual([
      { range: { start: { line: 2 }, end: { line: 3 } }, text: "  module Slugger\n    def self.slug(title) = title" },
    ]);
  });

  test("offers no fix that is unsafe or spans files", async () => {
    expect(await suggestions({ safety: "unsafe", edits })).toEqual([]);
    expect(await suggestions({ ...FULL_RESULT.findings[0].fix, safety: "safe" })).toEqual([]);
  });
});

describe("rubocop", () => {
  test("lists clean files too", async () => {
    const { files, summary } = await parsed("rubocop", FULL_RESULT);
    expect(files.map(({ path, offenses }) => [path, offenses.map((offense) => offense.cop_name)])).toEqual([
      ["lib/big.rb", ["limit"]],
      ["lib/odd.rb", ["partial-parse"]],
      ["lib/page.rb", []],
      ["lib/slugger.rb", ["stateless-class"]],
    ]);
    expect(files[3].offenses[0]).toMatchObject({ severity: "warning", corrected: false, correctable: true });
    expect(summary).toEqual({ offense_count: 3, target_file_count: 4, inspected_file_count: 2 });
  });
});
