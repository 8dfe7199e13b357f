/** The text of strings, symbols and heredocs, without their delimiters. Escapes stay as they are written. */
import type { Span } from "../base/span.js";
import type { SyntaxNode } from "../syntax/syntax-tree.js";

export const TEXT_KINDS: Readonly<Record<string, "string" | "symbol" | undefined>> = {
  string: "string",
  bare_string: "string",
  heredoc_beginning: "string",
  simple_symbol: "symbol",
  delimited_symbol: "symbol",
  bare_symbol: "symbol",
  hash_key_symbol: "symbol",
};

/** The text before, between and after its interpolations. `literal` is a heredoc's body, not its opener. */
export function piecesOf(literal: SyntaxNode, text: string): string[] {
  const { start, end } = contentOf(literal, text);
  const pieces: string[] = [];
  let from = start;
  for (const interpolation of literal.children) {
    pieces.push(text.slice(from, interpolation.start));
    from = interpolation.end;
  }
  return [...pieces, text.slice(from, end)];
}

function contentOf({ type, start, end }: SyntaxNode, text: string): Span {
  switch (type) {
    case "simple_symbol":
      return { start: start + 1, end };
    case "string":
    case "delimited_symbol": {
      const opener = /^(?:%[a-zA-Z]?|:)?[\s\S]/.exec(text.slice(start, start + 3))?.[0] ?? "";
      return { start: start + opener.length, end: end - 1 };
    }
    case "heredoc_body":
      return { start: text.indexOf("\n", start) + 1, end: text.lastIndexOf("\n", end - 1) + 1 };
    default:
      return { start, end };
  }
}
