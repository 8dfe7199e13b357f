import picocolors from "picocolors";
import type { Finding, LintResult } from "../lint/result.js";
import { changeOf, withBodiesFolded } from "./change.js";
import { inlineText, startsLikeCommand } from "./escape.js";
import { excerpt } from "./excerpt.js";
import { type Colors, headline, SEVERITY_COLORS, summaryLine } from "./headlines.js";
import { itemsOf } from "./items.js";
import type { ReportOptions } from "./options.js";
import { caveatNotes, firstOf, fixNotes, locationLabel, type Note, relatedLine } from "./wording.js";

const SMALLEST_GROUP = 3;
const MAX_RELATED = 5;
const MAX_CODE_LINES = 24;
/** A suggestion ends with how to call it. */
const CLOSING_CODE_LINES = 7;
const MAX_CODE_WIDTH = 160;

function ownerOf(finding: Finding): string {
  return finding.symbol.replace(/[#.].*/s, "");
}

/** Gathers many findings of one rule on one class in one file, at the place of the first. */
function grouped(findings: readonly Finding[]): [Finding, ...Finding[]][] {
  const keyOf = (finding: Finding): string => [finding.rule, finding.path, ownerOf(finding)].join("\0");
  const groups = new Map<string, [Finding, ...Finding[]]>();
  for (const finding of findings) {
    const group = groups.get(keyOf(finding));
    if (group) group.push(finding);
    else groups.set(keyOf(finding), [finding]);
  }
  return findings.flatMap((finding): [Finding, ...Finding[]][] => {
    const group = groups.get(keyOf(finding));
    if (!group || group.length < SMALLEST_GROUP) return [[finding]];
    return group[0] === finding ? [group] : [];
  });
}

function sourceLines({ path, start, end, severity }: Finding, result: LintResult, colors: Colors): string[] {
  const endColumn = end.line === start.line ? end.column : undefined;
  const { text, offset, width } = excerpt(result.sourceLine(path, start.line), start.column, endColumn);
  const number = String(start.line);
  const carets = colors[SEVERITY_COLORS[severity]]("^".repeat(width));
  return [
    `  ${colors.dim(`${number} |`)} ${text}`,
    `  ${colors.dim(`${" ".repeat(number.length)} |`)} ${" ".repeat(offset)}${carets}`,
  ];
}

function relatedLines(finding: Finding, colors: Colors): string[] {
  const { shown, more } = firstOf(finding.related, MAX_RELATED);
  const lines = shown.map((related) => `  ${relatedLine(related)}`);
  return more > 0 ? [...lines, colors.dim(`  … and ${more} more places`)] : lines;
}

/** A long suggestion loses the comments in its body first, and then its middle. */
function shortened(source: readonly string[]): readonly string[] {
  if (source.length <= MAX_CODE_LINES) return source;
  const lines = source
    .filter((line) => !/^\s+#(\s(?!…)|$)/.test(line))
    .filter((line, index, kept) => line !== "" || kept[index - 1] !== "");
  const cut = Math.max(0, lines.length - MAX_CODE_LINES);
  const omitted = source.length - lines.length + cut;
  if (omitted === 1) return source;
  const note = `# … ${omitted} more lines, which --format json shows`;
  return lines.toSpliced(cut > 0 ? MAX_CODE_LINES - CLOSING_CODE_LINES : lines.length, cut, note);
}

function changeLines(finding: Finding, result: LintResult, colors: Colors): string[] {
  const change = changeOf(finding, result);
  const lines = shortened(change.language === "diff" ? change.lines : withBodiesFolded(change.lines, finding, result));
  const paints: Record<string, (text: string) => string> = { "+": colors.green, "-": colors.red, "@": colors.dim };
  // Ruby may start a line with `::`. A margin keeps that from being a workflow command, and the code as it is.
  const margin = lines.some(startsLikeCommand) ? "    | " : "      ";
  return lines.map((line) => {
    const characters = Array.from(line);
    const text = characters.length > MAX_CODE_WIDTH ? `${characters.slice(0, MAX_CODE_WIDTH).join("")}…` : line;
    const paint = (change.language === "diff" && paints[line.charAt(0)]) || String;
    return (margin + paint(inlineText(text))).trimEnd();
  });
}

function findingLines(finding: Finding, result: LintResult, colors: Colors): string[] {
  const { suggestion } = finding;
  const change = changeLines(finding, result, colors);
  const noteLine = ({ label, text }: Note): string => `  ${colors.green(label)}: ${inlineText(text)}`;
  return [
    headline(finding, colors),
    ...sourceLines(finding, result, colors),
    ...relatedLines(finding, colors),
    ...fixNotes(finding).map(noteLine),
    `  ${colors.green("help")}: ${inlineText(suggestion.summary)}`,
    ...caveatNotes(finding).map(noteLine),
    "",
    ...(change.length === 0 ? [] : [...change, ""]),
  ];
}

function groupLines([first, ...rest]: [Finding, ...Finding[]], result: LintResult, colors: Colors): string[] {
  const lines = findingLines(first, result, colors);
  if (rest.length === 0) return lines;
  const others = rest.map(({ fix, ...finding }) => {
    const note = fix ? colors.dim(` (${fix.safety} fix)`) : "";
    return `  ${locationLabel(finding)}: ${inlineText(finding.message)}${note}`;
  });
  const title = `${rest.length} more on ${inlineText(ownerOf(first))} in this file`;
  return [...lines, `  ${colors.bold(title)} ${colors.dim(`[${inlineText(first.rule)}]`)}`, ...others, ""];
}

export function format(result: LintResult, { color }: ReportOptions): string {
  const colors = picocolors.createColors(color);
  const lines = grouped(itemsOf(result.findings)).flatMap((group) => groupLines(group, result, colors));
  return `${[...lines, summaryLine(result, colors)].join("\n")}\n`;
}
