import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { ruleListMarkdown, rulePageMarkdown } from "../../src/report/rule-page.js";
import { builtinRules } from "../../src/session/builtin-rules.js";

const NOTE = "<!-- Generated from rules/ by `npm run generate:rules`. Edit the rule, not this page. -->\n";
const INTRODUCTION = `\
# Rules

The \`recommended\` preset reports what a maintainer could act on. \`strict\` turns on every rule, reports in test
files, and gives each option its \`strict\` value. Besides its own options, every rule takes \`severity\` and \`allow\`.

\`mixlint rules ID\` prints a rule's page, and \`mixlint why Name\` says why each rule flags or spares a class.
`;

test("docs/rules.md is up to date: run `npm run generate:rules` if not", async () => {
  const list = ruleListMarkdown(builtinRules, (rule) => `rules/${rule.id}.md`);
  await expect([NOTE, INTRODUCTION, list].join("\n")).toMatchFileSnapshot("../../docs/rules.md");
});

test.each(builtinRules)("the page of $id is up to date", async (rule) => {
  await expect(`${NOTE}\n${rulePageMarkdown(rule)}`).toMatchFileSnapshot(`../../docs/rules/${rule.id}.md`);
});

test("no page outlives its rule", () => {
  const pages = readdirSync(new URL("../../docs/rules", import.meta.url));
  expect(pages.filter((page) => !builtinRules.some(({ id }) => page === `${id}.md`))).toEqual([]);
});
