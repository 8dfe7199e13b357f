/** Where the code tree gets a file's syntax. */
import type { SourceFile } from "../graph/model.js";
import { Grammar, loadLanguage } from "../syntax/grammar.js";
import { parseSoundly } from "../syntax/recover.js";
import type { SyntaxTree } from "../syntax/syntax-tree.js";

let grammar: Grammar | undefined;

/** Rules are synchronous, so the run awaits this before it starts them. */
export async function prepareSyntax(): Promise<void> {
  const language = await loadLanguage();
  grammar ??= new Grammar(language);
}

export function syntaxOf(file: SourceFile): SyntaxTree {
  if (!grammar) throw new Error("the parser has not been loaded");
  const text = file.kind === "ruby" ? file.text.replaceAll("\0", " ") : "";
  return parseSoundly(grammar, text, { maxDepth: 1000, deadline: Number.POSITIVE_INFINITY });
}

/** False only where no name, symbol or string in the file can be this word. */
export function mayName(file: SourceFile, word: string): boolean {
  return file.includes(word);
}
