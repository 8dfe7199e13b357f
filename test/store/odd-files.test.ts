import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { scratch } from "../support/scratch.js";

const GOOD = { "good.rb": "class Tax\n  def self.rate = 1\nend\n" };
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join("");
const nest = (open, close, count) => `${open.repeat(count)}1${close.repeat(count)}\n`;

/** Lints beside a sound file, whose finding must survive. Gives each problem as `path kind`. */
async function problemsBeside(files, prepare = () => {}) {
  const root = scratch({ ...GOOD, ...files });
  prepare(root);
  const { findings, problems } = await lint({ cwd: root, root, cache: false, preset: "strict" });
  expect(findings.filter(({ path }) => path === "good.rb").map(({ rule }) => rule)).toEqual(["static-class"]);
  return problems.map(({ path, kind }) => `${path} ${kind}`);
}

test.each([
  [
    "binary data",
    Buffer.from(
      times(4000, (n) => String.fromCharCode((n * n) % 251)),
      "latin1",
    ),
    "unreadable",
  ],
  [
    "conflict markers",
    "class A\n<<<<<<< HEAD\n  def a = 1\n=======\n  def a = 2\n>>>>>>> main\nend\n",
    "partial-parse",
  ],
  ["50,000 nested arrays", nest("[", "]", 50_000), "limit"],
  ["5,000 nested modules", nest("module A\n", "\nend", 5000), "limit"],
  ["a chain of 20,000 calls", `a${".b".repeat(20_000)}\n`, "limit"],
  ["20,000 unclosed brackets", "(".repeat(20_000), "partial-parse"],
  ["a heredoc delimiter of 256 characters", `a = <<${"X".repeat(256)}\nb\n${"X".repeat(256)}\n`, "partial-parse"],
  ["an unclosed heredoc delimiter", `a = <<~"SQL\n${"select 1\n".repeat(200)}`, "partial-parse"],
  ["9 MB of code", "a = 1\n".repeat(1_500_000), "limit"],
])("a file of %s is named, and the rest is reported", async (_, content, kind) => {
  expect(await problemsBeside({ "a.rb": content })).toEqual([`a.rb ${kind}`]);
});

test.each([
  ["nothing", ""],
  ["only a BOM", "\ufeff"],
  ["nesting just within the limit", nest("[", "]", 990)],
  ["400 nested modules", nest("module A\n", "\nend", 400)],
  ["300 nested blocks", nest("a do\n", "\nend", 300)],
  ["a line of a million characters", `a = "${"x".repeat(1_000_000)}"`],
  ["a class that is its own parent", "class A < A\n  def a = 1\nend\n"],
  ["parents in a circle", "class A < B; end\nclass B < C; end\nclass C < A\n  def a = super\nend\nA.new.a\n"],
  ["mix-ins in a circle", "module A; include B; end\nmodule B; prepend A; extend B; end\nclass C; include A; end\n"],
  ["constants in a circle", "A = B\nB = A\nC = C::D\nclass E < A; include C; end\nclass A::F; end\n"],
  ["aliases in a circle", "class A\n  alias a b\n  alias b a\n  def a = b\nend\n"],
  [
    "hooks in a circle",
    times(2, (n) => `module M${n}\n  def self.included(base) = base.include(M${1 - n})\nend\n`) +
      "class C; include M0; end\n",
  ],
  ["a line of 3,000 parents", times(3000, (n) => `class C${n} < C${n + 1}; end\n`)],
  ["a line of 3,000 constant aliases", `${times(3000, (n) => `C${n} = C${n + 1}\n`)}class D < C0; end\n`],
  ["a line of 300 mix-ins", times(300, (n) => `module M${n}; include M${n + 1}; def m${n} = 1; end\n`)],
  [
    "40 diamonds of mix-ins",
    times(
      40,
      (n) => `module A${n}; include A${n + 1}, B${n + 1}; end\nmodule B${n}; include A${n + 1}, B${n + 1}; end\n`,
    ),
  ],
  [
    "names that JavaScript objects have",
    "class A\n  def constructor = __proto__\n  toString :valueOf\nend\nA.hasOwnProperty\n",
  ],
])("a file with %s is no problem", async (_, content) => {
  expect(await problemsBeside({ "a.rb": content })).toEqual([]);
});

test("many files that spoil the parser do not wear it out", async () => {
  const files = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`a${n}.rb`, `<<${"X".repeat(256 + n)}\n`]));
  const problems = await problemsBeside(files);
  expect(problems.filter((problem) => !problem.endsWith("partial-parse"))).toEqual([]);
});

test("symlink loops do not stop the walk", async () => {
  const problems = await problemsBeside({ "lib/a.rb": "" }, (root) => {
    fs.symlinkSync("..", join(root, "lib/up"));
    fs.symlinkSync("self", join(root, "lib/self"));
  });
  expect(problems).toEqual([]);
});
