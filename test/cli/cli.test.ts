// The built command, as users run it. `npm test` builds it first.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { managerPlugin, patch, SLUGGER, SLUGGER_CALL, staticClass } from "../support/samples.js";
import { git, scratch, writeFiles } from "../support/scratch.js";

const PACKAGE = join(import.meta.dirname, "..", "..");
const BIN = join(PACKAGE, "bin", "mixlint.js");
const { NO_COLOR, FORCE_COLOR, ...ENV } = process.env;

const project = (files = { "tax.rb": staticClass("Tax") }) => scratch({ Gemfile: "", ...files });
const read = (root, path) => readFileSync(join(root, path), "utf8");

function mixlint(cwd, args = [], { env, input } = {}) {
  const words = typeof args === "string" ? args.split(" ") : args;
  const options = { cwd, input, env: { ...ENV, ...env }, encoding: "utf8", maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...words], options);
  return { status, stdout, stderr };
}

describe("exit codes", () => {
  test.each([
    ["check", 1],
    ["--fail-level error", 0],
    ["--exit-zero", 0],
    ["--except static-class", 0],
    ["--only monkey-patch --only chained-new,static-class", 1],
  ])("mixlint %s gives %i", (args, status) => {
    expect(mixlint(project(), args)).toMatchObject({ status, stderr: "" });
  });

  test("an unreadable file gives 2 even with --exit-zero, and the rest is reported", () => {
    const run = mixlint(project({ "tax.rb": staticClass("Tax"), "b.rb": "\0\0\x01\x02\0" }), "--exit-zero");
    expect(run.status).toBe(2);
    expect(run.stdout).toContain("tax.rb:1:7: warning: Tax");
    expect(run.stderr).toMatch(/^b\.rb: error: .*binary/);
  });

  test("a half-parsed file leaves it alone", () => {
    const run = mixlint(project({ "a.rb": "class A\n  def b(\n" }));
    expect(run).toMatchObject({ status: 0, stderr: expect.stringContaining("[partial-parse]") });
  });

  test("named files that are not Ruby are passed over, with one line", () => {
    expect(mixlint(project({ "README.md": "" }), "README.md")).toEqual({
      status: 0,
      stdout: "0 files, no findings\n",
      stderr: "mixlint: nothing to lint: README.md is not a Ruby file.\n",
    });
  });
});

test.each([
  ["--fromat json", 'unknown flag --fromat. Did you mean "--format"?'],
  ["-f jsno", 'not "jsno". Did you mean "json"?'],
  ["--format", "--format needs a value."],
  ["--only statik-class", 'unknown rule "statik-class". Did you mean "static-class"?'],
  ["--jobs 0", '--jobs must be a whole number above 0, not "0".'],
  ["--unsafe-fixes", "--unsafe-fixes needs --fix or --diff."],
  ["--fix --stdin-filename a.rb", "work on saved files"],
  ["-o tax.rb", "would overwrite a Ruby file."],
  ["--config absent.yml", "cannot read absent.yml: no such file or folder."],
  ["--changed-since=--output=x", "not the name of a branch"],
  ["absent.rb", "cannot read absent.rb: no such file or folder."],
  ["\u001b[2Jabsent\n::error::x", "cannot read \\e[2Jabsent"],
  ["basline", '"basline" is neither a command nor a path. Did you mean "baseline"?'],
  ["why", '"mixlint why" needs <name>.'],
  ["why Tacs", "Did you mean Tax?"],
  ["lookup Tax", "name a method as"],
  ["rules static-class extra", 'unexpected argument "extra".'],
  ["graph --fix", "unknown flag --fix."],
])("mixlint %j gives one line and exit code 2", (args, message) => {
  const run = mixlint(project(), args);
  expect(run).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(run.stderr).toMatch(/^mixlint: error: .*\n$/);
});

test("--help and --version", () => {
  const { version } = JSON.parse(read(PACKAGE, "package.json"));
  expect(mixlint(PACKAGE, "--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(mixlint(PACKAGE, "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/mixlint why.*--no-baseline/s),
  });
});

describe("output", () => {
  test("-o writes the report, and text is still printed", () => {
    const root = project();
    expect(mixlint(root, "-f sarif -o out/report.sarif").stdout).toBe(mixlint(root).stdout);
    expect(JSON.parse(read(root, "out/report.sarif")).runs[0].results).toHaveLength(1);
  });

  test("a later --format wins, and danger-rubocop's json is RuboCop's", () => {
    const root = project();
    expect(mixlint(root, "-f json --format github").stdout).toMatch(/^::warning /);
    const { files } = JSON.parse(mixlint(root, "-f json --only-recognized-file-types --force-exclusion tax.rb").stdout);
    expect(files).toMatchObject([{ path: "tax.rb", offenses: [{ location: { line: 1 } }] }]);
  });

  test("colour is for terminals, and NO_COLOR wins", () => {
    const root = project();
    const isColoured = (env) => mixlint(root, [], { env }).stdout.includes("\u001b[");
    expect([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(isColoured)).toEqual([
      false,
      true,
      false,
    ]);
  });

  test("a long report arrives whole, and a reader may leave early", async () => {
    const root = project({ "a.rb": patch(...Array.from({ length: 400 }, (_, index) => `added${index}`)) });
    expect(JSON.parse(mixlint(root, "-f json").stdout).findings).toHaveLength(400);

    const child = spawn(process.execPath, [BIN, "-f", "json"], { cwd: root, env: ENV });
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    expect([stderr, status]).toEqual([[], 1]);
  });
});

test("paths may look like numbers, flags or globs", () => {
  const root = project({ "007/a.rb": patch("a"), "-b.rb": patch("b"), "[c] d.rb": patch("c"), "c d.rb": patch("d") });
  const { findings } = JSON.parse(mixlint(root, ["-f", "json", "007", "[c] d.rb", "--", "-b.rb"]).stdout);
  expect(findings.map(({ path }) => path)).toEqual(["-b.rb", "007/a.rb", "[c] d.rb"]);
});

test.each([["check"], ["check", "--no-cache"], []])("a hook may name -notes.md or help, after %j", (...entry) => {
  const root = project({ "tax.rb": staticClass("Tax"), "-notes.md": "", "-b.rb": patch("b"), help: "" });
  const run = mixlint(root, [...entry, "-notes.md", "-b.rb", "tax.rb", "help"]);
  expect(run).toMatchObject({ status: 1, stdout: expect.stringContaining("2 files, 2 findings"), stderr: "" });
  expect(mixlint(root, [...entry, "help"]).stdout).toBe("0 files, no findings\n");
});

test("--stdin-filename", () => {
  const run = mixlint(project(), "--stdin-filename tax.rb", { input: staticClass("Vat") });
  expect(run).toMatchObject({ status: 1, stdout: expect.stringContaining("tax.rb:1:7: warning: Vat") });
});

describe("fixes", () => {
  const files = { "slugger.rb": SLUGGER, "main.rb": SLUGGER_CALL };

  test("--fix lists the files that it edits beyond the named paths", () => {
    const root = project(files);
    expect(mixlint(root, "--fix slugger.rb")).toEqual({
      status: 0,
      stdout: "1 file, 1 fixed, no findings\n",
      stderr: "mixlint: also edited main.rb, which lies beyond the linted paths.\n",
    });
    expect(read(root, "main.rb")).toBe('puts Slugger.slug("A")\n');
  });

  test("--diff writes nothing, and git applies it", () => {
    const root = project(files);
    const { status, stdout } = mixlint(root, "--diff");
    expect([status, read(root, "main.rb")]).toEqual([1, SLUGGER_CALL]);
    git(root, "apply", join(scratch({ patch: stdout }), "patch"));
    expect(mixlint(root).status).toBe(0);
  });

  test("a fix that needs an excluded file is left, with a message", () => {
    const fix = 'fix: () => ({ edits: subject.uses.map((use) => ({ place: use.place, text: "Jobs" })) })';
    const root = project({
      "jobs.rb": "class JobManager; end",
      "main.rb": "p JobManager",
      "rule.mjs": managerPlugin({ suggest: `() => ({ summary: "", code: "" }), ${fix}` }),
      ".mixlint.yml": "exclude: [main.rb]\nplugins: [./rule.mjs]",
    });
    const run = mixlint(root, "--fix --unsafe-fixes");
    expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(/main\.rb.*excluded/) });
    expect(read(root, "main.rb")).toBe("p JobManager");
  });
});

test("--output overwrites neither the config nor, through a link, Ruby", () => {
  const root = project();
  symlinkSync("tax.rb", join(root, "report.json"));
  expect(mixlint(root, "-o report.json")).toMatchObject({ status: 2, stderr: expect.stringContaining("a Ruby file") });
  expect(mixlint(root, "-o .mixlint.yml")).toMatchObject({ status: 2, stderr: expect.stringContaining("the config") });
  expect(read(root, "tax.rb")).toBe(staticClass("Tax"));
});

test("what a plugin logs stays out of the report", () => {
  const rule = 'id: "noisy", summary: "s", docs: { why: "w", flagged: "", preferred: "" }';
  const plugin = `export default { ${rule}, check() { console.log("here"); } };`;
  const run = mixlint(project({ ".mixlint.yml": 'plugins: ["./noisy.mjs"]', "noisy.mjs": plugin }), "-f json");
  expect(JSON.parse(run.stdout).findings).toEqual([]);
  expect(run.stderr).toBe("here\n");
});

describe("the other commands", () => {
  test("flags may come before the command, and a flag's value is no command", () => {
    const root = project();
    const expected = mixlint(root, "graph -f dot");
    expect(expected.stdout).toContain("digraph");
    expect(mixlint(root, "--no-cache -f dot graph")).toEqual(expected);
    expect(mixlint(root, "-o graph").status).toBe(1);
    expect(read(root, "graph")).toContain("static-class");
  });

  test("baseline", () => {
    const root = project();
    const stderr = "mixlint: .mixlint-baseline.json lists 1 finding: 1 added, 0 removed.\n";
    expect(mixlint(root, "baseline")).toEqual({ status: 0, stdout: "", stderr });
    expect([mixlint(root).status, mixlint(root, "--no-baseline").status]).toEqual([0, 1]);
  });

  test("graph and lookup", () => {
    const root = project({ "a.rb": "module M; def x = 1; end", "b.rb": "class B; include M; end" });
    expect(JSON.parse(mixlint(root, "graph b.rb").stdout).declarations).toMatchObject([{ name: "B" }]);
    expect(mixlint(root, "graph -f dot --focus M").stdout).toMatch(/^digraph/);
    expect(mixlint(root, "lookup B#x")).toMatchObject({ status: 0, stdout: expect.stringContaining("a.rb:1") });
  });

  test("rules shows a plugin's too, unless --no-plugins", () => {
    const root = project({ "rule.ts": managerPlugin(), ".mixlint.yml": "plugins: [./rule.ts]" });
    expect(mixlint(root, "rules").stdout).toMatch(/^static-class .*^no-manager /ms);
    expect(mixlint(root, "rules no-manager").stdout).toContain("It says nothing.");
    expect(mixlint(root, "rules --no-plugins").stdout).not.toContain("no-manager");
  });

  test.each([
    ["Fee", /static-class +flagged: tax\.rb:4: Fee/],
    ["Fee", /dual-interface +off: not in the recommended preset/],
    ["Fee", /broken-module-function +does not apply/],
    ["Tax", /static-class +spared: .*subclass.* at vat\.rb:1/],
    ["Toll", /^Shop::Toll is a class from the project.*static-class +suppressed: .* by the comment at toll\.rb:2/s],
    ["Fake", /static-class +held back: Fake at spec\/fake\.rb:1 is in a test file/],
    ["String#a", /monkey-patch +baselined: String#a at patch\.rb:2 is in the baseline\n {2}\S/],
  ])("why %s says %s", (name, pattern) => {
    const root = project({
      "tax.rb": staticClass("Tax") + staticClass("Fee"),
      "vat.rb": "class Vat < Tax; end",
      "toll.rb": `module Shop\n# mixlint:disable static-class\n${staticClass("Toll")}end`,
      "spec/fake.rb": staticClass("Fake"),
      "patch.rb": patch("a", "b"),
      ".mixlint-baseline.json":
        '{"version":1,"findings":[{"path":"patch.rb","rule":"monkey-patch","symbol":"String#a"}]}',
    });
    expect(mixlint(root, ["why", name])).toMatchObject({ status: 0, stdout: expect.stringMatching(pattern) });
  });
});

test("the example plugin runs, and passes its own test", () => {
  const example = join(PACKAGE, "examples", "plugin");
  expect(mixlint(example, "--no-cache").stdout).toMatch(/^account\.rb:1:8: warning: Billing .*\[no-fat-concern\]/);
  const { status, stdout } = spawnSync(process.execPath, ["--test", "no-fat-concern.test.mjs"], { cwd: example });
  expect(status, String(stdout)).toBe(0);
});

describe("adoption", () => {
  test("init writes a config that loads, says what to do next, and never overwrites", () => {
    const root = project({ "tax.rb": staticClass("Tax"), "db/migrate/1_a.rb": patch("a"), "lefthook.yml": "" });
    const run = mixlint(join(root, "db"), "init");
    expect(run).toMatchObject({ status: 0, stderr: "" });
    expect(run.stdout).toMatch(/^Wrote \.\.\/\.mixlint\.yml.*1 finding in.*mixlint baseline.*lefthook\.yml.*In CI/s);
    expect(read(root, ".mixlint.yml")).toContain("\nexclude: [db/migrate]\n");

    writeFiles(root, { ".mixlint.yml": "# ours\n" });
    expect(mixlint(root, "init")).toMatchObject({ status: 2, stderr: expect.stringContaining("already exists") });
    expect(read(root, ".mixlint.yml")).toBe("# ours\n");
  });

  test("a pending finding does not fail the run, and a stale entry does with --fail-on-stale", () => {
    const findings = [{ path: "gone.rb", rule: "monkey-patch", symbol: "String#a" }];
    const baseline = JSON.stringify({ version: 1, rules: ["monkey-patch"], findings });
    const root = project({ "tax.rb": staticClass("Tax"), ".mixlint-baseline.json": baseline });
    expect(mixlint(root)).toMatchObject({ status: 0, stderr: expect.stringContaining("predates static-class") });
    expect(mixlint(root, "--fail-on-stale --statistics")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^1 {2}static-class {2}1 fixable, 1 pending\n.*1 stale in the baseline\n$/),
    });
  });

  test("--fix works in two projects at once, and in neither if a config is wrong", () => {
    const files = { "a/.mixlint.yml": "", "a/tax.rb": staticClass("Tax"), "b/tax.rb": staticClass("Tax") };
    const root = scratch({ ...files, "b/.mixlint.yml": "preset: wrong" });
    expect([mixlint(root, "--fix a/tax.rb b/tax.rb").status, read(root, "a/tax.rb")]).toEqual([2, staticClass("Tax")]);
    writeFiles(root, { "b/.mixlint.yml": "" });
    expect(mixlint(root, "--diff").stdout).toMatch(/a\/a\/tax\.rb.*a\/b\/tax\.rb/s);
    expect(mixlint(root, "--fix a/tax.rb b/tax.rb")).toEqual({
      status: 0,
      stdout: "2 files, 2 fixed, no findings\n",
      stderr: "",
    });
  });
});
