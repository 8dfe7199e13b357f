import { expect, test } from "vitest";
import { formatRuleList, formatRulePage, rulePageMarkdown } from "../../src/report/rule-page.js";
import { RULE } from "./sample.js";

const FULL_RULE = {
  ...RULE,
  id: "sample",
  severity: "info",
  offByDefault: "It is a matter of taste.",
  docs: { ...RULE.docs, spares: ["Subclasses."], fix: "Changes the keyword.", whenToIgnore: "In generated code." },
  options: {
    report: { description: "Where.", default: "class", strict: "each-call", choices: ["class", "each-call"] },
  },
};

test("the list has one aligned line for each rule", () => {
  expect(formatRuleList([RULE, FULL_RULE])).toBe(`\
stateless-class  warning  on   ${RULE.summary}
sample           info     off  ${RULE.summary}
`);
});

test("a page has every section that the rule fills in", () => {
  expect(formatRulePage(FULL_RULE)).toBe(`\
sample
  A class with one method and no state can be a module.
  Severity: info. Off unless the preset is \`strict\`.

Why
  Its instances mean nothing.

Flagged
    class A
      def a = 1
    end

Preferred
    module A
    end

Left alone
  - Subclasses.

Fix
  Changes the keyword.

Options
  report: class (strict: each-call)
      Where. One of \`class\`, \`each-call\`.

Why it is off by default
  It is a matter of taste.

When to ignore it
  In generated code.
`);
});

test("a page has no empty section", () => {
  expect(rulePageMarkdown(RULE).match(/^#+ .*/gm)).toEqual([
    "# stateless-class",
    "## Why",
    "## Flagged",
    "## Preferred",
  ]);
});

test("options are a table in Markdown", () => {
  expect(rulePageMarkdown(FULL_RULE)).toContain(
    "| `report` | `class` | `each-call` | Where. One of `class`, `each-call`. |",
  );
});

test("long prose is wrapped for a terminal", () => {
  const page = formatRulePage({ ...RULE, docs: { ...RULE.docs, why: "word ".repeat(100) } });
  expect(page.match(/word/g)).toHaveLength(100);
  expect(page).not.toMatch(/.{101}/);
});
