/** From the graph's files, places and methods to their code. */

import { contains, type Span } from "../base/span.js";
import type { CodeKind, CodeNode, LocalBinding } from "../facts/code.js";
import { readCode } from "../facts/code-reader.js";
import type { Method, Place, SourceFile } from "../graph/model.js";
import { memo } from "./memo.js";
import { hasBody } from "./methods.js";
import { syntaxOf } from "./syntax-source.js";

/** An expression or statement. It is a `Place` too. */
export type Code = CodeNode<SourceFile>;
export type Binding = LocalBinding<SourceFile>;

/** It has no statements for a template or YAML, and lacks those that the grammar could not read. */
export const programOf = memo((file: SourceFile): Code => readCode(syntaxOf(file).root, file.text, file));

export const commentsOf = memo((file: SourceFile): readonly Span[] => syntaxOf(file).comments);

/** The innermost code that holds the place, or with `kinds`, the innermost of one of those. */
export function codeAt(place: Place): Code;
export function codeAt(place: Place, ...kinds: CodeKind[]): Code | undefined;
export function codeAt(place: Place, ...kinds: CodeKind[]): Code | undefined {
  let code = programOf(place.file);
  for (let inner = childAt(code, place); inner; inner = childAt(code, place)) code = inner;
  return kinds.length === 0 || kinds.includes(code.kind) ? code : code.enclosing(...kinds);
}

function childAt(code: Code, span: Span): Code | undefined {
  // An empty place stands for what starts there.
  const sought = { start: span.start, end: Math.max(span.end, span.start + 1) };
  const holder = code.children.findLast((child) => contains(child, sought));
  if (holder) return holder;
  const before = code.children.findLast((child) => child.end <= span.start);
  return before && trailingHeredocs(before).find(({ heredoc }) => heredoc && contains(heredoc, sought));
}

/** The heredocs that it opens, and whose lines follow its end. */
export function trailingHeredocs(code: Code): Code[] {
  const { text } = code.file;
  const lastLine = Math.max(code.start, text.lastIndexOf("\n", code.end - 1));
  if (!text.slice(lastLine, code.end).includes("<<")) return [];
  return [code, ...code.everywhere("string")].filter(({ heredoc }) => heredoc && heredoc.start >= code.end);
}

/** The `def`, or the block of the `define_method`, that runs when the method is called. */
export function codeOf(method: Method): Code | undefined {
  if (!hasBody(method)) return method.original && codeOf(method.original);
  if (!method.statement) return undefined;
  const statement = codeAt(method.statement, method.how === "def" ? "def" : "call");
  if (statement?.kind === "def") return statement;
  return statement?.child("block") ?? statement?.arguments.find(({ kind }) => kind === "block");
}

/** What stands inside any parentheses. */
export function unwrapped(code: Code): Code {
  const [only, other] = code.kind === "body" ? code.children : [];
  return only && !other && code.form !== "interpolation" ? unwrapped(only) : code;
}

/** The conditions that decide whether it runs, innermost first, with the early exits before it, up to its scope. */
export function conditionsOn(code: Code): Code[] {
  const conditions: (Code | undefined)[] = [];
  for (let inner = code; inner.parent && (inner === code || !inner.isScope); inner = inner.parent) {
    const { parent, role } = inner;
    if (role === "right") conditions.push(parent.child("left"));
    else if (role === "statement") conditions.push(...exitsBefore(inner, parent));
    else if (role !== "condition") conditions.push(parent.child("condition"));
    if (parent.kind === "when" && role === "body") conditions.push(...parent.all("pattern"));
  }
  return conditions.filter((condition) => condition !== undefined);
}

function exitsBefore(statement: Code, body: Code): (Code | undefined)[] {
  const leaves = (code: Code): boolean => code.kind === "jump" || (code.isSelfCall && code.name === "raise");
  return body.children
    .filter((other) => other.end <= statement.start && ["if", "and", "or"].includes(other.kind))
    .filter((other) => other.inside().some(leaves))
    .map((other) => other.child("condition") ?? other.child("left"));
}

/** The code, and all that it is made of. */
export function partsOf(code: Code): Code[] {
  return [code, ...code.inside()];
}
