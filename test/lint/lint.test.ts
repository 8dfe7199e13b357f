import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { loadGraph } from "../../src/index.js";
import { patch, SLUGGER, SLUGGER_CALL, staticClass } from "../support/samples.js";
import { scratch, scratchRepository, writeFiles } from "../support/scratch.js";
import { found, lintFiles, lintIn, problemsIn, project } from "./linting.js";

const BINARY = Buffer.from("\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03", "latin1");

describe("which rules run", () => {
  const files = { "a.rb": staticClass("Tax") + patch("shout"), "b.rb": "module Fees\n  def self.flat = 1\nend\n" };
  const withConfig = (config, options) => lintFiles({ ...files, ".mixlint.yml": config }, options);

  test("the flags win over the config, and the config over the preset", async () => {
    expect(found(await withConfig("rules: { static-class: off }"))).toEqual(["monkey-patch String#shout"]);
    const only = ["static-class", "dual-interface"];
    expect(found(await withConfig("rules: { static-class: off }", { only }))).toEqual([
      "static-class Tax",
      "dual-interface Fees",
    ]);
    const strict = await withConfig("preset: strict\nrules: { monkey-patch: off }", { except: ["static-class"] });
    expect(found(strict)).toEqual(["dual-interface Fees"]);
  });

  test("a severity turns a rule on", async () => {
    const { findings } = await withConfig("rules: { dual-interface: error }");
    expect(findings.map(({ severity }) => severity)).toEqual(["warning", "warning", "error"]);
  });

  test("an unknown rule gets the nearest spelling", async () => {
    await expect(lintFiles(files, { except: ["monkeypatch"] })).rejects.toThrow('Did you mean "monkey-patch"?');
  });
});

describe("what keeps a finding out", () => {
  const slugger = { "slugger.rb": SLUGGER, "main.rb": SLUGGER_CALL };

  test("a covering rule, even where it is silenced, unless it is off", async () => {
    expect(found(await lintFiles(slugger))).toEqual(["stateless-class Slugger"]);
    expect(found(await lintFiles(slugger, { except: ["stateless-class"] }))).toEqual(["chained-new Slugger"]);
    const allowed = { ...slugger, ".mixlint.yml": "rules: { stateless-class: { allow: [Slugger] } }" };
    expect(found(await lintFiles(allowed))).toEqual([]);
  });

  test.each([
    ["String#a?", ["String#a", "String#ab"]],
    ["String#a", ["String#a?", "String#ab"]],
    ["*#a*", []],
    ["::String", []],
  ])("allow: %s", async (entry, left) => {
    const config = `rules: { monkey-patch: { allow: ["${entry}"] } }`;
    const { findings } = await lintFiles({ "a.rb": patch("a", "a?", "ab"), ".mixlint.yml": config });
    expect(findings.map(({ symbol }) => symbol)).toEqual(left);
  });

  test("a test file, which the summary counts", async () => {
    const files = { "core/spec/support/tax.rb": staticClass("Tax") };
    expect((await lintFiles(files)).summary).toMatchObject({ findings: 0, heldBack: 1 });
    expect(found(await lintFiles(files, { preset: "strict" }))).toEqual(["static-class Tax"]);
  });

  test("a comment, and one that hides nothing is reported", async () => {
    const code = `# mixlint:disable static-class -- API\n${staticClass("Tax")}# mixlint:enable static-class\n`;
    const files = {
      "a.rb": `${code}${staticClass("Fee")}x = "# mixlint:disable all" # mixlint:disable monkey-patch\n`,
    };
    const result = await lintFiles(files);
    expect([found(result), result.summary.suppressed]).toEqual([["static-class Fee"], 1]);
    expect(problemsIn(result)).toEqual(["unused-suppression a.rb 9"]);
    expect(problemsIn(await lintFiles(files, { only: ["static-class"] }))).toEqual([]);
  });

  test("exclude, whose files still feed the graph, and ignore, whose files do not", async () => {
    const files = { "tax.rb": staticClass("Tax"), "gen/a.rb": `${patch("shout")}class Vat < Tax; end\n` };
    expect(found(await lintFiles({ ...files, ".mixlint.yml": "exclude: [gen]" }))).toEqual([]);
    expect(found(await lintFiles({ ...files, ".mixlint.yml": "ignore: [gen]" }))).toEqual(["static-class Tax"]);
  });

  test("but not a class's name in our config or RuboCop's", async () => {
    const files = { "tax.rb": staticClass("Tax"), "ci.yml": "ownedNamespaces: [Tax]", ".rubocop.yml": "Names: [Tax]" };
    expect(found(await lintFiles(files, { config: "ci.yml" }))).toEqual(["static-class Tax"]);
  });
});

describe("named paths only narrow the report", () => {
  const files = {
    "lib/tax.rb": staticClass("Tax") + staticClass("Fee"),
    "app/vat.rb": `class Vat < Tax; end\n${patch("a")}`,
  };

  test("paths are from the working directory, and fingerprints are not", async () => {
    const root = project(files);
    const [whole, inLib] = [await lintIn(root), await lintIn(join(root, "lib"))];
    expect(inLib.findings).toMatchObject([
      { symbol: "Fee", path: "tax.rb", fingerprint: whole.findings[1].fingerprint },
    ]);
    expect((await lintIn(join(root, "app"), { paths: ["../lib/tax.rb"] })).paths).toEqual(["../lib/tax.rb"]);
  });

  test("changedSince", async () => {
    const root = scratchRepository({ Gemfile: "", ...files });
    expect((await lintIn(root, { changedSince: "main" })).summary).toMatchObject({ files: 0, findings: 0 });
    writeFiles(root, { "lib/new.rb": patch("b") });
    expect(found(await lintIn(root, { changedSince: "main" }))).toEqual(["monkey-patch String#b"]);
  });

  test("unsaved text stands in for its file, which need not exist", async () => {
    const edited = { filename: "lib/tax.rb", content: staticClass("Tax") + staticClass("Toll") };
    expect(found(await lintFiles(files, { stdin: edited }))).toEqual(["static-class Toll"]);
    const fresh = await lintFiles(files, { stdin: { filename: "lib/new/a.rb", content: patch("b") } });
    expect(fresh.findings).toMatchObject([{ path: "lib/new/a.rb" }]);
  });
});

test("a fingerprint survives moved lines, and differs between twins", async () => {
  const prints = async (code) => (await lintFiles({ "a.rb": code })).findings.map(({ fingerprint }) => fingerprint);
  const twins = await prints(patch("a") + patch("b"));
  expect(new Set(twins).size).toBe(2);
  expect(await prints(`\n\n${patch("b", "a")}`)).toEqual(twins.toReversed());
});

test.each([
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["UTF-16", (text) => iconv.encode(text, "utf-16be", { addBOM: true })],
  ["Shift_JIS", (text) => iconv.encode(text.replace("note", "encoding: Shift_JIS"), "shift_jis")],
  ["a stray byte in a comment", (text) => Buffer.concat([Buffer.of(0x23, 0xe9), Buffer.from(text)])],
  ["no final line end, and __END__", (text) => `${text}__END__\nclass String; def x = 1; end`],
])("a file with %s gives the clean file's finding", async (_, save) => {
  const result = await lintFiles({ "a.rb": save(`# note\n\t"表"; ${staticClass("Tax")}`) });
  expect(result.findings).toMatchObject([
    { symbol: "Tax", start: { line: 2, column: 13 }, end: { line: 2, column: 16 } },
  ]);
  expect(result.problems).toEqual([]);
});

describe("a file that cannot be read", () => {
  test("is named, and the rest is reported with its fixes marked unsafe", async () => {
    const root = project({ "a.rb": staticClass("Tax"), "b.rb": BINARY });
    const result = await lintIn(root);
    expect(problemsIn(result)).toEqual(["unreadable b.rb"]);
    expect(result.findings[0].fix).toMatchObject({ safety: "unsafe", reason: expect.stringContaining("b.rb") });
    expect(problemsIn(await lintIn(root, { paths: ["a.rb"] }))).toEqual([]);
  });

  test("past a limit names the limit, and never for a template or YAML", async () => {
    const long = `# ${"x".repeat(200)}\n`;
    const files = { "a.rb": long, "b.yml": long, "c.erb": BINARY, ".mixlint.yml": "limits: { fileSize: 100 }" };
    expect((await lintFiles(files)).problems).toMatchObject([
      { path: "a.rb", kind: "limit", message: expect.stringContaining("limits.fileSize") },
    ]);
  });

  test("in full is a notice", async () => {
    const result = await lintFiles({ "a.rb": "x = 1\n<<<<<<< HEAD\nclass A\n=======\nclass B\n>>>>>>> topic\nend\n" });
    expect(result.problems).toMatchObject([
      { kind: "partial-parse", line: 2, message: expect.stringContaining("conflict") },
    ]);
  });
});

describe("a fix's grade", () => {
  const safety = async (files, options) => (await lintFiles(files, options)).findings.map(({ fix }) => fix?.safety);
  const gem = { "core/core.gemspec": "", "core/lib/tax.rb": staticClass("Tax"), "tools/fee.rb": staticClass("Fee") };

  test("follows publicApi", async () => {
    expect(await safety(gem)).toEqual(["unsafe", "safe"]);
    expect(await safety({ ...gem, ".mixlint.yml": "publicApi: false" })).toEqual(["safe", "safe"]);
    expect(await safety({ ...gem, ".mixlint.yml": "publicApi: true" })).toEqual(["unsafe", "unsafe"]);
  });

  test("is unsafe where Ruby lies unread beside a lone file", async () => {
    const cwd = scratch({ "tax.rb": staticClass("Tax"), "vat.rb": "class Vat < Tax; end" });
    const { findings } = await lintIn(cwd, { paths: ["tax.rb"] });
    expect(findings[0].fix).toMatchObject({ safety: "unsafe", reason: expect.stringContaining("vat.rb lies beside") });
  });

  test("is none where it needs an excluded file", async () => {
    expect(await safety({ "a.rb": SLUGGER, "gen/b.rb": SLUGGER_CALL, ".mixlint.yml": "exclude: [gen]" })).toEqual([
      undefined,
    ]);
  });
});

test("gems whose source is missing give one notice", async () => {
  const lock = "GEM\n  remote: https://gems.example/\n  specs:\n    absent-one (1.0)\n    absent-two (1.0)\n";
  const { problems } = await lintFiles({ "Gemfile.lock": lock, "a.rb": "" });
  expect(problems).toMatchObject([
    { kind: "gems-not-found", message: expect.stringContaining("absent-one, absent-two") },
  ]);
});

test("loadGraph gives the graph without running a plugin", async () => {
  const cwd = project({ "a.rb": "module M; end\nclass A; include M; end", ".mixlint.yml": "plugins: [./absent.mjs]" });
  const { graph, root } = await loadGraph({ cwd, cache: false });
  expect([root, graph.find("A").ancestors[1].name]).toEqual([cwd, "M"]);
});
