import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { inlineText, markdownBlock, markdownText } from "../../src/report/escape.js";
import { FORMATS, formatProblems, formatReport } from "../../src/report/index.js";
import { at, finding, resultOf } from "./sample.js";
import { sarifErrors } from "./validate.js";

const PIECES = [
  ...["::error::", "::", "##[error]", "##vso[task]", "##", "\u001b[2J", "\u009b", "\u202e", "\u2028", "\ud800"],
  ...[
    "`",
    "```",
    "**",
    "__",
    "~~",
    "[a](b)",
    "![",
    "<img>",
    "<",
    "&amp;",
    "http://a.example",
    "a.example",
    "# ",
    "- ",
    "1. ",
    "> ",
  ],
  ...["\n", "\r", "\t", " ", "    ", "\u00a0", "\\", "|", "%", "(", ")", "[", "]", ".", "_", "-", "a", "é", "🎉"],
];
const oddText = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 }).map((pieces) => pieces.join(""));
const SEEDED = { seed: 1, numRuns: 300 };
const markdown = new MarkdownIt({ html: true });

function resultWith(text: string) {
  const place = at(text, 1, 1, 2);
  const odd = finding({
    ...place,
    symbol: text,
    message: text,
    related: [{ ...place, message: text }],
    suggestion: { summary: text, code: text },
    fix: { safety: "unsafe", reason: text, edits: [{ ...place, text }] },
  });
  const problems = [{ path: text, kind: "partial-parse", message: text }];
  return resultOf([odd, odd, odd], { sources: { [text]: text }, problems });
}

test.each(FORMATS)("%s prints no control, and no command but its own", async (format) => {
  await fc.assert(
    fc.asyncProperty(oddText, async (text) => {
      const result = resultWith(text);
      const printed = (await formatReport(format, result)) + formatProblems(result.problems);
      expect(printed).not.toMatch(/(?![\n\t])[\p{Cc}\p{Cs}\p{Zl}\p{Bidi_Control}]/u);
      expect(printed).not.toMatch(/##(vso)?\[/);
      expect(printed.match(/^\s*::/gm) ?? []).toHaveLength(format === "github" ? 4 : 0);
    }),
    SEEDED,
  );
});

test("json loses nothing by escaping, and sarif stays valid", async () => {
  await fc.assert(
    fc.asyncProperty(oddText, async (text) => {
      const result = resultWith(text);
      expect(JSON.parse(await formatReport("json", result)).findings).toEqual(result.findings);
      expect(sarifErrors(await formatReport("sarif", result))).toEqual([]);
    }),
    SEEDED,
  );
});

test("suggested code that starts with :: keeps its text behind a margin", async () => {
  const suggestion = { summary: "Call it.", code: "::Error::Report.call\nputs 1" };
  expect(await formatReport("text", resultOf([finding({ suggestion })]))).toContain(
    "    | ::Error::Report.call\n    | puts 1\n",
  );
});

test("prose renders as one paragraph of text and code spans", () => {
  fc.assert(
    fc.property(oddText, (text) => {
      const html = markdown.render(markdownText(`${text} end`));
      expect(html.replace(/<\/?code>/g, "")).toMatch(/^<p>[^<]*<\/p>\n$/);
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

test("code cannot close its block", () => {
  fc.assert(
    fc.property(oddText, (text) => {
      expect(markdown.parse(markdownBlock(text), {}).map(({ type }) => type)).toEqual(["fence"]);
    }),
    SEEDED,
  );
});

test.each([
  ["Shop::Cart#add_item? calls `super`, (twice).", "Shop::Cart#add_item? calls `super`, (twice)."],
  ["Both set @count.", "Both set `@count`."],
  ["String#<< and Object#__send__", "`String#<<` and `Object#__send__`"],
  ["Kernel#` is replaced", "`` Kernel#` `` is replaced"],
  ["see #12 at www.example.com", "see `#12` at `www.example.com`"],
])("Markdown for %s", (text, expected) => {
  expect(markdownText(text)).toBe(expected);
});

test("a message cannot leave its cell in Danger's table", async () => {
  const report = await formatReport("rubocop", resultOf([finding({ message: "Set#| is replaced." })]));
  const { message } = JSON.parse(report).files[1].offenses[0];
  expect(markdown.render(`| a |\n| - |\n| ${message} |`)).toContain("<td><code>Set#|</code> is replaced. Make it");
});

test("controls are spelled out, and other text is left as it is", () => {
  expect(inlineText("a\u001b[0m\n\u202e税 🎉")).toBe("a\\e[0m\\n\\u202e税 🎉");
});
