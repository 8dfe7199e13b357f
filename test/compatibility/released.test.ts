// A config, baseline, comments, plugins and a script that were written for 0.1.0. That release printed expected.txt.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

const HERE = import.meta.dirname;

function node(cwd, ...args) {
  const env = { ...process.env, FORCE_COLOR: "0" };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: "utf8" });
  return { status, stdout, stderr };
}

test("a team's script prints what it did under the first release", () => {
  const stdout = readFileSync(join(HERE, "expected.txt"), "utf8");
  expect(node(join(HERE, "project"), "script.mjs")).toEqual({ status: 0, stdout, stderr: "" });
});

test("its TypeScript plugin and all the released names pass the compiler", () => {
  const compiler = join(HERE, "..", "..", "node_modules", "typescript", "bin", "tsc");
  expect(node(HERE, compiler)).toEqual({ status: 0, stdout: "", stderr: "" });
});
