/** The rules' documentation, for `mixlint rules`, docs/rules/ and SARIF. */
import picocolors from "picocolors";
import type { Rule } from "../lint/rule-api.js";
import type { OptionSpec, OptionValue } from "../project/config/options.js";
import { kindByName } from "../project/files/file-kinds.js";
import { markdownBlock, markdownCell, markdownCode, markdownText, terminalLines, terminalText } from "./escape.js";
import type { ReportOptions } from "./options.js";

const PAGE_WIDTH = 100;

type Section = { title: string } & (
  | { prose: string }
  | { code: string; language?: string }
  | { items: readonly string[] }
  | { options: [string, OptionSpec][] }
);

function sectionsOf({ docs, offByDefault, options = {} }: Rule): Section[] {
  const sections: Section[] = [
    { title: "Why", prose: docs.why },
    ...Object.entries(docs.files ?? {}).map(([path, code]) => ({
      title: `Given ${path}`,
      code,
      language: languageOf(path),
    })),
    { title: "Flagged", code: docs.flagged },
    { title: "Preferred", code: docs.preferred },
  ];
  if (docs.spares?.length) sections.push({ title: "Left alone", items: docs.spares });
  if (docs.fix) sections.push({ title: "Fix", prose: docs.fix });
  if (Object.keys(options).length > 0) sections.push({ title: "Options", options: Object.entries(options) });
  if (offByDefault) sections.push({ title: "Why it is off by default", prose: offByDefault });
  if (docs.whenToIgnore) sections.push({ title: "When to ignore it", prose: docs.whenToIgnore });
  return sections;
}

function languageOf(path: string): string {
  return kindByName(path) === "ruby" ? "ruby" : (/\.(json|ya?ml)$/.exec(path)?.[1] ?? "text");
}

function severityOf(rule: Rule): string {
  return rule.severity ?? "warning";
}

function defaultOf(rule: Rule): string {
  return rule.offByDefault ? "off" : "on";
}

function statusOf(rule: Rule): string {
  const sentences = [`Severity: ${severityOf(rule)}.`];
  sentences.push(rule.offByDefault ? "Off unless the preset is `strict`." : "On by default.");
  if (rule.reportsInTests) sentences.push("It reports in test files too.");
  const covering = [rule.coveredBy ?? []].flat().map(markdownCode).join(" or ");
  if (covering) sentences.push(`Where ${covering} reports the same cause, this rule is silent.`);
  return sentences.join(" ");
}

function asYaml(value: OptionValue): string {
  return typeof value === "string" && value !== "" ? value : JSON.stringify(value);
}

function describeOption({ description, choices }: OptionSpec): string {
  return choices ? `${description} One of ${choices.map(markdownCode).join(", ")}.` : description;
}

function paragraphsOf(prose: string): string[] {
  return prose
    .trim()
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/\s+/g, " "));
}

function wrap(paragraph: string, indent: string, firstIndent = indent): string {
  const lines: string[] = [];
  let line = "";
  for (const word of paragraph.split(/\s+/)) {
    if (line && indent.length + line.length + word.length >= PAGE_WIDTH) {
      lines.push(line);
      line = word;
    } else line = line ? `${line} ${word}` : word;
  }
  return firstIndent + [...lines, line].join(`\n${indent}`);
}

function terminalBody(section: Section): string {
  if ("code" in section) return section.code.trimEnd().replace(/^(?=.)/gm, "    ");
  if ("items" in section) return section.items.map((item) => wrap(item, "    ", "  - ")).join("\n");
  if ("prose" in section) {
    return paragraphsOf(section.prose)
      .map((paragraph) => wrap(paragraph, "  "))
      .join("\n\n");
  }
  return section.options
    .map(([name, option]) => {
      const strict = option.strict === undefined ? "" : ` (strict: ${asYaml(option.strict)})`;
      return `  ${name}: ${asYaml(option.default)}${strict}\n${wrap(describeOption(option), "      ")}`;
    })
    .join("\n");
}

function markdownTable(header: string[], rows: string[][]): string {
  return [header, header.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map(markdownCell).join(" | ")} |`)
    .join("\n");
}

function markdownBody(section: Section): string {
  if ("code" in section) return markdownBlock(section.code, section.language);
  if ("items" in section) return section.items.map((item) => `- ${markdownText(item)}`).join("\n");
  if ("prose" in section) return paragraphsOf(section.prose).map(markdownText).join("\n\n");
  const rows = section.options.map(([name, option]) => [
    markdownCode(name),
    markdownCode(asYaml(option.default)),
    markdownCode(asYaml(option.strict ?? option.default)),
    markdownText(describeOption(option)),
  ]);
  return markdownTable(["option", "`recommended`", "`strict`", "meaning"], rows);
}

/** One line for each rule, for a terminal. */
export function formatRuleList(rules: readonly Rule[], { color }: ReportOptions = { color: false }): string {
  const { bold, dim } = picocolors.createColors(color);
  const idWidth = Math.max(...rules.map((rule) => rule.id.length));
  return rules
    .map((rule) => {
      const status = `${severityOf(rule).padEnd(7)}  ${defaultOf(rule).padEnd(3)}`;
      return `${bold(terminalText(rule.id).padEnd(idWidth))}  ${dim(status)}  ${terminalText(rule.summary)}\n`;
    })
    .join("");
}

/** One rule's page, for a terminal. */
export function formatRulePage(rule: Rule, { color }: ReportOptions = { color: false }): string {
  const { bold } = picocolors.createColors(color);
  const introduction = terminalLines(`${wrap(rule.summary, "  ")}\n${wrap(statusOf(rule), "  ")}`);
  const sections = sectionsOf(rule).map((section) => `${bold(section.title)}\n${terminalLines(terminalBody(section))}`);
  return `${[`${bold(terminalText(rule.id))}\n${introduction}`, ...sections].join("\n\n")}\n`;
}

/** A Markdown table of the rules, each linked to `linkTo(rule)`. */
export function ruleListMarkdown(rules: readonly Rule[], linkTo: (rule: Rule) => string): string {
  const rows = rules.map((rule) => [
    `[${markdownCode(rule.id)}](${linkTo(rule)})`,
    severityOf(rule),
    defaultOf(rule),
    rule.docs.fix ? "yes" : "no",
    markdownText(rule.summary),
  ]);
  return `${markdownTable(["rule", "severity", "default", "fix", "summary"], rows)}\n`;
}

/** One rule's page in Markdown. */
export function rulePageMarkdown(rule: Rule): string {
  const sections = sectionsOf(rule).map((section) => `## ${markdownText(section.title)}\n\n${markdownBody(section)}`);
  const introduction = [`# ${markdownText(rule.id)}`, markdownText(rule.summary), statusOf(rule)];
  return `${[...introduction, ...sections].join("\n\n")}\n`;
}
