import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { staticClass } from "../support/samples.js";
import { scratch } from "../support/scratch.js";

const PACKAGE = join(import.meta.dirname, "..", "..");

test.each([
  ["missing", (path) => fs.rmSync(path)],
  ["damaged", (path) => fs.writeFileSync(path, fs.readFileSync(path).fill(0, 5000, 9000))],
])("the command runs when its bytecode is %s", (_, spoil) => {
  const copy = scratch({ "project/a.rb": staticClass("Tax") });
  for (const path of ["bin", "data", "dist", "package.json", "node_modules/web-tree-sitter"]) {
    fs.cpSync(join(PACKAGE, path), join(copy, path), { recursive: true });
  }
  const bytecode = fs.readdirSync(join(copy, "dist")).find((name) => name.endsWith(".bin"));
  spoil(join(copy, "dist", bytecode));
  const run = spawnSync(process.execPath, ["bin/mixlint.js", "--root", "project", "project"], {
    cwd: copy,
    encoding: "utf8",
  });
  expect(run).toMatchObject({ status: 1, stdout: expect.stringContaining("[static-class]") });
});
