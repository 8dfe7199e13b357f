// Runs every project under fixtures/<topic>/<case>/. One topic alone: vitest run test/fixtures -t static-class/
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lint } from "../src/index.js";
import { testProject } from "../src/testing/harness.js";
import { withScratchProject } from "../src/testing/scratch-project.js";
import { runRuby, syntaxErrors } from "./support/ruby.js";

const FIXTURES = join(import.meta.dirname, "..", "fixtures");
// The demo is one project, with no caret comments for its readers to trip over.
const DEMO = "example";

const foldersIn = (folder) =>
  readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);

const cases = foldersIn(FIXTURES)
  .filter((topic) => topic !== DEMO)
  .flatMap((topic) => foldersIn(join(FIXTURES, topic)).map((name) => `${topic}/${name}`));

async function expectValidSuggestions({ findings }) {
  const errors = await syntaxErrors(findings.map(({ suggestion }) => suggestion.code));
  for (const [index, { symbol, suggestion }] of findings.entries()) {
    expect(suggestion.code.trim(), `the suggestion for ${symbol}`).not.toBe("");
    expect(errors[index], `the suggestion for ${symbol}:\n${suggestion.code}`).toBeUndefined();
  }
}

async function expectSameFindingsAlone({ files, findings, paths }) {
  if (paths.length < 2) return;
  await withScratchProject(files, async (root) => {
    for (const path of paths) {
      const alone = await lint({ cwd: root, root, paths: [path], cache: false, jobs: 1 });
      expect(alone.findings, `${path} alone`).toEqual(findings.filter((finding) => finding.path === path));
    }
  });
}

// safe: --fix clears every finding. unsafe: only --unsafe-fixes does. harmless: --fix need not do anything.
async function expectFixKeepsBehaviour(run, grade) {
  expect(["safe", "unsafe", "harmless"]).toContain(grade);
  const before = await runRuby(run.files);
  expect(before.error, "main.rb before the fix").toBeUndefined();
  expect(before.stdout, "main.rb must print something to compare").not.toBe("");

  let fixed = await run.fix();
  if (grade === "unsafe") {
    expect(asText(fixed.files), "the files after --fix alone").toEqual(asText(run.files));
    fixed = await run.fix({ unsafe: true });
  }
  if (grade !== "harmless") {
    expect(run.findings, "there must be something to fix").not.toEqual([]);
    expect(
      fixed.findings.map(({ rule, symbol }) => `${rule} ${symbol}`),
      "findings after the fix",
    ).toEqual([]);
  }
  if (Object.entries(fixed.files).every(([path, bytes]) => bytes.equals(run.files[path]))) return;
  const after = await runRuby(fixed.files);
  expect({ error: after.error, stdout: after.stdout }, "main.rb after the fix").toEqual({ stdout: before.stdout });
}

const asText = (files) =>
  Object.fromEntries(Object.entries(files).map(([path, bytes]) => [path, bytes.toString("latin1")]));

describe("fixtures", () => {
  test.for(cases.map((name) => [name]))("%s", async ([name]) => {
    const run = await testProject({ folder: join(FIXTURES, name) });
    await expectValidSuggestions(run);
    await expectSameFindingsAlone(run);
    const grade = /^# fix: (\w+)/m.exec(run.files["main.rb"]?.toString() ?? "")?.[1];
    if (grade) await expectFixKeepsBehaviour(run, grade);
  });
});
