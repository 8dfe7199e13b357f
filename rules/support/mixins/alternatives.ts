/** Mix-ins in branches that exclude each other. The graph has both, but no running program does. */
import type { Evidence, Place } from "mixlint/rule";
import { indentationAt, lineStart, textAfter } from "../source-text.js";
import type { Rivalry } from "./collisions.js";
import { mixinsBringing } from "./host-line.js";

interface Condition {
  readonly subject: string;
  /** What the subject is compared with, if anything. */
  readonly value?: string;
  readonly holds: boolean;
}

const NEXT_BRANCH = /^\s*(?:else|elsif|when|in|rescue)\b/;
const CONDITION = /^\s*(if|unless)\s+(!?)(.+?)(?:\s*([=!])=\s*(["':\d].*?))?\s*(?:#.*)?$/;

export function whyNeverTogether({ host, side, first, second }: Rivalry): Evidence | undefined {
  const [mine = [], theirs = []] = [first, second].map(({ module }) =>
    mixinsBringing(host, side, module).map(({ statement }) => statement),
  );
  const areApart = (a: Place, b: Place): boolean => areInRivalBranches(a, b) || contradict(guardOf(a), guardOf(b));
  return mine.length > 0 && theirs.length > 0 && mine.every((a) => theirs.every((b) => areApart(a, b)))
    ? { message: `it mixes in either ${second.module.name} or ${first.module.name}`, place: mine[0] }
    : undefined;
}

/** The least indented lines between them are an `else` or its kin, and never an `end`. */
function areInRivalBranches(a: Place, b: Place): boolean {
  if (a.file !== b.file) return false;
  const [upper, lower] = a.start < b.start ? [a, b] : [b, a];
  const between = a.file.text.slice(upper.end, lower.start).split("\n").slice(1).filter(isCode);
  const margin = Math.min(indentationAt(upper).length, ...between.map(marginOf));
  const outermost = between.filter((line) => marginOf(line) === margin);
  return outermost.length > 0 && outermost.every((line) => NEXT_BRANCH.test(line));
}

/** The `if` or `unless` after the statement, or else the one that it stands under. */
function guardOf(statement: Place): Condition | undefined {
  const { file, start, end } = statement;
  const opener = file.text
    .slice(0, lineStart(file, start))
    .split("\n")
    .findLast((line) => isCode(line) && marginOf(line) < indentationAt(statement).length);
  const [, keyword, bang, subject, operator, value] =
    CONDITION.exec(textAfter(file, end)) ?? CONDITION.exec(opener ?? "") ?? [];
  if (!subject || /\|\||&&|\b(?:or|and)\b/.test(`${subject} ${value}`)) return undefined;
  const negations = [keyword === "unless", bang === "!", operator === "!"].filter(Boolean).length;
  return { subject, value, holds: negations % 2 === 0 };
}

function contradict(a: Condition | undefined, b: Condition | undefined): boolean {
  if (!a || !b || a.subject !== b.subject) return false;
  if (a.value === b.value) return a.holds !== b.holds;
  return a.holds && b.holds && a.value !== undefined && b.value !== undefined;
}

function isCode(line: string): boolean {
  return /^\s*[^\s#]/.test(line);
}

function marginOf(line: string): number {
  return line.search(/\S/);
}
