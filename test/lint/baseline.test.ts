import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { builtinRules } from "../../src/session/builtin-rules.js";
import { recordBaseline } from "../../src/session/record-baseline.js";
import { managerPlugin, patch, SLUGGER, SLUGGER_CALL, staticClass } from "../support/samples.js";
import { commitAll, git, writeFiles } from "../support/scratch.js";
import { found, lintIn, problemsIn, project } from "./linting.js";

const FILE = ".mixlint-baseline.json";
const record = (cwd, options = {}) => recordBaseline({ cwd, cache: false, jobs: 1, ...options }, false);
const prune = async (cwd, options = {}) => (await recordBaseline({ cwd, cache: false, jobs: 1, ...options }, true))[0];
const textOf = (root) => readFileSync(join(root, FILE), "utf8");
const symbolsOf = (root) => JSON.parse(textOf(root)).findings.map(({ symbol }) => symbol);

async function baselined(files = { "a.rb": patch("b", "a"), "lib/tax.rb": staticClass("Tax") }) {
  const root = project(files);
  await record(root);
  return root;
}

test("is sorted, a line for each finding, with no line numbers or totals", async () => {
  expect(textOf(await baselined()).replace(/"alias-chain", .*"/, "…")).toBe(`{
  "version": 1,
  "rules": […],
  "findings": [
    { "path": "a.rb", "rule": "monkey-patch", "symbol": "String#a" },
    { "path": "a.rb", "rule": "monkey-patch", "symbol": "String#b" },
    { "path": "lib/tax.rb", "rule": "static-class", "symbol": "Tax" }
  ]
}
`);
});

test("survives moved lines, from any folder, and hides nothing new", async () => {
  const root = await baselined();
  writeFiles(root, { "a.rb": `\n\n${patch("c", "a", "b")}`, "b.rb": patch("d") });
  const result = await lintIn(root);
  expect(result.findings.map(({ path, symbol }) => `${path} ${symbol}`)).toEqual(["a.rb String#c", "b.rb String#d"]);
  expect([result.summary.baselined, result.problems]).toEqual([3, []]);
  expect(found(await lintIn(join(root, "lib")))).toEqual([]);
  expect((await lintIn(root, { baseline: false })).findings).toHaveLength(5);
});

test("tells one useless mix-in of a host from another", async () => {
  const host = (mixin) =>
    `module A; def self.a = 1; end\nmodule B; def self.b = 1; end\nclass Host; include ${mixin}; end`;
  const root = await baselined({ "a.rb": host("A") });
  writeFiles(root, { "a.rb": host("B") });
  expect(found(await lintIn(root))).toEqual(["ineffective-mixin Host"]);
});

test("reports an entry as stale only where the run would have found it", async () => {
  const root = await baselined();
  rmSync(join(root, "lib/tax.rb"));
  expect(problemsIn(await lintIn(root))).toEqual(["stale-baseline lib/tax.rb"]);
  expect(problemsIn(await lintIn(root, { paths: ["a.rb"] }))).toEqual([]);
  expect(problemsIn(await lintIn(root, { only: ["monkey-patch"] }))).toEqual([]);
});

test("a prune removes what is gone, adds nothing, and keeps what it could not read", async () => {
  const root = await baselined();
  writeFiles(root, { "a.rb": patch("a", "c"), "lib/tax.rb": "\0\0\x01\x02\0" });
  expect(await prune(root)).toMatchObject({ total: 2, added: 0, removed: 1 });
  expect(symbolsOf(root)).toEqual(["String#a", "Tax"]);
  await expect(prune(project({}))).rejects.toThrow("there is no .mixlint-baseline.json to prune.");
});

test("recording some paths keeps the other entries", async () => {
  const root = await baselined();
  writeFiles(root, { "a.rb": "", "lib/tax.rb": staticClass("Vat") });
  await record(root, { paths: ["lib"] });
  expect(symbolsOf(root)).toEqual(["String#a", "String#b", "Vat"]);
});

test("two branches that each prune it merge cleanly", async () => {
  const root = await baselined({ "a.rb": patch("a"), "b.rb": patch("b"), "c.rb": patch("c"), "d.rb": patch("d") });
  git(root, "init");
  commitAll(root);
  for (const name of ["a", "c"]) {
    git(root, "switch", "--create", name, "main");
    rmSync(join(root, `${name}.rb`));
    await prune(root);
    commitAll(root);
  }
  git(root, "merge", "--no-edit", "a");
  expect(symbolsOf(root)).toEqual(["String#b", "String#d"]);
});

test("is read as Windows saves it", async () => {
  const root = await baselined();
  writeFiles(root, { [FILE]: iconv.encode(textOf(root).replaceAll("\n", "\r\n"), "utf-16le", { addBOM: true }) });
  expect(found(await lintIn(root))).toEqual([]);
});

test("is read with its last entry deleted by hand, and with a path's accents spelt otherwise", async () => {
  const root = await baselined({ "café.rb": patch("a", "b") });
  writeFiles(root, {
    [FILE]: textOf(root)
      .replace(/^.*String#b.*\n/m, "")
      .normalize("NFD"),
  });
  expect(found(await lintIn(root))).toEqual(["monkey-patch String#b"]);
});

test.each([
  ["<<<<<<< HEAD\n{}", "merge conflict markers"],
  ["{", "not valid JSON"],
  ["[]", "no format version"],
  ['{ "version": 1, "findings": [{ "path": "a.rb" }] }', "entry 1 needs"],
])("%j is refused, and can be recorded afresh", async (text, cause) => {
  const root = project({ "a.rb": patch("a"), [FILE]: text });
  await expect(lintIn(root)).rejects.toThrow(cause);
  await expect(record(root, { paths: ["a.rb"] })).rejects.toThrow(cause);
  await record(root);
  expect(symbolsOf(root)).toEqual(["String#a"]);
});

test("one from a newer mixlint is neither read nor overwritten", async () => {
  const root = project({ "a.rb": "", [FILE]: '{ "version": 2 }' });
  await expect(lintIn(root)).rejects.toThrow("Upgrade mixlint.");
  await expect(record(root)).rejects.toThrow("Upgrade mixlint.");
});

describe("a moved file", () => {
  async function moved() {
    const root = await baselined({ "old/a.rb": patch("a", "b"), "other.rb": "" });
    rmSync(join(root, "old/a.rb"));
    writeFiles(root, { "new/b.rb": patch("a", "b") });
    return root;
  }

  test.each([[[]], [["new/b.rb"]]])("keeps its entries, in a run on %j", async (paths) => {
    const result = await lintIn(await moved(), { paths });
    expect([found(result), result.problems, result.summary.baselined]).toEqual([[], [], 2]);
  });

  test("is written down by a prune, which still adds nothing", async () => {
    const root = await moved();
    writeFiles(root, { "new/b.rb": patch("a", "b", "c") });
    expect(await prune(root)).toMatchObject({ total: 2, added: 0, removed: 0, moved: 2 });
    expect(textOf(root)).not.toContain("old/a.rb");
  });

  describe.each([[[]], [["copy.rb"]]])("does not hide a copy, in a run on %j,", (paths) => {
    const everyBody = {
      ...builtinRules[0],
      id: "every-body",
      check({ declarations, report }) {
        const suggest = () => ({ summary: "", code: "" });
        for (const subject of declarations) {
          for (const { place } of subject.definitions) report({ subject, place, message: "Here.", suggest });
        }
      },
    };
    const options = { rules: [everyBody], only: [everyBody.id] };

    test.each(["old/a.rb", "new/a.rb"])("of what is now at %s", async (path) => {
      const root = project({ "old/a.rb": patch("a") });
      await record(root, options);
      rmSync(join(root, "old/a.rb"));
      writeFiles(root, { [path]: patch("a"), "copy.rb": patch("a") });
      expect((await lintIn(root, { ...options, paths })).findings).toMatchObject([{ path: "copy.rb" }]);
    });
  });
});

test("in a sparse checkout no fix is safe, and what is left out is neither stale nor moved", async () => {
  const root = await baselined({ "away/a.rb": patch("a") });
  git(root, "init");
  commitAll(root);
  git(root, "sparse-checkout", "set", "here");
  writeFiles(root, { "here/a.rb": patch("a"), "here/tax.rb": staticClass("Tax") });
  const result = await lintIn(root);
  expect([found(result), result.problems]).toEqual([["monkey-patch String#a", "static-class Tax"], []]);
  expect(result.findings[1].fix).toMatchObject({ safety: "unsafe", reason: expect.stringContaining("sparse") });
});

describe("a rule that the baseline predates", () => {
  const FILES = { "a.rb": patch("a"), "lib/tax.rb": staticClass("Tax") };
  const older = (files = {}) =>
    project({ ...FILES, [FILE]: '{ "version": 1, "rules": ["monkey-patch"], "findings": [] }', ...files });
  const pendingIn = async (root, options) =>
    (await lintIn(root, options)).findings.filter(({ pending }) => pending).map(({ rule }) => rule);

  test("is pending, until the config or --only names it", async () => {
    expect(await pendingIn(older())).toEqual(["static-class"]);
    expect(await pendingIn(older(), { only: ["static-class"] })).toEqual([]);
    expect(await pendingIn(older(), { baseline: false })).toEqual([]);
    expect(await pendingIn(older({ ".mixlint.yml": "rules: { static-class: on }" }))).toEqual([]);
  });

  test.each([
    [record, {}, []],
    [record, { only: ["static-class"] }, []],
    [record, { except: ["static-class"] }, ["static-class"]],
    [record, { paths: ["a.rb"] }, ["static-class"]],
    [prune, {}, ["static-class"]],
  ])("is seen only once it is recorded in the whole project: %#", async (write, options, pending) => {
    const root = older();
    await write(root, options);
    writeFiles(root, { "lib/tax.rb": staticClass("Vat") });
    expect(await pendingIn(root)).toEqual(pending);
  });

  test("is none of today's, after a first record of some rules", async () => {
    const root = project(FILES);
    await record(root, { only: ["monkey-patch"] });
    expect((await lintIn(root)).findings.map(({ pending }) => pending)).toEqual([undefined]);
  });

  test("is no plugin's, where the baseline does not say, even after a record without plugins", async () => {
    const plugin = { ".mixlint.yml": "plugins: [./rule.mjs]", "rule.mjs": managerPlugin() };
    const root = project({ ...plugin, "a.rb": "class JobManager; end", [FILE]: '{ "version": 1, "findings": [] }' });
    expect((await lintIn(root)).findings.map(({ pending }) => pending)).toEqual([undefined]);
    await record(root, { plugins: false });
    expect((await lintIn(root)).findings.map(({ pending }) => pending)).toEqual([undefined]);
  });

  test("does not cover a finding that fails the run", async () => {
    const files = { "a.rb": SLUGGER + SLUGGER_CALL, ".mixlint.yml": "rules: { covered: on }" };
    const root = project({ ...files, [FILE]: '{ "version": 1, "rules": [], "findings": [] }' });
    const isCovered = async (options) =>
      !found(await lintIn(root, { rules: [covered], ...options })).includes("covered Slugger");
    const covered = {
      ...builtinRules.find(({ id }) => id === "stateless-class"),
      id: "covered",
      coveredBy: "stateless-class",
    };
    expect([await isCovered(), await isCovered({ baseline: false })]).toEqual([false, true]);
  });
});
