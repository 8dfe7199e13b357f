import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { recordBaseline } from "../../src/session/record-baseline.js";
import { patch, staticClass } from "../support/samples.js";
import { commitAll, git, writeFiles } from "../support/scratch.js";
import { found, lintIn, problemsIn, project } from "./linting.js";

const FILE = ".mixlint-baseline.json";
const record = (cwd, options = {}) => recordBaseline({ cwd, cache: false, jobs: 1, ...options }, false);
const prune = (cwd, options = {}) => recordBaseline({ cwd, cache: false, jobs: 1, ...options }, true);
const textOf = (root) => readFileSync(join(root, FILE), "utf8");
const symbolsOf = (root) => JSON.parse(textOf(root)).findings.map(({ symbol }) => symbol);

async function baselined(files = { "a.rb": patch("b", "a"), "lib/tax.rb": staticClass("Tax") }) {
  const root = project(files);
  await record(root);
  return root;
}

test("is sorted, a line for each finding, with no line numbers or totals", async () => {
  expect(textOf(await baselined())).toBe(`{
  "version": 1,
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
