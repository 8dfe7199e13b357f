/** Finds the Ruby in ERB, Haml and Slim. */
import type { Span } from "../base/span.js";

const ERB_CODE = /<%(?![%#])(.*?)(?:%>|$)/dgs;
/** In Haml and Slim: what follows `=`, `-` or `~`, attribute lists, interpolations, and continued lines. */
const INDENTED_CODE =
  /(?:^[ \t]*[-~](?!#)|=|#?\{|\()((?:,[ \t]*\r?\n|[^\n])*)|^([ \t]*):?ruby:?[ \t]*\r?\n((?:\2[ \t]+.*\n?|\r?\n)*)/dgm;
/** Haml's `-#`, with what is nested in it. */
const SILENT_COMMENT = /^([ \t]*)-#.*(?:\r?\n(?:\1[ \t]+.*|[ \t]*$))*/gm;
/** What is nested in a `/` still runs in Haml, and so does an interpolation. */
const SLASH_COMMENT = /^[ \t]*\/(?!.*#\{).*/gm;
const STRING_OR_COMMENT =
  /"(?:[^"\\\n#]|\\.|#\{[^}\n]*\}|#(?!\{))*"|(?<!\w)'(?:[^'\\\n]|\\.)*'|(?<!\S)#(?!\{)(?!.*#\{).*/g;

export function codeInTemplate(text: string): Span[] {
  if (text.includes("<%") || /^\s*<[!a-z]/i.test(text)) return erbCodeIn(text);
  return spansOf(INDENTED_CODE, text.replace(SILENT_COMMENT, blank).replace(SLASH_COMMENT, blank));
}

export function erbCodeIn(text: string): Span[] {
  return spansOf(ERB_CODE, text);
}

/** Blanks out comments, and sentences as in `link_to "New Search"`: a word in those names no class. */
export function withoutProse(code: string): string {
  return code.replace(STRING_OR_COMMENT, (match) => {
    const isProse = match.startsWith("#") || (match.includes(" ") && !match.includes("#{"));
    return isProse ? blank(match) : match;
  });
}

function spansOf(pattern: RegExp, text: string): Span[] {
  return Array.from(text.matchAll(pattern), ({ indices }) => {
    const [start, end] = indices?.[1] ?? indices?.[3] ?? [0, 0];
    return { start, end };
  });
}

function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}
