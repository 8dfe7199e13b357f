/** Finding the edges of a definition's parts, and taking a method out with all that belongs to it. */
import type { Declaration, Definition, Macro, Method, Place, Side } from "mixlint/rule";
import { VISIBILITY_MACROS } from "../inert-macros.js";
import { contains, lineStart, placeIn, startsLine, textOf } from "../source-text.js";
import { isRemoval } from "../written-method.js";
import type { Rewrite } from "./rewrite.js";

/** Where the body begins: after the name, the superclass, or the `do` of a block. */
export function headerEnd({ form, place, superclass, whole }: Definition): number {
  const end = Math.max(place.end, superclass?.end ?? 0);
  if (form === "class" || form === "module") return end;
  const opener = /^\s*(?:;|\n)|(?:\bdo\b|\{)(?:\s*\|[^|]*\|)?/.exec(place.file.text.slice(end, whole.end));
  return opener ? end + opener.index + opener[0].trimEnd().length : whole.end;
}

/** The statement with the `private` that may stand before it on its line. */
export function withModifier(klass: Declaration, statement: Place): Place {
  const modifier = klass.macros.find(
    ({ name, place }) =>
      (VISIBILITY_MACROS.has(name) || name === "private_class_method" || name === "ruby2_keywords") &&
      place.file === statement.file &&
      contains(place, statement),
  );
  return modifier?.place ?? statement;
}

/** The Sorbet `sig` that stands right before a statement. */
export function signatureOf(klass: Declaration, { file, start }: Place): Place | undefined {
  const before = klass.macros.findLast(
    ({ name, place }) => name === "sig" && place.file === file && place.end <= start,
  );
  return before && holdsOnlyComments(file.text.slice(before.place.end, start)) ? before.place : undefined;
}

/** Where a statement begins, counting its `sig` and the comment lines right above it. */
export function startWithComments(klass: Declaration, statement: Place): number {
  const first = signatureOf(klass, statement) ?? statement;
  if (!startsLine(first)) return first.start;

  const { file } = first;
  let start = lineStart(file, first.start);
  while (start > 0 && /^\s*#/.test(file.text.slice(lineStart(file, start - 1), start)))
    start = lineStart(file, start - 1);
  return start;
}

export function removeMethod(rewrite: Rewrite, { owner, statement, definition }: Method): void {
  if (statement) removeMember(rewrite, owner, withModifier(owner, statement), definition);
}

/** A `class << self` that holds nothing else goes too. */
export function removeMember(rewrite: Rewrite, klass: Declaration, statement: Place, definition?: Definition): void {
  const { file } = statement;
  const signature = signatureOf(klass, statement);
  const block = definition?.singletonBlocks.find((span) => contains(span, statement));
  if (
    block &&
    isAllThatIsLeft(rewrite, placeIn(file, block), { ...statement, start: (signature ?? statement).start })
  ) {
    rewrite.remove(placeIn(file, block));
    return;
  }
  if (signature) rewrite.remove(signature);
  rewrite.remove(statement);
}

function isAllThatIsLeft(rewrite: Rewrite, block: Place, member: Place): boolean {
  const before = rewrite.remainderOf({ ...block, end: member.start });
  const after = rewrite.remainderOf({ ...block, start: member.end });
  return /^class\s*<<\s*self[\s;]*(private[\s;]+)?$/.test(before) && /^[\s;]*end$/.test(after);
}

/** Takes the named symbols out of calls such as `private :a, :b`, and the call itself if none is left. */
export function removeNamesFromMacros(
  rewrite: Rewrite,
  klass: Declaration,
  isDoomed: (macro: Macro, name: string) => boolean,
): void {
  for (const macro of klass.macros) {
    const { file } = macro.place;
    const kept = macro.arguments.filter(
      ({ kind, name }) => !((kind === "symbol" || kind === "string") && isDoomed(macro, name ?? "")),
    );
    const [first, last] = [macro.arguments[0], macro.arguments.at(-1)];
    if (!first || !last || kept.length === macro.arguments.length) continue;

    const list = kept.map((argument) => textOf(placeIn(file, argument))).join(", ");
    if (kept.length > 0) rewrite.replace(file, { start: first.start, end: last.end }, list);
    else removeMember(rewrite, klass, macro.place, macro.definition);
  }
}

function holdsOnlyComments(text: string): boolean {
  return text.split("\n").every((line) => /^[\s;]*(#|$)/.test(line));
}

/** Replaced ones too: they may belong to another script, and are in any case still run. */
export function writtenMethods(klass: Declaration, side: Side): Method[] {
  return klass.methodHistory.filter(
    (method) => method.side === side && method.how !== "visibility" && !isRemoval(method) && !method.triggeredAt,
  );
}
