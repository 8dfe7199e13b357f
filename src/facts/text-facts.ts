/** Facts from text that is not parsed as Ruby: templates, YAML, and Ruby that could not be read. */

import { lastSegment } from "../knowledge/vocabulary.js";
import type { FileFacts, Reference, Scope } from "./facts.js";
import { groupByName, indexOutline, mentionsOf } from "./outline-index.js";
import type { Span, UseKind } from "./syntax-facts.js";

const NAME = String.raw`(?:::)?\p{Lu}[\p{L}\p{N}_]*(?:::\p{Lu}[\p{L}\p{N}_]*)*`;
const CONSTANT = new RegExp(String.raw`(?<![\p{L}\p{N}_@$])${NAME}`, "gu");
const OPENED = new RegExp(
  String.raw`\b(?:class|module)[ \t]+(?:<<[ \t]*)?(${NAME})|(${NAME})\.(?:class_e|module_e|include|prepend|extend)`,
  "gu",
);
const YAML_VALUE = new RegExp(
  String.raw`(?:: +|- +|[\[,] *|!ruby/\w+:|^ *(?=["']?[\w:]+::))["']?(${NAME})(?=["']? *(?::(?: |\r?$)|[,\]}]|#|\r?$))`,
  "gmud",
);
const STRING = /"(?:[^"\\\n#]|\\.|#\{[^}\n]*\}|#(?!\{))*"|(?<!\w)'(?:[^'\\\n]|\\.)*'/g;
const CLASS_USE = /\.new\b|\bclass [\w:#{}]+ < [\w:]+/g;
const NAME_AT_END = /(?<![\w@$])[A-Z]\w*$/;
const MAX_NAME_LENGTH = 80;
const ERB_CODE = /<%(?![%#])(.*?)(?:%>|$)/dgs;
/** In Haml and Slim: what follows `=`, `-` or `~`, attribute lists, interpolations, and continued lines. */
const INDENTED_CODE =
  /(?:^[ \t]*[-~](?!#)|=|#?\{|\()((?:,[ \t]*\r?\n|[^\n])*)|^([ \t]*):?ruby:?[ \t]*\r?\n((?:\2[ \t]+.*\n?|\r?\n)*)/dgm;

export function extractTextFacts(text: string, kind: "template" | "yaml" | "unparsed"): FileFacts {
  const everything = { start: 0, end: text.length };
  const references =
    kind === "unparsed"
      ? wordsIn(text, everything, "unread")
      : [
          ...codeIn(text, kind).flatMap((span) => namesInCode(text, span)),
          ...(kind === "yaml" ? yamlValues(text) : []),
        ];
  const top: Scope = { form: "top", parent: -1, ...everything, steps: [] };
  const groups = groupByName(firstOfEach(references));
  const outline = indexOutline([top]);
  if (kind === "unparsed") outline.misreadNames = namesOpenedIn(text, [everything]);
  return {
    mentions: mentionsOf(groups),
    outline,
    members: [],
    detail: { bodies: [], references: [...groups.values()], variables: [] },
  };
}

/** Every word in the span that could be a constant. */
export function wordsIn(text: string, span: Span, kind: UseKind): Reference[] {
  const matches = text.slice(span.start, span.end).matchAll(CONSTANT);
  return Array.from(matches, ({ 0: path, index }) => textReference(kind, path, span.start + index));
}

/** `Name.new` and `class Child < Name` in a string, which may be code for `eval` or for a template. */
export function codeInStrings(text: string, known: readonly Reference[], comments: readonly Span[]): Reference[] {
  const ends = new Set(known.map(({ end }) => end));
  const found: Reference[] = [];
  let comment = 0;
  for (const { 0: match, index } of text.matchAll(CLASS_USE)) {
    const end = match.startsWith(".") ? index : index + match.length;
    while ((comments[comment]?.end ?? Infinity) < end) comment++;
    if (ends.has(end) || (comments[comment]?.start ?? Infinity) <= index) continue;
    const path = NAME_AT_END.exec(text.slice(Math.max(end - MAX_NAME_LENGTH, 0), end))?.[0];
    if (path) found.push(textReference("maybe-named", lastSegment(path), end - lastSegment(path).length));
  }
  return firstOfEach(found);
}

export function namesOpenedIn(text: string, spans: readonly Span[]): string[] {
  const matches = spans.flatMap(({ start, end }) => [...text.slice(start, end).matchAll(OPENED)]);
  return [...new Set(matches.map(([, opened, evaluated]) => lastSegment(opened ?? evaluated ?? "")))];
}

/** A word in a sentence, as in `link_to "New Search"`, names no class. */
function namesInCode(text: string, span: Span): Reference[] {
  const prose = [...text.slice(span.start, span.end).matchAll(STRING)]
    .filter(([string]) => string.includes(" ") && !string.includes("#{"))
    .map(({ 0: string, index }) => ({ start: span.start + index, end: span.start + index + string.length }));
  return wordsIn(text, span, "named").filter(
    ({ start }) => !prose.some((each) => each.start < start && start < each.end),
  );
}

function codeIn(text: string, kind: "template" | "yaml"): Span[] {
  const isErb = kind === "yaml" || text.includes("<%") || /^\s*<[!a-z]/i.test(text);
  return Array.from(text.matchAll(isErb ? ERB_CODE : INDENTED_CODE), ({ indices }) => {
    const [start, end] = indices?.[1] ?? indices?.[3] ?? [0, 0];
    return { start, end };
  });
}

function yamlValues(text: string): Reference[] {
  return Array.from(text.matchAll(YAML_VALUE), (match) =>
    textReference("named", match[1] ?? "", match.indices?.[1]?.[0] ?? 0),
  );
}

function textReference(kind: UseKind, path: string, start: number): Reference {
  return { kind, path, scope: 0, through: "text", start, end: start + path.length };
}

function firstOfEach(references: readonly Reference[]): Reference[] {
  const byPath = new Map<string, Reference>();
  for (const reference of references) if (!byPath.has(reference.path)) byPath.set(reference.path, reference);
  return [...byPath.values()];
}
