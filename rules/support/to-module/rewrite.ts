/** Collects the edits of one change, and lays them out as a person would. */
import type { Edit, Place, SourceFile, Span } from "mixlint/rule";
import { contains, lineEnd, lineStart, nextLineStart, placeIn, textIn, textWith, wholeLines } from "../source-text.js";

const OPENS_BODY = /^\s*(class|module)\b|\bdo\s*(#.*)?$/;

export class Rewrite {
  private readonly changes: Edit[] = [];
  private readonly removedLines: Place[] = [];
  private readonly removed: Place[] = [];
  /** The first reason why the edits would not give a working program. */
  obstacle: string | undefined;
  /** The first reason why they would not even serve as a suggestion. */
  flaw: string | undefined;

  /** The rewritten definition would be broken. */
  block(reason: string): void {
    this.flaw ??= reason;
    this.leaveToUser(reason);
  }

  /** The rewritten definition is sound, but some caller has to be changed by hand. */
  leaveToUser(reason: string): void {
    this.obstacle ??= reason;
  }

  /** It takes the place of any edits within it. */
  replace(file: SourceFile, span: Span, text: string): void {
    this.changes.push({ place: placeIn(file, span), text });
  }

  insert(file: SourceFile, offset: number, text: string): void {
    this.replace(file, { start: offset, end: offset }, text);
  }

  /** Takes out a statement with its line or its semicolon. A comment after it stays. */
  remove(statement: Place): void {
    if (this.isRemoved(statement)) return;
    this.removed.push(statement);

    const { file, start, end } = statement;
    const after = file.text.slice(end, lineEnd(file, end));
    const lines = wholeLines(statement);
    if (lines && !after.includes("#")) {
      this.removedLines.push(lines);
    } else if (lines || /^\s*(;|$|#|end\b|\})/.test(after)) {
      this.replace(file, { start, end: end + after.search(/[^\s;]|$/) }, "");
    } else {
      this.block("a statement that has to go is part of an expression");
    }
  }

  isRemoved(place: Place): boolean {
    return this.removed.some((removed) => removed.file === place.file && contains(removed, place));
  }

  /** The text of a place without the statements that were taken out of it. */
  remainderOf(place: Place): string {
    const gaps = this.removed.map((removed) => ({ place: removed, text: "" })).filter(within(place.file, place));
    return textWith(place, replacementsIn(place.file, settle(gaps)));
  }

  /** The text of a span with the edits so far, for code that moves. */
  render(file: SourceFile, span: Span): string {
    return textWith(placeIn(file, span), replacementsIn(file, settle(this.changes.filter(within(file, span)))));
  }

  /** In order, with none overlapping or touching another. */
  edits(): Edit[] {
    const removals = joinAcrossBlankLines(this.removedLines).map((place) => ({ place: withGap(place), text: "" }));
    return settle([...this.changes, ...removals]);
  }
}

export function replacementsIn(file: SourceFile, edits: readonly Edit[]): (Span & { text: string })[] {
  return edits.flatMap(({ place, text }) =>
    place.file === file ? [{ start: place.start, end: place.end, text }] : [],
  );
}

function within(file: SourceFile, span: Span): (edit: Edit) => boolean {
  return ({ place }) => place.file === file && contains(span, place);
}

/** An insertion sorts before what is replaced at its offset, and a replacement before those within it. */
function byPlace(a: Place, b: Place): number {
  if (a.file !== b.file) return a.file.path < b.file.path ? -1 : 1;
  return a.start - b.start || Number(a.end > a.start) - Number(b.end > b.start) || b.end - a.end;
}

function settle(edits: readonly Edit[]): Edit[] {
  const settled: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => byPlace(a.place, b.place))) {
    const last = settled.at(-1);
    if (last?.place.file !== edit.place.file || last.place.end < edit.place.start) {
      settled.push(edit);
    } else if (last.place.end === edit.place.start) {
      settled[settled.length - 1] = { place: { ...last.place, end: edit.place.end }, text: last.text + edit.text };
    }
  }
  return settled;
}

function joinAcrossBlankLines(lines: readonly Place[]): Place[] {
  const joined: Place[] = [];
  for (const place of lines.toSorted(byPlace)) {
    const last = joined.at(-1);
    if (last?.file === place.file && place.file.text.slice(last.end, place.start).trim() === "") {
      joined[joined.length - 1] = { ...last, end: Math.max(last.end, place.end) };
    } else {
      joined.push(place);
    }
  }
  return joined;
}

/** Widens removed lines by the blank line that would otherwise be doubled, or left at the edge of a body. */
function withGap({ file, start, end }: Place): Place {
  const above = { start: lineStart(file, Math.max(start - 1, 0)), end: start };
  const below = { start: end, end: nextLineStart(file, end) };
  const [textAbove, textBelow] = [textIn(file, above).trim(), textIn(file, below).trim()];

  if (textBelow === "" && (textAbove === "" || OPENS_BODY.test(textAbove))) return { file, start, end: below.end };
  if (textAbove === "" && /^end\b/.test(textBelow)) return { file, start: above.start, end };
  return { file, start, end };
}
