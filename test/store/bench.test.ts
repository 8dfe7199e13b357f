import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatTable } from "../../scripts/bench/table.mjs";
import { inModule } from "../../scripts/bench/workspace.mjs";
import { scratch } from "../support/scratch.js";
import { readFiles, rubyClass } from "./project.js";

const MAIN = join(import.meta.dirname, "..", "..", "scripts", "bench", "main.mjs");
const bench = (...args) => spawnSync(process.execPath, [MAIN, ...args], { encoding: "utf8", env: { PATH: scratch() } });

test("runs the chosen rows on a copy, and names a peer that is missing", () => {
  const files = { "lib/a.rb": rubyClass("A"), "b c.rb": rubyClass("B") };
  const root = scratch(files);
  const { status, stdout } = bench(root, "--runs", "1", "--rows", "floor,warm,reek", "--copies");

  expect(status).toBe(0);
  expect(stdout).toMatch(/^2 Ruby files/);
  expect(stdout.match(/^\| (floor|mixlint).*? \| \d/gm)).toHaveLength(3);
  expect(stdout).toContain("| Reek | not installed |");
  expect(readFiles(root)).toEqual(files);
});

test("refuses an unknown row", () => {
  expect(bench(".", "--rows", "flor")).toMatchObject({ status: 2, stderr: expect.stringContaining('no row "flor"') });
});

test("gives medians, and ratios between them", () => {
  const row = (label, ...times) => ({ label, samples: times.map((seconds) => ({ seconds })) });
  const rows = { floor: row("floor", 9, 4, 3), cold: row("cold", 1, 3), rubocop: row("RuboCop", 30) };
  const table = formatTable(new Map(Object.entries(rows)));
  expect(table).toContain("| cold | 2.00 | 1.00 to 3.00 | 0.50 |");
  expect(table).toContain('"RuboCop" takes 15.0 times as long as "cold"');
});

test("a copy's module leaves magic comments first and data last", () => {
  expect(inModule("Copy1", "# encoding: binary\nA = 1\n__END__\ndata")).toBe(
    "# encoding: binary\nmodule Copy1\nA = 1\n\nend\n__END__\ndata",
  );
});
