/** A finding in full, as the Markdown of a review comment. */
import type { Finding, Related } from "../lint/result.js";
import { markdownBlock, markdownCode, markdownText } from "./escape.js";
import { caveatNotes, firstOf, fixNotes, locationLabel, type Note } from "./wording.js";

const MAX_RELATED = 10;
/** GitHub refuses a comment of more than 65,536 characters. */
const MAX_CODE_LINES = 200;

function relatedItem(related: Related): string {
  const place = related.inGem ? "" : `${markdownCode(locationLabel(related))}: `;
  return `- ${place}${markdownText(related.message)}`;
}

function noteParagraph({ label, text }: Note): string {
  return `${label.charAt(0).toUpperCase()}${label.slice(1)}: ${markdownText(text)}`;
}

function relatedList({ related }: Finding): string {
  const { shown, more } = firstOf(related, MAX_RELATED);
  const items = shown.map(relatedItem);
  return (more > 0 ? [...items, `- and ${more} more places`] : items).join("\n");
}

/** The suggested code, cut short where a comment could not hold it. */
export function commentCode({ suggestion }: Finding): string[] {
  const { shown, more } = firstOf(suggestion.code.trimEnd().split(/\r?\n/), MAX_CODE_LINES);
  return more > 0 ? [...shown, `# … ${more} more lines`] : [...shown];
}

export function markdownComment(finding: Finding): string {
  return [
    markdownText(finding.message),
    relatedList(finding),
    markdownText(finding.suggestion.summary),
    markdownBlock(commentCode(finding).join("\n")),
    ...[...caveatNotes(finding), ...fixNotes(finding)].map(noteParagraph),
  ]
    .filter((block) => block !== "")
    .join("\n\n");
}
