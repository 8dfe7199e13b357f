import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatReport, lint } from "../../src/index.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { FIXTURE_SOURCES } from "./corpus.js";
import { bigProject } from "./project.js";

const BIN = join(import.meta.dirname, "..", "..", "bin", "mixlint.js");

test("the command's report is the same for any --jobs, cold or warm", () => {
  const fixtures = FIXTURE_SOURCES.filter(([path]) => /^(example|monkey-patch|stateless-class)\b/.test(path));
  const root = scratch({
    ...bigProject(),
    ...Object.fromEntries(fixtures),
    "deep.rb": "[".repeat(2000) + "]".repeat(2000),
  });
  const run = (...flags) => {
    const args = [BIN, "--root", ".", "--preset", "strict", "--format", "json", ...flags];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: root,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    return { status, stdout, stderr };
  };

  const expected = run("--no-cache", "--jobs", "1");
  expect(JSON.parse(expected.stdout).findings.length).toBeGreaterThan(20);
  expect(run("--jobs", "3"), "cold").toEqual(expected);
  expect(fs.existsSync(join(root, ".mixlint-cache"))).toBe(true);
  expect(run("--jobs", "2"), "warm").toEqual(expected);
});

// All pieces are padded to one length, so that swapping one for another keeps a file's size.
const name = fc.constantFrom("Ant", "Bee", "Cat", "String");
const piece = fc
  .tuple(name, name, fc.nat(10))
  .map(([a, b, kind]) =>
    [
      `class ${a}\n  def run(x) = x\nend`,
      `class ${a}\n  def self.run(x) = x\nend`,
      `class ${a}\n  def initialize(x) = @x = x\nend`,
      `class ${a} < ${b}\nend`,
      `class ${a}\n  alias old run\n  def run(x) = old(x)\nend`,
      `module ${a}s\n  def self.go = ${b}.new\nend`,
      `${a}.include(${b}s)`,
      `${a}.new.run(1)`,
      `kept = ${a}.new`,
      `job: ${a}`,
      `class ${a}\n  def broken(\nend`,
    ][kind].padEnd(64),
  );
const text = fc.array(piece, { minLength: 1, maxLength: 2 }).map((pieces) => `${pieces.join("\n")}\n`);
const path = fc.constantFrom("a.rb", "b.rb", "lib/c.rb", "lib/d.rb", "spec/a_spec.rb", "jobs.yml", "page.erb");
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ write: path, text }) },
  fc.record({ rename: path, to: path }),
  fc.record({ remove: path }),
);

function perform(root, { write, text, rename, to, remove }) {
  if (write) {
    writeFiles(root, { [write]: text });
    fs.utimesSync(join(root, write), 1000, 1000);
  }
  if (rename && fs.existsSync(join(root, rename))) fs.renameSync(join(root, rename), join(root, to));
  if (remove) fs.rmSync(join(root, remove), { force: true });
}

test("after any edits, renames and deletions, a warm run equals a cold one", async () => {
  const reports = new Set();
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 15, maxLength: 25 }), async (steps) => {
      const root = scratch({ "lib/keep.rb": "", "spec/keep.rb": "" });
      const report = async (cache) => formatReport("json", await lint({ cwd: root, root, preset: "strict", cache }));
      for (const next of steps) {
        perform(root, next);
        const cold = await report(false);
        expect(await report(true)).toBe(cold);
        reports.add(cold);
      }
    }),
    { seed: 7, numRuns: 10 },
  );
  expect(reports.size, "the steps must change the findings").toBeGreaterThan(40);
});

test("so does a warm run on named files, in a project that is large enough to keep its graph", async () => {
  const filler = Array.from({ length: 200 }, (_, n) => [`lib/filler${n}.rb`, ""]);
  const root = scratch({ ...Object.fromEntries(filler), "a.rb": "", "spec/keep.rb": "" });
  const reports = new Set();
  const check = async () => {
    const paths = ["a.rb", "b.rb", "lib/c.rb"].filter((each) => fs.existsSync(join(root, each)));
    const report = async (cache) =>
      formatReport("json", await lint({ cwd: root, root, paths, preset: "strict", cache }));
    const cold = await report(false);
    expect(await report(true)).toBe(cold);
    reports.add(cold);
  };
  for (const next of fc.sample(step, { seed: 11, numRuns: 60 })) {
    perform(root, next);
    await check();
    if (!next.write) continue;
    perform(root, { ...next, text: `# moved\n${next.text.replaceAll("= x\n", "= Bee.new.run(x)\n")}` });
    await check();
  }
  expect(reports.size, "the steps must change the findings").toBeGreaterThan(20);
});
