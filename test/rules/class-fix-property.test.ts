// Whatever --fix does to a generated program, real Ruby must print the same before and after.
import { expect, test } from "vitest";
import { runFixes } from "../../src/session/fix-run.js";
import { withSession } from "../../src/session/session.js";
import { readFolder, withScratchProject } from "../../src/testing/scratch-project.js";
import { runRubyBatch } from "../support/ruby.js";
import { blockedRecipes, plainRecipes, programFrom } from "./class-programs.js";

const SEED = Number(process.env.SEED ?? 20);
const STYLES = ["auto", "module_function", "extend_self", "def_self"];

/** All the programs share one project, a folder each, so that one run fixes them all. */
function fixAll(programs, moduleStyle) {
  const files = { ".mixlint.yml": JSON.stringify({ moduleStyle, exclude: ["*/generated/**"] }) };
  for (const [index, program] of programs.entries()) {
    for (const [path, text] of Object.entries(program)) files[`p${index}/${path}`] = text;
  }
  return withScratchProject(files, async (root) => {
    const { result, skipped } = await withSession({ cwd: root, root, cache: false, jobs: 1 }, (session) =>
      runFixes(session, { includesUnsafe: false, isDryRun: false }),
    );
    // A caller in generated/ is one of the blocking uses, and the engine is what refuses to edit it.
    expect(skipped.map(({ reason }) => reason).filter((reason) => reason !== "it is excluded")).toEqual([]);
    expect(result.problems.filter(({ kind }) => kind === "rule-error")).toEqual([]);
    const fixed = programs.map((_, index) =>
      Object.fromEntries(Object.entries(readFolder(`${root}/p${index}`)).map(([path, bytes]) => [path, String(bytes)])),
    );
    return { fixed, findings: result.findings };
  });
}

async function expectSameOutput(programs, fixed) {
  const runs = await runRubyBatch([...programs, ...fixed]);
  for (const [index, program] of programs.entries()) {
    const [before, after] = [runs[index], runs[index + programs.length]];
    const listing = `${Object.values(program).join("---\n")}\nbecame\n\n${Object.values(fixed[index]).join("---\n")}`;
    expect.soft(before.error, listing).toBeUndefined();
    expect.soft({ stdout: after.stdout, error: after.error }, listing).toEqual({ stdout: before.stdout });
  }
}

test.for(STYLES)("with every use in sight, --fix clears each finding and keeps the output (%s)", async (style) => {
  const programs = plainRecipes(SEED + STYLES.indexOf(style), 40).map(programFrom);
  const { fixed, findings } = await fixAll(programs, style);

  expect(findings.map(({ symbol, fix }) => `${symbol}: ${fix?.reason}`)).toEqual([]);
  for (const program of fixed) expect(program["subject.rb"]).toMatch(/^ {2}module Short/m);
  await expectSameOutput(programs, fixed);
});

test("no use that a module would answer otherwise gets past --fix", async () => {
  const programs = blockedRecipes(SEED).map(programFrom);
  await expectSameOutput(programs, (await fixAll(programs, STYLES[SEED % STYLES.length])).fixed);
});
