import { describe, expect, test } from "vitest";
import { managerPlugin, staticClass } from "../support/samples.js";
import { found, lintFiles, problemsIn } from "./linting.js";

const CODE = { "a.rb": `class JobManager; end\n${staticClass("Tax")}` };
const BOTH = ["no-manager JobManager", "static-class Tax"];
const withPlugin = (name, files, more = "") => ({
  ...CODE,
  ...files,
  ".mixlint.yml": `plugins:\n  - "${name}"\n${more}`,
});
const local = (source, more) => withPlugin("./rule.mjs", { "rule.mjs": source }, more);

describe("a plugin loads, with no node_modules in the project,", () => {
  test.each(["./lint/rule.mjs", "lint/rule.js"])("from %s", async (name) => {
    expect(found(await lintFiles(withPlugin(name, { [name]: managerPlugin() })))).toEqual(BOTH);
  });

  test("from TypeScript", async () => {
    const files = {
      "rule.ts": `import type { Rule } from "mixlint/rule";\nimport rule from "./inner.js";\nexport default [rule as Rule];`,
      "inner.ts": managerPlugin(),
    };
    expect(found(await lintFiles(withPlugin("./rule.ts", files)))).toEqual(BOTH);
  });

  test("from an npm package", async () => {
    const files = {
      "node_modules/@team/rules/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
      "node_modules/@team/rules/main.js": managerPlugin(),
    };
    expect(found(await lintFiles(withPlugin("@team/rules", files)))).toEqual(BOTH);
  });
});

test("its options are set and checked like a built-in rule's", async () => {
  const configured = (settings) => lintFiles(local(managerPlugin(), `rules: { no-manager: ${settings} }`));
  expect(found(await configured("{ suffix: Tax }"))).toEqual(["no-manager Tax", "static-class Tax"]);
  await expect(configured("{ sufix: Tax }")).rejects.toThrow('Did you mean "suffix"?');
});

test("it keeps an id that mixlint has since given to a rule of its own", async () => {
  const result = await lintFiles(local(managerPlugin().replace("no-manager", "broken-hook")));
  expect(found(result)).toEqual(["broken-hook JobManager", "static-class Tax"]);
});

test("skipped, it does not run, and what names its rules is no mistake", async () => {
  const files = {
    ...local('throw new Error("it ran");', "rules: { no-manager: error }"),
    "b.rb": "# mixlint:disable no-manager\n",
    ".mixlint-baseline.json": '{ "version": 1, "findings": [{ "path": "a.rb", "rule": "no-manager", "symbol": "A" }] }',
  };
  const result = await lintFiles(files, { plugins: false });
  expect([found(result), result.problems]).toEqual([["static-class Tax"], []]);
});

test.each([
  [withPlugin("./absent.mjs", {}), ".mixlint.yml:2: plugin ./absent.mjs was not found. There is no such file."],
  [withPlugin("absent-rules", {}), "plugin absent-rules was not found. Install the package"],
  [local("export default {"), "plugin ./rule.mjs failed to load"],
  [local("export const rule = 1;"), "expected a rule made with defineRule"],
  [local(managerPlugin().replace("no-manager", "static-class")), 'the rule id "static-class" is taken'],
  [local(managerPlugin().replace("no-manager", "No Manager")), "a rule's id must be lower-case words"],
  [local(managerPlugin().replace("why:", "what:")), 'the rule "no-manager" has no docs.why'],
  [local(managerPlugin().replace("docs:", 'severity: "warn", docs:')), 'Did you mean "warning"?'],
  [local(managerPlugin().replace("suffix:", "allow:")), 'an option cannot be named "allow"'],
])("an unsound one is refused: %#", async (files, message) => {
  await expect(lintFiles(files)).rejects.toThrow(message);
});

describe("a rule that fails is named, and other findings stay", () => {
  test.each([
    ["report({ subject,", 'throw new Error("boom"); ({ subject,', "the rule no-manager failed: boom"],
    ["subject, place,", "subject,", "the rule no-manager failed: a finding needs a place from the graph"],
    ["check({ declarations,", "async check({ declarations: _, none: declarations = [],", "must not be async"],
  ])("in check: %#", async (from, to, message) => {
    const result = await lintFiles(local(managerPlugin().replace(from, to)));
    expect([found(result), problemsIn(result)]).toEqual([["static-class Tax"], ["rule-error"]]);
    expect(result.problems[0].message).toContain(message);
  });

  test.each([
    ['() => { throw new Error("boom"); }', "failed to suggest code for JobManager: boom"],
    ['() => ({ summary: "", code: "x" }), fix: () => ({ edits: [{}] })', "failed to fix JobManager: a fix needs edits"],
  ])("in %s", async (suggest, message) => {
    const result = await lintFiles(local(managerPlugin({ suggest })));
    expect(found(result)).toEqual(BOTH);
    expect(result.problems).toMatchObject([{ kind: "rule-error", message: expect.stringContaining(message) }]);
  });

  test("but suggest is not called for a finding that is not shown", async () => {
    const files = local(managerPlugin({ suggest: "() => null" }), "rules: { no-manager: { allow: [Job*] } }");
    expect((await lintFiles(files)).problems).toEqual([]);
  });
});
