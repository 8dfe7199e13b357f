/** Changes to code, by its structure. One draft gives both a fix's edits and a suggestion's text. */

import { type Binding, type Code, trailingHeredocs } from "../analysis/code.js";
import { holds } from "../analysis/places.js";
import { contains } from "../base/span.js";
import { CodeNode } from "../facts/code.js";
import type { Place } from "../graph/model.js";
import { endsLine, isFixedLine, lineStart, marginOf, nextLineStart, startsLine, withComments } from "./layout.js";
import type { Edit } from "./remedy.js";
import { FIXED_LINE_END, finished, indent } from "./write.js";

/**
 * New text is written at the left margin, and is indented to where it lands. A change inside one that replaces
 * more is left out of the edits, so make the inner changes first, and `print` them into the outer one.
 */
export class Draft {
  readonly #changes: Edit[] = [];
  readonly #removed = new Set<Code>();

  replace(place: Place, text: string): void {
    const { file, start, end } = place;
    const margin = marginOf(place);
    const indented = indent(text, margin);
    this.#change({ file, start, end }, indented.startsWith(margin) ? indented.slice(margin.length) : indented);
  }

  insertBefore({ file, start }: Place, text: string): void {
    this.replace({ file, start, end: start }, text);
  }

  insertAfter({ file, end }: Place, text: string): void {
    this.replace({ file, start: end, end }, text);
  }

  /** Adds lines above a statement and its comments. End the text with `\n` for a blank line between. */
  addAbove(statement: Code, text: string): void {
    if (!startsLine(statement)) return this.insertBefore(statement, `${text.trimEnd()}; `);
    const start = lineStart(statement.file, withComments(statement).start);
    this.#change({ file: statement.file, start, end: start }, `${indent(text, marginOf(statement))}\n`);
  }

  /** Adds lines below a statement. Start the text with `\n` for a blank line between. */
  addBelow(statement: Code, text: string): void {
    const { file, end } = withComments(statement);
    this.#change({ file, start: end, end }, `\n${indent(text, marginOf(statement))}`);
  }

  /** Takes out a statement with its comments and a blank line, or an argument or parameter with its comma. */
  remove(code: Code): void {
    this.#removed.add(code);
  }

  /** Gives a local or parameter another name. A keyword parameter's callers are left to you. */
  rename(binding: Binding, name: string): void {
    if (name !== binding.name) for (const occurrence of binding.occurrences) this.replaceName(occurrence, name);
  }

  /** Changes the name in a local, variable, call or `def`. The value in `{ name: }` is spelled out. */
  replaceName(code: Code, name: string): void {
    const { file } = code;
    if (code.form === "shorthand") this.insertAfter(code.parent ?? code, ` ${name}`);
    else if (code.nameSpan) this.#change({ file, ...code.nameSpan }, name);
  }

  /** The code with this draft's changes, moved to the left margin. Heredocs that it opens follow it. */
  print(place: Place): string {
    const { file } = place;
    const margin = marginOf(place);
    const heredocs = place instanceof CodeNode ? trailingHeredocs(place).flatMap(({ heredoc }) => heredoc ?? []) : [];
    const text = [place, ...heredocs].map(({ start, end }) => this.#changed({ file, start, end }, margin)).join("");
    return text.replace(/\n([ \t]*)/g, (_, space: string) => `\n${space.slice(margin.length)}`);
  }

  edits(): Edit[] {
    const edits = outermost([...this.#changes, ...this.#removals()]);
    return joined(edits).map(({ place, text }) => ({ place, text: finished(text) }));
  }

  #change(place: Place, text: string): void {
    const isSame = ({ place: other }: Edit): boolean =>
      other.file === place.file && other.start === place.start && other.end === place.end;
    const earlier = place.start < place.end ? this.#changes.findIndex(isSame) : -1;
    if (earlier >= 0) this.#changes.splice(earlier, 1);
    this.#changes.push({ place, text });
  }

  #changed(place: Place, margin: string): string {
    const { file } = place;
    const original = (start: number, end: number): string =>
      file.text
        .slice(start, end)
        .replace(/\r?\n/g, (lineEnd, at: number) =>
          isFixedLine(file, start + at + lineEnd.length, margin) ? FIXED_LINE_END : "\n",
        );
    const isWithin = (edit: Edit): boolean => holds(place, edit.place);
    // A statement that is moved is removed from its old place, but still prints.
    const removals = this.#removals((code) => !contains(code, place) && withComments(code).start !== place.start);
    let text = "";
    let from = place.start;
    for (const edit of outermost([...this.#changes, ...removals].filter(isWithin))) {
      text += original(from, Math.max(from, edit.place.start)) + edit.text;
      from = edit.place.end;
    }
    return text + original(from, place.end);
  }

  /** Neighbours that all go are taken out as one, so that one separator is left between those that stay. */
  #removals(counts: (code: Code) => boolean = () => true): Edit[] {
    const isGone = (code: Code | undefined): boolean => code !== undefined && this.#removed.has(code) && counts(code);
    return [...this.#removed].filter(isGone).flatMap((first) => {
      const siblings = first.parent?.all(first.role) ?? [first];
      const index = siblings.indexOf(first);
      if (isGone(siblings[index - 1])) return [];
      let next = index + 1;
      while (isGone(siblings[next])) next++;
      const run = { first, last: siblings[next - 1] ?? first, before: siblings[index - 1], after: siblings[next] };
      return [{ place: first.role === "statement" ? statementsPlace(run) : itemsPlace(run), text: "" }];
    });
  }
}

interface Run {
  readonly first: Code;
  readonly last: Code;
  readonly before: Code | undefined;
  readonly after: Code | undefined;
}

function itemsPlace({ first, last, before, after }: Run): Place {
  const { file, parent } = first;
  if (after) return { file, start: first.start, end: after.start };
  if (before) return { file, start: before.end, end: last.end };
  // A `super` with no list would pass its method's arguments.
  const list = parent?.kind === "super" ? undefined : parent?.listSpan;
  if (!list) return { file, start: first.start, end: last.end };
  return { file, start: list.start - (file.text[list.start - 1] === " " ? 1 : 0), end: list.end };
}

function statementsPlace({ first, last, before, after }: Run): Place {
  const { file } = first;
  if (!startsLine(first) || !endsLine(last)) {
    const separator = /^[ \t]*;[ \t]*/.exec(file.text.slice(last.end, nextLineStart(file, last.end)))?.[0] ?? "";
    const start = before && !separator && !startsLine(first) ? before.end : first.start;
    return { file, start, end: last.end + separator.length };
  }
  const isBlank = (offset: number): boolean =>
    offset < file.text.length && file.text.slice(offset, nextLineStart(file, offset)).trim() === "";
  let start = lineStart(file, withComments(first).start);
  let end = nextLineStart(file, withComments(last).end);
  const above = lineStart(file, Math.max(start - 1, 0));
  if (isBlank(end) && (!before || isBlank(above))) end = nextLineStart(file, end);
  else if (!after && isBlank(above)) start = above;
  return { file, start, end };
}

/** In order, without those that lie inside another. Insertions at one offset keep the order they were made in. */
function outermost(edits: readonly Edit[]): Edit[] {
  const hides = ({ place: outer }: Edit, { place: inner }: Edit): boolean =>
    outer !== inner &&
    holds(outer, inner) &&
    (inner.start < inner.end
      ? outer.end - outer.start > inner.end - inner.start
      : outer.start < inner.start && inner.end < outer.end);
  return edits
    .filter((edit) => !edits.some((other) => hides(other, edit)))
    .toSorted(
      ({ place: a }, { place: b }) => a.file.path.localeCompare(b.file.path) || a.start - b.start || a.end - b.end,
    );
}

/** Edits that touch become one, so that their order is never in doubt. */
function joined(edits: readonly Edit[]): Edit[] {
  const result: Edit[] = [];
  for (const { place, text } of edits) {
    const last = result.at(-1);
    if (last?.place.file !== place.file || last.place.end < place.start) result.push({ place, text });
    else
      result.splice(-1, 1, {
        place: { ...last.place, end: Math.max(last.place.end, place.end) },
        text: last.text + text,
      });
  }
  return result;
}
