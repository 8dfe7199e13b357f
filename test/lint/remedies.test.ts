import { expect, test } from "vitest";
import { defineRule, formatReport } from "../../src/index.js";
import { explain } from "../../src/session/explain.js";
import { runFixes } from "../../src/session/fix-run.js";
import { withSession } from "../../src/session/session.js";
import { found, lintIn, project } from "./linting.js";

const FILES = { "a.rb": "class A\nend\n", "b.rb": "\nclass B\nend\n" };
const GEM_FILE = { path: "lib/rack.rb", gem: "rack", kind: "ruby", text: "\n\ndef call; end\n" };
const IN_GEM = { file: GEM_FILE, start: 6, end: 10 };

function ruleSaying(more, fields = {}) {
  return defineRule({
    id: "sample",
    summary: "A sample.",
    docs: { why: "", flagged: "", preferred: "" },
    ...fields,
    check({ graph, report }) {
      const [a, b] = ["A", "B"].map((name) => graph.find(name).definitions[0].place);
      const suggest = () => ({ summary: "Rename it.", code: "C", caveat: "Callers stay." });
      report({ subject: graph.find("A"), place: a, message: "A is short.", suggest, ...more(a, b) });
    },
  });
}
const optionsFor = (...rules) => ({ rules, only: rules.map(({ id }) => id), cache: false, jobs: 1 });
const risky = ruleSaying((a, b) => ({
  fix: () => ({ edits: [{ place: a, text: "C" }], risks: [{ message: "stubbed", place: b }, { message: "public" }] }),
}));

test("a fix with risks is unsafe, and gives them all, the gravest first", async () => {
  const result = await lintIn(project(FILES), optionsFor(risky));
  expect(result.findings[0].fix).toMatchObject({
    safety: "unsafe",
    reason: "stubbed (b.rb:2)",
    reasons: [{ message: "stubbed", location: { path: "b.rb" } }, { message: "public" }],
  });
  expect(await formatReport("text", result)).toContain("stubbed (b.rb:2)\n  also: public\n");
});

test("--fix leaves a fix with risks alone", async () => {
  const { changes } = await withSession({ cwd: project(FILES), ...optionsFor(risky) }, (session) =>
    runFixes(session, { includesUnsafe: false, isDryRun: true }),
  );
  expect(changes).toEqual([]);
});

test("why there is no fix is in the text, the JSON and `why`", async () => {
  const options = optionsFor(ruleSaying((_, b) => ({ whyNoFix: () => ({ message: "B needs it", place: b }) })));
  const cwd = project(FILES);
  const result = await lintIn(cwd, options);
  expect(result.findings[0]).toMatchObject({ fix: null, whyNoFix: { message: "B needs it" } });
  expect(await formatReport("text", result)).toContain("  no fix: B needs it (b.rb:2)\n");
  const { rules } = await explain("A", { cwd, ...options });
  expect(rules.at(-1).verdicts[0].notes).toContainEqual({ label: "no fix", text: "B needs it (b.rb:2)" });
});

test("the run says why it withholds a fix", async () => {
  const rule = ruleSaying((_, b) => ({ fix: () => ({ edits: [{ place: b, text: "C" }] }) }));
  const { findings } = await lintIn(project({ ...FILES, ".mixlint.yml": "exclude: [b.rb]" }), optionsFor(rule));
  expect(findings[0].fix).toBeNull();
  expect(findings[0].whyNoFix).toMatchObject({ message: /it is excluded/, location: { path: "b.rb" } });
});

test.each(["text", "json", "sarif", "github", "gitlab", "rdjson"])(
  "%s shows the caveat, and a place in a gem as no path of the project",
  async (format) => {
    const rule = ruleSaying(() => ({ related: [{ message: "the original", place: IN_GEM }] }));
    const result = await lintIn(project(FILES), optionsFor(rule));
    expect(result.findings[0].related[0]).toMatchObject({ path: "a.rb", inGem: { gem: "rack", path: "lib/rack.rb" } });
    const report = await formatReport(format, result);
    expect(report).toContain("lib/rack.rb:3 in the gem rack: the original");
    expect(report).toContain("Callers stay.");
  },
);

test("any of several rules covers a finding, by its symbol or by naming its place", async () => {
  const covered = ruleSaying(() => ({}), { coveredBy: ["first", "second"] });
  const run = async (more) =>
    found(await lintIn(project(FILES), optionsFor(covered, ruleSaying(more, { id: "second" }))));
  expect(await run(() => ({}))).toEqual(["second A"]);
  expect(await run((_, b) => ({ symbol: "B", place: b }))).toEqual(["sample A", "second B"]);
  expect(await run((a, b) => ({ symbol: "B", place: b, covers: [a] }))).toEqual(["second B"]);
});

test("a rule that follows the lockfile reports in every file when only that is named", async () => {
  const root = project({ ...FILES, "Gemfile.lock": "" });
  const run = async (fields) =>
    found(await lintIn(root, { ...optionsFor(ruleSaying(() => ({}), fields)), paths: ["Gemfile.lock"] }));
  expect([await run({ followsLockfile: true }), await run({})]).toEqual([["sample A"], []]);
});
