// The demo shows every rule once, and still runs after all its fixes.
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtinRules } from "../src/session/builtin-rules.js";
import { runFixes } from "../src/session/fix-run.js";
import { lint } from "../src/session/lint.js";
import { withSession } from "../src/session/session.js";
import { readFolder, withScratchProject } from "../src/testing/scratch-project.js";
import { runRubyBatch, syntaxErrors } from "./support/ruby.js";

const root = join(import.meta.dirname, "..", "fixtures", "example");

test("the example gives one finding of each rule, with a valid suggestion", async () => {
  const { findings, problems } = await lint({ cwd: root, root, cache: false, jobs: 1 });
  expect(problems).toEqual([]);
  expect(findings.map(({ rule }) => rule).sort()).toEqual(builtinRules.map(({ id }) => id).sort());
  expect((await syntaxErrors(findings.map(({ suggestion }) => suggestion.code))).filter(Boolean)).toEqual([]);
});

test("the example prints the same after every fix", async () => {
  const files = readFolder(root);
  const fixed = await withScratchProject(files, async (copy) => {
    const { result } = await withSession({ cwd: copy, root: copy, cache: false, jobs: 1 }, (session) =>
      runFixes(session, { includesUnsafe: true, isDryRun: false }),
    );
    expect(result.summary).toMatchObject({ fixed: 8, fixable: 0, unsafeFixable: 0 });
    return readFolder(copy);
  });
  const [before, after] = await runRubyBatch([files, fixed]);
  expect(before.stdout).toContain("2 books");
  expect(after).toEqual(before);
});
