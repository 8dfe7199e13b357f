/** Respells valid Ruby that the grammar misreads. Names are always cut from the original text. */
import type { ParsedNode, ParsedTree } from "./syntax-tree.js";

export interface Repair {
  text: string;
  /** Offsets in the repaired text of the characters that were added. */
  insertions: number[];
}

// A private-use character marks where a character is to be added.
const ADD_PARENTHESIS = "\uE000";
const ADD_NAME = "\uE001";
const ADD_NEWLINE = "\uE002";
const ADDED: Record<string, string> = { [ADD_PARENTHESIS]: ")", [ADD_NAME]: "_", [ADD_NEWLINE]: "\n" };
const MARKS = /[\uE000-\uE002]/g;

const WIDE_CAPITAL = /(?<![\p{L}\p{N}_@$?\\])[\p{Lu}\p{Lt}]/uy;
const ENDLESS_COMMAND =
  /^([ \t]*(?:\w+ )?def [^\s(]+(?:\(.*?\))? *= *(?:\r?\n *)?(?:(?:"[^"\n]*"|[\w@:]+)\.)*[a-z_]\w*[?!]?) (?!(?:if|unless|rescue|and|or|do|while|until|in)\b)([\w"'@$]|::?\w|[*&]\w)((?:"[^"\n]*"|'[^'\n]*'|,\s*\n|[^#\r\n])*?)(?= *(?:#.*)?\r?$)/gm;
const BARE_BLOCK_PARAMETER = /([(,]\s*|def [^\s(]+ )&(?=[ \t]*(?:#.*)?\r?\n)/g;
const PUNCTUATION_GLOBAL_SYMBOL = /:\$[^\w\s]/g;
const KEYWORD_AS_NAME = /(?<=\bdef )(?:self|super)(?=\()|\bdefined(?=\?: )/g;
const WIDE_SYMBOL = /(?<=[\s(,[]:)[^\p{ASCII}\p{L}]+/gu;

/** The grammar takes `Élan` for a local variable. */
export function withAsciiCapitals(text: string): string {
  return text.replace(/[\u0080-\uffff]/g, (unit, offset: number) => {
    WIDE_CAPITAL.lastIndex = offset;
    return WIDE_CAPITAL.exec(text)?.[0] === unit ? "X" : unit;
  });
}

/** Undefined if the text has none of the known forms. */
export function repairKnownGaps(text: string): Repair | undefined {
  if (text.search(MARKS) >= 0) return undefined;
  const marked = text
    .replace(ENDLESS_COMMAND, `$1($2$3${ADD_PARENTHESIS}`)
    .replace(BARE_BLOCK_PARAMETER, `$&${ADD_NAME}`)
    // A heredoc's terminator may be the last thing in the file.
    .replace(/[^\n]$/, (last) => (text.includes("<<") ? last + ADD_NEWLINE : last))
    .replace(PUNCTUATION_GLOBAL_SYMBOL, () => ":$a")
    .replace(KEYWORD_AS_NAME, plainName)
    .replace(WIDE_SYMBOL, plainName);
  if (marked === text) return undefined;

  const insertions: number[] = [];
  const repaired = marked.replace(MARKS, (mark, offset: number) => {
    insertions.push(offset);
    return ADDED[mark] ?? "";
  });
  return { text: repaired, insertions };
}

function plainName(name: string): string {
  return "x".repeat(name.length);
}

/** Moves a repaired text's tree back onto the original offsets. */
export function undoInsertions(tree: ParsedTree, insertions: readonly number[]): void {
  if (insertions.length === 0) return;
  const original = (offset: number): number => {
    const after = insertions.findIndex((insertion) => insertion >= offset);
    return offset - (after < 0 ? insertions.length : after);
  };
  const pending: ParsedNode[] = [tree.root];
  const spans = [...tree.comments];
  for (let node = pending.pop(); node; node = pending.pop()) {
    spans.push(node);
    for (const child of node.children) pending.push(child);
  }
  for (const span of spans) {
    span.start = original(span.start);
    span.end = original(span.end);
  }
}
