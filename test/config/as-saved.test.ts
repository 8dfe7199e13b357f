// The config, comments and lockfile as people save them: each gives the clean result, or names the cause.
import { expect, test } from "vitest";
import { parseLockfile } from "../../src/project/gems/lockfile.js";
import { found, lintFiles, lintIn, problemsIn, project } from "../lint/linting.js";
import { staticClass } from "../support/samples.js";

const CODE = { "db/new/tax.rb": staticClass("Tax") };
const LOCKFILE = "GEM\n  remote: https://example.com/\n  specs:\n    absent (1.0)\n      other (>= 2)\n      third\n";

test.each(["db\\new", "db\\**\\*.rb", ".\\db\\", "'db\\new\\*.rb'", '"db\\\\new"'])(
  "exclude: %s holds",
  async (glob) => {
    expect(found(await lintFiles({ ...CODE, ".mixlint.yml": `exclude:\n  - ${glob}\n` }))).toEqual([]);
  },
);

test("a backslash still escapes a bracket", async () => {
  expect(found(await lintFiles({ "[a].rb": staticClass("Tax"), ".mixlint.yml": "exclude: ['\\[a\\].rb']" }))).toEqual(
    [],
  );
});

test.each([
  ['exclude: ["db\\new"]', '.mixlint.yml:1: YAML reads a backslash within double quotes as an escape. Write "/"'],
  ['exclude: ["db\\migrate"]', "YAML reads a backslash"],
  [
    "preset: strict\n<<<<<<< HEAD\nexclude: [a]\n=======\n>>>>>>> b\n",
    ".mixlint.yml:2: this is a merge conflict marker",
  ],
  ["rules:\n  static-class:\n    Enabled: false\n", /:3: unknown key "Enabled".*RuboCop's.*"severity: off"/],
  ["```yaml\npreset: strict\n```\n", ".mixlint.yml:1: this is a Markdown fence"],
  ["exclude: []\npreset:\u00a0strict\n", ".mixlint.yml:2: this line has a no-break space"],
  ["AllCops:\n  Exclude: [db]\n", /"AllCops".*RuboCop's/],
  ["Exclude: [db]\n", 'Did you mean "exclude"?'],
])("the config %j is refused with its cause", async (text, cause) => {
  await expect(lintFiles({ ...CODE, ".mixlint.yml": text })).rejects.toThrow(cause);
});

test.each(["mixlint.yml", ".Mixlint.yml", ".mixlint.YML", "mixlint.yaml", "_mixlint.yml", ".mixlintrc"])(
  "a config named %s is not passed over",
  async (name) => {
    await expect(lintFiles({ ...CODE, [name]: "" })).rejects.toThrow(`${name} would have no effect. Rename it`);
    expect(found(await lintFiles({ ...CODE, [name]: "" }, { config: name }))).toEqual(["static-class Tax"]);
  },
);

test.each([
  ["CR", LOCKFILE.replaceAll("\n", "\r")],
  ["tabs", LOCKFILE.replaceAll("  ", "\t")],
  ["tabs for four spaces", LOCKFILE.replaceAll("    ", "\t")],
])("a lockfile with %s gives the same gems", (_, text) => {
  expect(parseLockfile(text)).toEqual([{ name: "absent", source: { kind: "registry" }, versions: ["1.0"] }]);
});

test.each(["Mixlint:Disable Static-Class", "MIXLINT : TODO ALL"])("the comment # %s holds", async (comment) => {
  const result = await lintFiles({ "tax.rb": `# ${comment}\n${staticClass("Tax")}` });
  expect(result).toMatchObject({ findings: [], problems: [], summary: { suppressed: 1 } });
});

test("Ruby with CR line ends gets a notice that says so", async () => {
  const { problems } = await lintFiles({ "tax.rb": "class Hash\r  def a = 1 # Why.\rend\r" });
  expect(problems).toMatchObject([{ message: expect.stringContaining("CR alone") }]);
});

test("missing gems are noted for a folder or the lockfile, and not for each commit's files", async () => {
  const root = project({ ...CODE, "Gemfile.lock": LOCKFILE });
  const problemsFor = async (...paths) => problemsIn(await lintIn(root, { paths }));
  expect([await problemsFor(), await problemsFor("Gemfile.lock")]).toEqual([["gems-not-found"], ["gems-not-found"]]);
  expect(await problemsFor("db/new/tax.rb")).toEqual([]);
});
