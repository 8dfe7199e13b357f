// Small programs that are hard to turn into modules. In the text files `===` opens a program, and `---` a file of it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lint } from "../../../src/index.js";
import { withScratchProject } from "../../../src/testing/scratch-project.js";
import { findingsOf, fixedFiles } from "../../rules/findings.js";
import { runRubyBatch } from "../../support/ruby.js";

function sectionsOf(text, mark) {
  const sections = text.split(new RegExp(`^${mark} `, "m")).slice(1);
  return sections.map((section) => [section.split("\n", 1)[0], section.slice(section.indexOf("\n") + 1)]);
}

const programsIn = (name) => sectionsOf(readFileSync(join(import.meta.dirname, name), "utf8"), "===");

test.for(programsIn("grades.txt"))("%s", async ([title, text]) => {
  const files = text.startsWith("--- ")
    ? { ...Object.fromEntries(sectionsOf(text, "---")), "main.rb": "Calc.new.add(1)" }
    : { "main.rb": text };
  const { findings } = await withScratchProject(files, (root) =>
    lint({ cwd: root, root, only: ["static-class", "stateless-class"], cache: false, jobs: 1 }),
  );
  const [{ fix, whyNoFix }] = findings;
  const expected = title.split(" => ")[1];
  if (expected === "none") expect([fix, Boolean(whyNoFix)]).toEqual([null, true]);
  else if (expected === "safe") expect(fix.safety).toBe("safe");
  else expect(fix.reasons.map(({ message }) => message).join("\n")).toContain(expected);
});

test("instance variables become locals, and each program prints what it did", async () => {
  const programs = programsIn("conversions.txt").map(([, text], index) => text.replace(/\bA\b/g, `Job${index}`));
  const config = JSON.stringify({ rules: { "chained-new": { allowMethodObjects: false, allowFamilies: false } } });
  const files = Object.fromEntries(programs.map((text, index) => [`job${index}.rb`, text]));
  const fixed = await fixedFiles("chained-new", { ...files, ".mixlint.yml": config });
  const results = programs.map((_, index) => String(fixed[`job${index}.rb`]));

  const runs = await runRubyBatch([...programs, ...results].map((text) => ({ "main.rb": text })));
  for (const [index, result] of results.entries()) {
    const [before, after] = [runs[index], runs[index + programs.length]];
    expect.soft(result).toContain(`module Job${index}`);
    expect.soft({ stdout: after.stdout, error: after.error }, result).toEqual({ stdout: before.stdout });
  }
});

test.for([
  ["a local that copies a variable", "(doc) = @doc = doc", "doc = @doc\ndoc + doc", "def run(doc)\ndoc + doc\nend"],
  ["a variable that is only returned", "(size) = @big = size * 2", "@big", "def run(size)\n  size * 2\nend"],
  ["a default", "(size) = @size = size || 5", "[@size]", "def run(size)\nsize ||= 5\n\n[size]\nend"],
  ["a memo that runs once", "(a) = @a = a", "@run ||= begin\np @a\n@a\nend", "def run(a)\np a\na\nend"],
])("%s needs no temporary", async ([, initializer, body, expected]) => {
  const code = `class Job\ndef initialize${initializer}\ndef run\n${body}\nend\nend\nJob.new(1).run`;
  const [{ suggestion }] = await findingsOf("chained-new", code);
  expect(suggestion.code).toContain(expected);
});

test("the gravest risk comes first, and the others follow", async () => {
  const [{ fix }] = await findingsOf("stateless-class", {
    "main.rb": "class Tool\ndef run = 1\nend\nTool.new.run\nenrol(Tool.name)",
    "test/tool_test.rb": "Tool.stub(:new, 1) { }",
  });
  expect(fix.reasons.map(({ message }) => message)).toEqual(["a test stubs new", "its name is handed on"]);
});

const BASE = "class Base\nLIMIT = 3\ndef self.before(*) = nil\ndef log(text) = text\nend";

test("under strict, a child's suggestion loads without its parent, and says what it leaves out", async () => {
  const child = "class Job < Base\nMAX = LIMIT\nOWN = 1\nbefore :run\nprivate :log\nalias say log\ndef run = OWN\nend";
  const findings = await findingsOf("stateless-class", `${BASE}\n${child}\nJob.new.run`, { preset: "strict" });
  const { code, caveat } = findings.find(({ symbol }) => symbol === "Job").suggestion;
  expect(caveat).toContain("it inherits from Base, and the module leaves out MAX, before");
  expect(await runRubyBatch([{ "main.rb": code.replace(/.*$/, "p $&") }])).toEqual([{ stdout: "1\n", stderr: "" }]);
});

test("a method that needs its parent is not moved out of a class that stays", async () => {
  const child = "class Job < Base\ndef initialize(text) = @text = text\ndef run = log(@text)\nend\nJob.new(1).run";
  const [{ suggestion }] = await findingsOf("chained-new", `${BASE}\n${child}`, { preset: "strict" });
  expect(suggestion.code).toContain("Job.new(...).run");
});

test("a module that is to serve as a mix-in keeps its constants where they work", async () => {
  const code = "module Tax\nRATE = 2\ndef self.add(cents) = cents * RATE\nLEAST = add(1)\nend";
  const [{ suggestion }] = await findingsOf("dual-interface", code);
  const [run] = await runRubyBatch([{ "main.rb": `cents = 3\n${suggestion.code}\np Tax::LEAST` }]);
  expect(run.stdout).toBe("2\n");
});
