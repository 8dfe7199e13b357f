// Reports of real runs, from the source text to each consumer's columns.
import { cpSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { formatReport, lint } from "../../src/index.js";
import { scratch } from "../support/scratch.js";
import { reportErrors, sarifErrors } from "./validate.js";

async function reportOf(files, format) {
  return formatReport(format, await lint({ cwd: scratch(files), cache: false }));
}

describe.each([
  ["LF", "", "\n"],
  ["CRLF and a byte-order mark", "\ufeff", "\r\n"],
])("columns after an emoji, with %s", (_, mark, lineEnd) => {
  // Before the name stand 16 code points, which are 17 UTF-16 units, 19 bytes and 17 cells.
  const files = { "tax.rb": mark + ['puts "🎉"; class Tax', "  def self.rate = 0.2", "end", ""].join(lineEnd) };
  const parsed = async (format) => JSON.parse(await reportOf(files, format));
  const range = (from, to) => ({ start: { line: 1, column: from }, end: { line: 1, column: to } });

  test("text", async () => {
    const lines = (await reportOf(files, "text")).split("\n");
    expect(lines[0]).toMatch(/^tax\.rb:1:17: warning: /);
    expect(lines.slice(1, 3)).toEqual(['  1 | puts "🎉"; class Tax', `    | ${" ".repeat(17)}^^^`]);
  });

  test("json", async () => {
    expect((await parsed("json")).findings).toMatchObject([{ ...range(17, 20), fix: { edits: [range(11, 16)] } }]);
  });

  test("sarif", async () => {
    const [{ columnKind, results }] = (await parsed("sarif")).runs;
    expect(columnKind).toBe("utf16CodeUnits");
    expect(results[0].locations[0].physicalLocation.region).toMatchObject({ startColumn: 18, endColumn: 21 });
    expect(results[0].fixes[0].artifactChanges[0].replacements).toMatchObject([
      { deletedRegion: { startColumn: 12, endColumn: 17 }, insertedContent: { text: "module" } },
    ]);
  });

  test("github", async () => {
    expect(await reportOf(files, "github")).toMatch(/^::warning file=tax\.rb,line=1,endLine=1,col=17,endColumn=20,/);
  });

  test("gitlab", async () => {
    expect((await parsed("gitlab"))[0].location).toEqual({ path: "tax.rb", lines: { begin: 1, end: 1 } });
  });

  test("rdjson", async () => {
    expect((await parsed("rdjson")).diagnostics).toMatchObject([
      { location: { range: range(20, 23) }, suggestions: [{ text: 'puts "🎉"; module Tax' }] },
    ]);
  });

  test("rubocop", async () => {
    const { location } = (await parsed("rubocop")).files[0].offenses[0];
    expect(location).toMatchObject({ column: 17, start_column: 17, last_column: 19, length: 3 });
  });
});

test("reports on the example, which shows every rule, fit their schemas", async () => {
  const cwd = scratch({ "binary.rb": "\0\0\u0001\0", "broken.rb": "class Broken\n  def (\n" });
  cpSync(new URL("../../fixtures/example", import.meta.url), cwd, { recursive: true });
  const result = await lint({ cwd, cache: false });
  expect(new Set(result.findings.map(({ rule }) => rule)).size).toBe(result.rules.length);
  expect(result.problems.map(({ kind }) => kind)).toEqual(["unreadable", "partial-parse"]);
  expect(reportErrors(await formatReport("json", result))).toEqual([]);
  expect(sarifErrors(await formatReport("sarif", result))).toEqual([]);
});

test("the sample in docs/reports.md is real", async () => {
  const page = readFileSync(new URL("../../docs/reports.md", import.meta.url), "utf8");
  const block = (language) => page.split(`\`\`\`${language}\n`)[1].split("```")[0];
  const files = { "slugger.rb": block("ruby") };
  expect(block("text")).toBe(await reportOf(files, "text"));
});
