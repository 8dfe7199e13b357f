// Several projects in one repository.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { explain } from "../../src/session/explain.js";
import { recordBaseline } from "../../src/session/record-baseline.js";
import { patch, staticClass } from "../support/samples.js";
import { scratch, scratchRepository, writeFiles } from "../support/scratch.js";
import { lintIn } from "./linting.js";

const CODE = `${staticClass("Tax")}${patch("a")}Tax.rate\n`;
const TWO = {
  "shop/Gemfile": "",
  "shop/.mixlint.yml": "rules: { static-class: off }",
  "shop/lib/a.rb": CODE,
  "blog/Gemfile": "",
  "blog/.mixlint.yml": "rules: { monkey-patch: error }",
  "blog/lib/a.rb": CODE,
  "script.rb": staticClass("Fee"),
  "README.md": "",
};
const BLOG = ["blog/lib/a.rb static-class warning", "blog/lib/a.rb monkey-patch error"];
const SHOP = ["shop/lib/a.rb monkey-patch warning"];
const SCRIPT = ["script.rb static-class warning"];
const BASELINE = ".mixlint-baseline.json";

const listed = ({ findings }) => findings.map(({ path, rule, severity }) => `${path} ${rule} ${severity}`);
const record = (cwd, isPrune = false) => recordBaseline({ cwd, cache: false, jobs: 1 }, isPrune);

describe.each([
  ["a repository", () => scratchRepository(TWO)],
  ["a plain folder", () => scratch(TWO)],
  ["a project", () => scratchRepository({ ...TWO, Gemfile: "", ".mixlint.yml": "" })],
])("each file is judged by its own config, in %s", (_, make) => {
  test.each([
    [[], [...BLOG, ...SCRIPT, ...SHOP]],
    [
      ["shop/lib/a.rb", "blog/lib/a.rb"],
      [...BLOG, ...SHOP],
    ],
    [["shop/lib/a.rb", "README.md"], SHOP],
    [
      ["shop/lib/a.rb", "script.rb"],
      [...SCRIPT, ...SHOP],
    ],
    [["blog"], BLOG],
  ])("in a run on %j", async (paths, expected) => {
    const result = await lintIn(make(), { paths });
    expect(listed(result)).toEqual(expected);
    expect(new Set(result.findings.map(({ fingerprint }) => fingerprint)).size).toBe(expected.length);
    expect(result.summary.findings).toBe(expected.length);
  });
});

test("an engine's file goes by the config of the application that holds it", async () => {
  const root = scratchRepository({ ...TWO, "shop/pay/pay.gemspec": "", "shop/pay/vat.rb": staticClass("Vat") });
  expect(listed(await lintIn(root, { paths: ["shop/pay/vat.rb"] }))).toEqual([]);
});

test("an outer exclude keeps a nested project out, and --config makes all one project", async () => {
  const root = scratchRepository({
    ...TWO,
    ".mixlint.yml": "exclude: [blog]",
    "all.yml": "rules: { monkey-patch: off }",
  });
  expect(listed(await lintIn(root))).toEqual([...SCRIPT, ...SHOP]);
  expect(listed(await lintIn(root, { paths: ["blog/lib/a.rb"] }))).toEqual([]);
  expect((await lintIn(root, { config: "all.yml" })).findings.map(({ symbol }) => symbol)).toEqual(["Tax", "Fee"]);
});

test("unsaved text and `why` go by the file's own project", async () => {
  const cwd = scratchRepository({ ...TWO, Gemfile: "", "shop/vat.rb": staticClass("Vat") });
  const stdin = { filename: "shop/new.rb", content: staticClass("New") + patch("b") };
  expect(listed(await lintIn(cwd, { stdin }))).toEqual(["shop/new.rb monkey-patch warning"]);
  const { rules } = await explain("Vat", { cwd, cache: false, jobs: 1 });
  expect(rules.find(({ id }) => id === "static-class").verdicts).toMatchObject([{ word: "off" }]);
});

test("each has its own baseline, and a folder that only holds projects has none", async () => {
  const { "script.rb": _, ...files } = TWO;
  const root = scratchRepository(files);
  expect((await record(root)).map(({ path }) => path)).toEqual([`blog/${BASELINE}`, `shop/${BASELINE}`]);
  expect(existsSync(join(root, BASELINE))).toBe(false);
  expect(listed(await lintIn(root, { paths: ["shop/lib/a.rb", "blog/lib/a.rb"] }))).toEqual([]);
});

test("a project that gets its own config keeps its entries in the outer baseline, until a record moves them", async () => {
  const root = scratchRepository({ Gemfile: "", "b.rb": patch("b"), "shop/a.rb": patch("a") });
  await record(root);
  writeFiles(root, { "shop/.mixlint.yml": "" });
  expect(await lintIn(root)).toMatchObject({ findings: [], problems: [], summary: { baselined: 2 } });
  await record(root, true);
  expect(readFileSync(join(root, BASELINE), "utf8")).not.toContain("shop/");
  expect(await lintIn(root)).toMatchObject({ findings: [], problems: [], summary: { baselined: 2 } });
});

test("no fix is safe in a part of an application, which the rest may use", async () => {
  const root = scratchRepository({ Gemfile: "", "part/.mixlint.yml": "", "part/tax.rb": staticClass("Tax") });
  expect((await lintIn(root)).findings).toMatchObject([{ fix: { safety: "unsafe" } }]);
});

test("a notice about a whole project names it", async () => {
  const { problems } = await lintIn(scratch({ ...TWO, "shop/Gemfile.lock": "GEM\n  specs:\n    absent (1.0)\n" }));
  expect(problems).toMatchObject([{ kind: "gems-not-found", message: expect.stringMatching(/^in shop, /) }]);
});
