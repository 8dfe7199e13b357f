/** Phrases that several formats share. */
import type { FindingFix, Location } from "../lint/result.js";
import { inlineText, startsLikeCommand } from "./escape.js";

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

/** How to apply a fix, and why it is unsafe if it is. Not yet escaped. */
export function describeFix(fix: FindingFix): string {
  const files = new Set(fix.edits.map((edit) => edit.path)).size;
  const reach = files > 1 ? ` (edits ${files} files)` : "";
  if (fix.safety === "safe") return `safe, with --fix${reach}`;
  return `unsafe, with --fix --unsafe-fixes${reach}${fix.reason ? `: ${fix.reason}` : ""}`;
}

/** The first `limit` items, and how many are left out. It never leaves out just one, since saying so takes a line. */
export function firstOf<Item>(items: readonly Item[], limit: number): { shown: readonly Item[]; more: number } {
  const shown = items.length > limit + 1 ? items.slice(0, limit) : items;
  return { shown, more: items.length - shown.length };
}
