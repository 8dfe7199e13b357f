// What mixin-collision says of a hidden method, and where it reports a collision that several hosts have.
import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

const DEAD = "  private def cell = 1\n";
const MODULES = `module Csv\n  def csv = cell\n${DEAD}end\nmodule Html\n  def html = cell\n  private def cell = 2\nend\n`;
const hostOf = (name, ...modules) => `class ${name}\n${modules.map((each) => `  include ${each}\n`).join("")}end\n`;
const ROW = hostOf("Row", "Csv", "Html");

test("the rename changes what runs and deleting the dead copy does not, as the summary says", async () => {
  const [{ suggestion }] = await findingsOf("mixin-collision", MODULES + ROW);
  expect(suggestion.summary).toContain(
    "This changes behaviour: Csv's calls to cell will run its own code, not Html's.",
  );
  expect(suggestion.summary).toContain("To keep the behaviour as it is, delete the dead Csv#cell instead.");

  const versions = [MODULES, `${MODULES}${suggestion.code}\n`, MODULES.replace(DEAD, "")];
  const runs = await runRubyBatch(versions.map((code) => ({ "main.rb": `${code}${ROW}print Row.new.csv` })));
  expect(runs.map(({ stdout }) => stdout)).toEqual(["2", "1", "2"]);
});

test.for([
  [hostOf("Sheet", "Csv"), false],
  ["def export(data) = data.extend(Csv).csv", false],
  ["module Both\n  include Csv\nend\nclass Sheet\n  include Both\n  include Html\nend", true],
])("a copy is called dead only if nothing else runs it: %j", async ([other, isDead]) => {
  const [{ suggestion }] = await findingsOf("mixin-collision", MODULES + ROW + other);
  expect(suggestion.summary.includes("delete the dead Csv#cell")).toBe(isDead);
});

test("one collision gets one finding, in the same file whichever files are named", async () => {
  const files = {
    ".mixlint.yml": "exclude: [lib/a_old.rb]",
    "lib/a_old.rb": hostOf("Old", "Csv", "Html"),
    "lib/formats.rb": MODULES,
    "lib/row.rb": ROW,
    "lib/table.rb": hostOf("Table", "Csv", "Html"),
    ...Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`lib/other${index}.rb`, ""])),
  };
  const whole = await findingsOf("mixin-collision", files);
  expect(whole.map(({ symbol }) => symbol)).toEqual(["Row"]);
  expect(whole[0].related.map(({ message }) => message)).toContain("they collide in Table too");
  expect(await findingsOf("mixin-collision", files, { paths: ["lib/row.rb"] })).toEqual(whole);
  expect(await findingsOf("mixin-collision", files, { paths: ["lib/table.rb"] })).toEqual([]);
});

test("hosts in which different modules win are reported apart", async () => {
  expect(await findingsOf("mixin-collision", MODULES + ROW + hostOf("Table", "Html", "Csv"))).toHaveLength(2);
});

test("an initialize that takes no arguments is given none", async () => {
  const modules = "module A\n  def initialize = @a = 1\nend\nmodule B\n  def initialize(b) = @b = b\nend\n";
  const flagged = modules + hostOf("Host", "A", "B");
  const [{ suggestion }] = await findingsOf("mixin-collision", flagged, { preset: "strict" });
  const [run] = await runRubyBatch([{ "main.rb": `${flagged}${suggestion.code}\np Host.new(2).instance_variables` }]);
  expect(run.stdout).toBe("[:@a, :@b]\n");
});
