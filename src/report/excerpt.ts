/** A source line as a terminal shows it, and the cells that a range takes up in it. */
import { eastAsianWidth } from "get-east-asian-width";
import { inlineText } from "./escape.js";

const TAB = "    ";
const MAX_CHARACTERS = 120;
const LEADING_CONTEXT = 40;

export interface Excerpt {
  text: string;
  /** In terminal cells. */
  offset: number;
  width: number;
}

let segmenter: Intl.Segmenter | undefined;

function cellsOf(grapheme: string): number {
  if (/^[\p{Mn}\p{Me}\p{Cf}]+$/u.test(grapheme)) return 0;
  if (/\p{Emoji_Presentation}|\p{Emoji}\uFE0F/u.test(grapheme)) return 2;
  return eastAsianWidth(grapheme.codePointAt(0) ?? 0);
}

function displayWidth(text: string): number {
  // Making a segmenter takes longer than printing a whole ASCII report.
  if (/^[ -~]*$/.test(text)) return text.length;
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text)).reduce((width, { segment }) => width + cellsOf(segment), 0);
}

function shown(characters: string[]): string {
  return inlineText(characters.join("")).replaceAll("\t", TAB);
}

/** Columns count code points from 1, and the end is exclusive. A long line is cut down to the part round the range. */
export function excerpt(line: string, startColumn: number, endColumn = Number.POSITIVE_INFINITY): Excerpt {
  const characters = Array.from(line.trimEnd());
  const fits = Math.min(endColumn - 1, characters.length) <= MAX_CHARACTERS;
  const from = fits ? 0 : Math.max(0, startColumn - 1 - LEADING_CONTEXT);
  const to = from + MAX_CHARACTERS;
  const opening = from > 0 ? "…" : "";
  const widthUpTo = (index: number): number => displayWidth(opening + shown(characters.slice(from, index)));
  const offset = widthUpTo(startColumn - 1);
  return {
    text: opening + shown(characters.slice(from, to)) + (characters.length > to ? "…" : ""),
    offset,
    width: Math.max(1, widthUpTo(Math.min(endColumn - 1, to)) - offset),
  };
}
