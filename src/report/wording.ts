/** Phrases that several formats share. */
import { append } from "../base/list-map.js";
import type { Finding, FindingFix, Location, Reason, Related } from "../lint/result.js";
import { inlineText, startsLikeCommand, terminalText } from "./escape.js";

const MAX_PLACES = 3;

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `path:line:column`, as editors and terminals link it. It may start a line. */
export function placeLabel(path: string, line?: number, column?: number): string {
  const label = [path, line, column].filter((part) => part !== undefined).join(":");
  return inlineText(startsLikeCommand(label) ? `./${label}` : label);
}

export function locationLabel({ path, start }: Location): string {
  return placeLabel(path, start.line, start.column);
}

/** A place in a gem is named by the message itself. */
export function relatedLine(related: Related): string {
  return related.inGem ? terminalText(related.message) : `${locationLabel(related)}: ${inlineText(related.message)}`;
}

/** Not yet escaped, like all below. */
export function reasonText({ message, location }: Reason): string {
  return location ? `${message} (${location.path}:${location.start.line})` : message;
}

/** How to apply a fix, and the gravest reason why it is unsafe if it is. */
export function describeFix(fix: FindingFix): string {
  const files = new Set(fix.edits.map((edit) => edit.path)).size;
  const reach = files > 1 ? ` (edits ${files} files)` : "";
  if (fix.safety === "safe") return `safe, with --fix${reach}`;
  return `unsafe, with --fix --unsafe-fixes${reach}${fix.reason ? `: ${fix.reason}` : ""}`;
}

export interface Note {
  readonly label: "fix" | "also" | "no fix" | "caveat";
  readonly text: string;
}

/** All that is known of a finding's fix, a line each. */
export function fixNotes({ fix, whyNoFix }: Finding): Note[] {
  if (!fix) return whyNoFix ? [{ label: "no fix", text: reasonText(whyNoFix) }] : [];
  return [
    { label: "fix", text: describeFix(fix) },
    ...furtherRisks(fix).map((text): Note => ({ label: "also", text })),
  ];
}

/** A risk that recurs, such as a stub in each of ten tests, takes one line. */
function furtherRisks({ reasons = [] }: FindingFix): string[] {
  const byMessage = new Map<string, Reason[]>();
  for (const reason of reasons.slice(1)) append(byMessage, reason.message, reason);
  return Array.from(byMessage, ([message, alike]) => {
    const places = alike.flatMap(({ location }) => (location ? `${location.path}:${location.start.line}` : []));
    const { shown, more } = firstOf(places, MAX_PLACES);
    return shown.length === 0 ? message : `${message} (${shown.join(", ")}${more > 0 ? ` and ${more} more` : ""})`;
  });
}

export function caveatNotes({ suggestion: { caveat } }: Finding): Note[] {
  return caveat ? [{ label: "caveat", text: caveat }] : [];
}

/** For formats that give a finding one line of prose. */
export function oneLine({ message, suggestion }: Finding): string {
  return [message, suggestion.summary, suggestion.caveat].filter(Boolean).join(" ");
}

/** The first `limit` items, and how many are left out. It never leaves out just one, since saying so takes a line. */
export function firstOf<Item>(items: readonly Item[], limit: number): { shown: readonly Item[]; more: number } {
  const shown = items.length > limit + 1 ? items.slice(0, limit) : items;
  return { shown, more: items.length - shown.length };
}
