/** Facts from text that is not parsed as Ruby: templates, YAML, and Ruby that could not be read. */

import { isLocaleCode } from "../knowledge/locales.js";
import { lastSegment } from "../knowledge/vocabulary.js";
import { packTree } from "../syntax/packed-tree.js";
import { emptyTree } from "../syntax/syntax-tree.js";
import { codeInTemplate, erbCodeIn, withoutProse } from "./embedded-code.js";
import type { FileFacts, Reference, Scope } from "./facts.js";
import { groupByName, indexOutline, mentionsOf } from "./outline-index.js";
import type { Span, UseKind } from "./syntax-facts.js";
import { hashOfWord } from "./words.js";

/** `translations` is YAML whose values are words for people. */
export type TextKind = "template" | "yaml" | "translations" | "unparsed";

const NAME = String.raw`(?:::)?\p{Lu}[\p{L}\p{N}_]*(?:::\p{Lu}[\p{L}\p{N}_]*)*`;
const CONSTANT = new RegExp(String.raw`(?<![\p{L}\p{N}_@$])${NAME}`, "gu");
const OPENED = new RegExp(
  String.raw`\b(?:class|module)[ \t]+(?:<<[ \t]*)?(${NAME})|(${NAME})\.(?:class_e|module_e|include|prepend|extend)`,
  "gu",
);
const YAML_VALUE = new RegExp(
  String.raw`(?:: +|- +|[\[,] *|^ *(?=["']?[\w:]+::))["']?(${NAME})(?=["']? *(?::(?: |\r?$)|[,\]}]|\r?$))`,
  "gmud",
);
const YAML_TAG = new RegExp(String.raw`!ruby/[\w-]+(?::| +["'])(${NAME})`, "gud");
/** A quoted value is matched too, so that a `#` in it is passed over. */
const YAML_COMMENT = /(?<![^\s[{,])(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(#[^\r\n]*))/g;
const YAML_TOP_KEY = /^["']?([^\s#"'<][^\n]*?)["']?:(?: +(\S)|\s)/gm;
/** A word in quotes, as in `link_to "Search"`, is mostly for people. */
const LABEL_END = /["'](?!\.(?:safe_)?constantize)/y;
const CALLED = /&?\.([a-z_]\w*[?!]?)/y;
const CLASS_USE = /\.new\b|\bclass [\w:#{}]+ < [\w:]+/g;
const NAME_AT_END = /(?<![\w@$])[A-Z]\w*$/;
const MAX_NAME_LENGTH = 80;

export function extractTextFacts(text: string, kind: TextKind): FileFacts {
  const everything = { start: 0, end: text.length };
  const top: Scope = { form: "top", parent: -1, ...everything, steps: [] };
  const groups = groupByName(firstOfEach(referencesIn(text, kind)));
  const outline = indexOutline([top]);
  if (kind === "unparsed") outline.misreadNames = namesOpenedIn(text, [everything]);
  return {
    mentions: mentionsOf(groups),
    outline,
    members: [],
    tree: packTree(emptyTree(0)),
    words: kind === "template" ? wordsInTemplate(text) : new Int32Array(),
    detail: { bodies: [], references: [...groups.values()], variables: [] },
  };
}

function referencesIn(text: string, kind: TextKind): Reference[] {
  if (kind === "unparsed") return wordsIn(text, { start: 0, end: text.length }, "unread");
  if (kind === "template") return codeInTemplate(text).flatMap((span) => namesInCode(text, span));

  // ERB runs before the YAML is read, so its code counts even in a comment.
  const inCode = erbCodeIn(text).flatMap((span) => namesInCode(text, span));
  if (kind === "translations" && !text.includes("!ruby/")) return inCode;
  const data = text.replace(YAML_COMMENT, (match, comment) => (comment ? " ".repeat(match.length) : match));
  const values = kind === "translations" || holdsTranslations(data) ? [] : namesMatching(YAML_VALUE, data);
  return [...inCode, ...yamlTagsIn(data), ...values];
}

/** Every word in the span that could be a constant. */
export function wordsIn(text: string, span: Span, kind: UseKind): Reference[] {
  const matches = text.slice(span.start, span.end).matchAll(CONSTANT);
  return Array.from(matches, ({ 0: path, index }) => textReference(kind, path, span.start + index));
}

/** `Name.new`, `class Child < Name` and `!ruby/object:Name` in a string, which may be for `eval`, a template or YAML. */
export function codeInStrings(text: string, known: readonly Reference[], comments: readonly Span[]): Reference[] {
  const ends = new Set(known.map(({ end }) => end));
  const found = text.includes("!ruby/") ? yamlTagsIn(text) : [];
  for (const { 0: match, index } of text.matchAll(CLASS_USE)) {
    const end = match.startsWith(".") ? index : index + match.length;
    if (ends.has(end)) continue;
    const path = NAME_AT_END.exec(text.slice(Math.max(end - MAX_NAME_LENGTH, 0), end))?.[0];
    if (path) found.push(textReference("maybe-named", path, end - path.length));
  }
  return firstOfEach(found.filter(({ start }) => !comments.some((each) => each.start <= start && start < each.end)));
}

export function namesOpenedIn(text: string, spans: readonly Span[]): string[] {
  const matches = spans.flatMap(({ start, end }) => [...text.slice(start, end).matchAll(OPENED)]);
  return [...new Set(matches.map(([, opened, evaluated]) => lastSegment(opened ?? evaluated ?? "")))];
}

function wordsInTemplate(text: string): Int32Array {
  const code = codeInTemplate(text).map(({ start, end }) => withoutProse(text.slice(start, end)));
  return Int32Array.from(
    new Set(
      code
        .join("\n")
        .match(/[\p{L}_][\p{L}\p{N}_]*[?!]?/gu)
        ?.map(hashOfWord),
    ),
  );
}

function namesInCode(text: string, { start, end }: Span): Reference[] {
  const code = withoutProse(text.slice(start, end));
  return Array.from(code.matchAll(CONSTANT), ({ 0: path, index }) => {
    const after = index + path.length;
    LABEL_END.lastIndex = after;
    const isLabel = /["']/.test(code.charAt(index - 1)) && !path.includes("::") && LABEL_END.test(code);
    const reference = textReference(isLabel ? "maybe-named" : "named", path, start + index);
    CALLED.lastIndex = after;
    const name = CALLED.exec(code)?.[1];
    if (name) reference.call = { name, start: reference.start, end: start + CALLED.lastIndex };
    return reference;
  });
}

/** Rails's translations have locales for their top keys, wherever they lie. */
function holdsTranslations(yaml: string): boolean {
  const keys = [...yaml.matchAll(YAML_TOP_KEY)];
  return keys.length > 0 && keys.every(([, key = "", value]) => value === undefined && isLocaleCode(key));
}

function yamlTagsIn(text: string): Reference[] {
  return namesMatching(YAML_TAG, text).map((reference) => ({ ...reference, passedTo: "!ruby/object" }));
}

function namesMatching(pattern: RegExp, text: string): Reference[] {
  return Array.from(text.matchAll(pattern), (match) =>
    textReference("named", match[1] ?? "", match.indices?.[1]?.[0] ?? 0),
  );
}

function textReference(kind: UseKind, path: string, start: number): Reference {
  return { kind, path, scope: 0, through: "text", start, end: start + path.length };
}

/** One for each thing that is done with each name. */
function firstOfEach(references: readonly Reference[]): Reference[] {
  const byUse = new Map<string, Reference>();
  for (const reference of references) {
    const use = `${reference.path} ${reference.call?.name} ${reference.passedTo}`;
    if (!byUse.has(use)) byUse.set(use, reference);
  }
  return [...byUse.values()];
}
