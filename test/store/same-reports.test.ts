import { execFile, execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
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

const COMMAND = [BIN, "--root", ".", "--format", "json", "--exit-zero"];
const reportIn = (root, ...flags) => execFileSync(process.execPath, [...COMMAND, ...flags], { cwd: root }).toString();
const cacheOf = (root) => join(root, ".mixlint-cache");
const filesIn = (folder) => (fs.existsSync(folder) ? fs.readdirSync(folder).map((name) => join(folder, name)) : []);
const project = () => scratch(Object.fromEntries(FIXTURE_SOURCES.filter(([path]) => /^example\b/.test(path))));

test.each(["writevSync", "renameSync"])("a run that is killed in %s changes no later report", (step) => {
  const root = project();
  const expected = reportIn(root, "--no-cache");
  const killer = `import fs from "node:fs"; fs.${step} = () => process.kill(process.pid, "SIGKILL");`;
  const args = ["--import", `data:text/javascript,${encodeURIComponent(killer)}`, ...COMMAND];

  expect(spawnSync(process.execPath, args, { cwd: root }).status).not.toBe(0);
  expect(filesIn(cacheOf(root)).filter((path) => path.endsWith(".tmp"))).toHaveLength(1);
  expect(reportIn(root)).toBe(expected);
});

test("runs at once give one report, and so does the next", async () => {
  const root = project();
  const expected = reportIn(root, "--no-cache");
  const runs = await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, COMMAND, { cwd: root })));
  expect([...runs.map(({ stdout }) => stdout), reportIn(root)]).toEqual(Array(4).fill(expected));
});

test("damage anywhere in the cache changes no report, and nor does a cache that cannot be written", async () => {
  const root = project();
  const report = async (cache) => formatReport("json", await lint({ cwd: root, root, cache }));
  const expected = await report(false);
  for (const { at, isCut } of fc.sample(fc.noBias(fc.record({ at: fc.nat(999), isCut: fc.boolean() })), {
    seed: 2,
    numRuns: 16,
  })) {
    await report(true);
    for (const path of filesIn(cacheOf(root))) {
      const bytes = fs.readFileSync(path);
      const offset = Math.floor((bytes.length * at) / 1000);
      bytes[offset] ^= 1;
      fs.writeFileSync(path, isCut ? bytes.subarray(0, offset) : bytes);
    }
    expect(await report(true)).toBe(expected);
    fs.rmSync(cacheOf(root), { recursive: true });
  }

  await report(true);
  writeFiles(root, { "late.rb": "class Late\n  def self.run = 1\nend\n" });
  const refusal = () => {
    throw Object.assign(new Error("read-only file system"), { code: "EROFS" });
  };
  const spies = ["mkdirSync", "writevSync", "renameSync", "unlinkSync"].map((name) =>
    vi.spyOn(fs, name).mockImplementation(refusal),
  );
  const readOnly = await report(true).finally(() => spies.map((spy) => spy.mockRestore()));
  expect(readOnly).toBe(await report(false));
  expect(readOnly).not.toBe(expected);
});
