/** A finding in full, as the Markdown of a review comment. */
import type { Finding, LintResult, Related } from "../lint/result.js";
import { type Change, changeOf } from "./change.js";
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

/** Cut short where a comment could not hold it. */
export function commentChange(finding: Finding, result: LintResult): Change {
  const { language, lines } = changeOf(finding, result);
  const { shown, more } = firstOf(lines, MAX_CODE_LINES);
  return { language, lines: more > 0 ? [...shown, `# … ${more} more lines`] : shown };
}

export function markdownComment(finding: Finding, result: LintResult): string {
  const { language, lines } = commentChange(finding, result);
  return [
    markdownText(finding.message),
    relatedList(finding),
    markdownText(finding.suggestion.summary),
    lines.length > 0 ? markdownBlock(lines.join("\n"), language) : "",
    ...[...caveatNotes(finding), ...fixNotes(finding)].map(noteParagraph),
  ]
    .filter((block) => block !== "")
    .join("\n\n");
}
