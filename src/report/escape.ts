/** Names, paths and source lines come from the code under review. These keep them from acting as anything but text. */

// Controls but the tab, line and paragraph separators, lone surrogates, and the marks that reorder text.
const INVISIBLE = /(?!\t)[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const NAMED_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\u001b": "\\e" };

// CI runners obey `##[command]`, `##vso[…]` and `##teamcity[…]` anywhere in a line of the log.
const LOG_COMMAND = /(##\w*)\[/g;

/** GitHub's runner obeys `::command::` at the start of a line, however far it is indented. */
export function startsLikeCommand(line: string): boolean {
  return /^\s*::/.test(line);
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Text for the middle of a line on a terminal or in a CI log. Line ends and controls are spelled out. */
export function inlineText(text: string): string {
  return text
    .replace(INVISIBLE, (character) => NAMED_ESCAPES[character] ?? unicodeEscape(character))
    .replace(LOG_COMMAND, "$1\\[");
}

/** As `inlineText`, for text that may also start a line. */
export function terminalText(text: string): string {
  const safe = inlineText(text);
  return startsLikeCommand(safe) ? safe.replace("::", "\\::") : safe;
}

/** As `terminalText`, but it keeps line ends. */
export function terminalLines(text: string): string {
  return text.split(/\r?\n/).map(terminalText).join("\n");
}

/** JSON that is also safe to print to a terminal or a CI log. It parses to exactly `value`. */
export function jsonText(value: unknown): string {
  const json = JSON.stringify(value, null, 2)
    .replace(/[\u007f-\u009f\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, unicodeEscape)
    .replace(LOG_COMMAND, "$1\\u005b");
  return `${json}\n`;
}

function fenceAround(text: string, shortest: number): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  return "`".repeat(Math.max(shortest, longestRun + 1));
}

/** A Markdown code span. */
export function markdownCode(text: string): string {
  const safe = inlineText(text);
  const fence = fenceAround(safe, 1);
  const padding = fence.length > 1 ? " " : "";
  return fence + padding + safe + padding + fence;
}

/** A fenced Markdown code block that the code cannot close. */
export function markdownBlock(code: string, language = "ruby"): string {
  const safe = code.trimEnd().split(/\r?\n/).map(inlineText).join("\n");
  const fence = fenceAround(safe, 3);
  return `${fence}${language}\n${safe}\n${fence}`;
}

const CODE_SPAN_OR_WORD = /(\(?`[^`]+`(?:'s)?[.,;:)]*)(?!\S)|\S+/g;
// Any other punctuation, an underscore or `#` that opens or closes a word, an issue number, or an address.
const MARKUP = /[^\p{L}\p{M}\p{N}_#:.,;'"()/?!=†’…-]|(?<![\p{L}\p{N}])[_#]|_(?![\p{L}\p{N}])|#\d|:\/\/|www\.|^[-=]{2}/u;
const LIST_MARKER = /^(\d*)([-.)])(?=\s|$)/;

/**
 * One line of prose for Markdown. A word that could be markup, a link or a mention (`@count`) goes in a
 * code span, which unlike backslashes also reads well where a consumer shows the text as it is.
 */
export function markdownText(text: string): string {
  const prose = inlineText(text.trim()).replace(CODE_SPAN_OR_WORD, (word, codeSpan: string | undefined) => {
    if (codeSpan || !MARKUP.test(word)) return word;
    const name = word.replace(/(?<=[^.,;:])[.,;:]$/, "");
    return markdownCode(name) + word.slice(name.length);
  });
  return prose.replace(LIST_MARKER, "$1\\$2");
}

/** Markdown for a table's cell, where even a code span does not protect a `|`. */
export function markdownCell(markdown: string): string {
  return markdown.replaceAll("|", "\\|");
}
