import { expect, test } from "vitest";
import { ruleListMarkdown, rulePageMarkdown } from "../../src/report/rule-page.js";
import { builtinRules } from "../../src/session/builtin-rules.js";

const INTRODUCTION = `\
<!-- Generated from rules/ by \`npm run generate:rules\`. Edit the rule, not this page. -->

# Rules

The \`recommended\` preset reports what a maintainer could act on. \`strict\` turns on every rule, reports in test
files, and gives each option its \`strict\` value. Besides the options below, every rule takes \`severity\` and \`allow\`.

\`mixlint rules ID\` prints one of these pages, and \`mixlint why Name\` says why each rule flags or spares a class.
`;

test("docs/rules.md is up to date: run `npm run generate:rules` if not", async () => {
  const list = ruleListMarkdown(builtinRules, (rule) => `#${rule.id}`);
  const pages = builtinRules.map((rule) => rulePageMarkdown(rule, 2));
  await expect([INTRODUCTION, list, ...pages].join("\n")).toMatchFileSnapshot("../../docs/rules.md");
});
