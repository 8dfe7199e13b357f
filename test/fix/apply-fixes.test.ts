import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyFixes, planFixes } from "../../src/fix/index.js";
import { readFiles } from "../store/project.js";
import { scratch, writeFiles } from "../support/scratch.js";
import { fixing, outcome, SAVED_FORMS } from "./fixing.js";

const FILES = { "a.rb": "class A\nend\n", "b.rb": "A.new.run\n", "c.rb": "class C\nend\n" };
const RECIPES = {
  wide: [
    ["a.rb", "class", "module"],
    ["b.rb", ".new", ""],
  ],
  narrow: [["c.rb", "class", "module"]],
};
const ONLY_NARROW = { ...FILES, "c.rb": "module C\nend\n" };

test("applies fixes across files, and a second run changes nothing", async () => {
  const root = scratch(FILES);
  const plan = await applyFixes(fixing(root, RECIPES));
  expect(outcome(plan)).toEqual({ applied: ["wide", "narrow"], skipped: [] });
  expect(plan.last.candidates).toEqual([]);
  expect(readFiles(root)).toEqual({ ...ONLY_NARROW, "a.rb": "module A\nend\n", "b.rb": "A.run\n" });
  expect((await applyFixes(fixing(root, RECIPES))).changes).toEqual([]);
});

test("settles overlapping fixes over further passes, in memory", async () => {
  const root = scratch({ "a.rb": "A.new.run(B.new.go)\n" });
  const plan = await planFixes(
    fixing(root, { outer: [["a.rb", "A.new.run(B.new.go)", "A.run(B.new.go)"]], inner: [["a.rb", "B.new", "B"]] }),
  );
  expect(outcome(plan).applied).toEqual(["outer", "inner"]);
  expect(plan.changes.map(({ before, after }) => `${before}${after}`)).toEqual(["A.new.run(B.new.go)\nA.run(B.go)\n"]);
  expect(readFiles(root)).toEqual({ "a.rb": "A.new.run(B.new.go)\n" });
});

test("writes nothing when fixes undo each other for ever", async () => {
  const root = scratch(FILES);
  const recipes = { there: [["a.rb", "class", "module"]], back: [["a.rb", "module", "class"]] };
  await expect(applyFixes(fixing(root, recipes))).rejects.toThrow(/a\.rb had not settled/);
  expect(readFiles(root)).toEqual(FILES);
});

test("does not count a fix that changes nothing", async () => {
  const plan = await planFixes(fixing(scratch(FILES), { idle: [["a.rb", "class", "class"]] }));
  expect(outcome(plan)).toEqual({ applied: [], skipped: [] });
});

test.each(Object.entries(SAVED_FORMS))("keeps every other byte of a file with %s", async (_, save) => {
  const root = scratch({ "a.rb": save("class A\n  def run = 1\nend\n") });
  await applyFixes(fixing(root, { fix: [["a.rb", "class A", "module A\n  module_function\n"]] }));
  expect(fs.readFileSync(join(root, "a.rb"))).toEqual(save("module A\n  module_function\n\n  def run = 1\nend\n"));
});

test("keeps the mode, and writes through a symlink", async () => {
  const root = scratch({ "real/c.rb": FILES["c.rb"] });
  fs.chmodSync(join(root, "real/c.rb"), 0o751);
  fs.symlinkSync("real/c.rb", join(root, "c.rb"));
  await applyFixes(fixing(root, { narrow: RECIPES.narrow }));

  expect(fs.readlinkSync(join(root, "c.rb"))).toBe("real/c.rb");
  expect(fs.statSync(join(root, "real/c.rb")).mode & 0o777).toBe(0o751);
  expect(readFiles(join(root, "real"))).toEqual({ "c.rb": "module C\nend\n" });
});

describe("leaves a whole fix alone, and goes on with the others,", () => {
  async function expectSkipped(root, options, reason, files = ONLY_NARROW) {
    expect(outcome(await applyFixes(options))).toEqual({ applied: ["narrow"], skipped: [`wide: b.rb: ${reason}`] });
    expect(readFiles(root)).toEqual(files);
  }

  test.each([
    [{ isExcluded: true }, "it is excluded"],
    [{ isPartial: true }, "it was only partly parsed"],
    [{ gem: "rack" }, "it belongs to the gem rack"],
    [{ kind: "template" }, "it is not Ruby"],
  ])("where a file is %o", async (traits, reason) => {
    const root = scratch(FILES);
    await expectSkipped(root, fixing(root, RECIPES, { traits: { "b.rb": traits } }), reason);
  });

  test("where a file is read-only", async () => {
    const root = scratch(FILES);
    fs.chmodSync(join(root, "b.rb"), 0o444);
    await expectSkipped(root, fixing(root, RECIPES), "it is read-only");
  });

  test("where a file keeps changing", async () => {
    const root = scratch(FILES);
    const onLint = () => fs.appendFileSync(join(root, "b.rb"), "#");
    const files = { ...ONLY_NARROW, "b.rb": "A.new.run\n##" };
    await expectSkipped(root, fixing(root, RECIPES, { onLint }), "it changed after it was read", files);
  });

  test("where a file becomes read-only after the fixes are planned", async () => {
    const root = scratch(FILES);
    const onLint = (count) => count === 2 && fs.chmodSync(join(root, "b.rb"), 0o444);
    await expectSkipped(root, fixing(root, RECIPES, { onLint }), "it is read-only");
  });

  test("where a result does not parse", async () => {
    const root = scratch(FILES);
    const wide = [RECIPES.wide[0], ["b.rb", ".new", "(("]];
    await expectSkipped(root, fixing(root, { ...RECIPES, wide }), "the result would not parse");
  });

  test("where the file's encoding cannot hold the new text", async () => {
    const latin = { "b.rb": "# encoding: iso-8859-1\nA.new.run\n" };
    const root = scratch({ ...FILES, ...latin });
    const wide = [RECIPES.wide[0], ["b.rb", ".new", ".日本"]];
    const reason = "the new text has characters that latin1 cannot hold";
    await expectSkipped(root, fixing(root, { ...RECIPES, wide }), reason, { ...ONLY_NARROW, ...latin });
  });
});

test("keeps what is saved to a file while the fixes are planned", async () => {
  const root = scratch(FILES);
  const onLint = (count) => count === 2 && writeFiles(root, { "b.rb": "p A.new.run # mine\n" });
  await applyFixes(fixing(root, RECIPES, { onLint }));
  expect(readFiles(root)).toMatchObject({ "a.rb": "module A\nend\n", "b.rb": "p A.run # mine\n" });
});

test("tells a broken fix from a sound one in the same file", async () => {
  const root = scratch({ "a.rb": "class A\nend\nB.new\n" });
  const plan = await applyFixes(fixing(root, { bad: [["a.rb", "end", "))"]], good: [["a.rb", ".new", ""]] }));
  expect(outcome(plan)).toEqual({ applied: ["good"], skipped: ["bad: a.rb: the result would not parse"] });
  expect(readFiles(root)).toEqual({ "a.rb": "class A\nend\nB\n" });
});

test("applies only the first of two fixes that fail together", async () => {
  const root = scratch({ "a.rb": "x = one two\n" });
  const recipes = { left: [["a.rb", "one", ""]], right: [["a.rb", "two", ""]] };
  expect(outcome(await applyFixes(fixing(root, recipes)))).toEqual({
    applied: ["left"],
    skipped: ["right: a.rb: the result would not parse"],
  });
});
