import { Language, Parser } from "web-tree-sitter";
import { packageFile } from "../package-files.js";
import { ParseLimitError } from "./limit-error.js";
import { SyntaxNode, type SyntaxTree } from "./syntax-tree.js";
import { TreeReader } from "./tree-reader.js";

export interface ParseBudget {
  maxDepth: number;
  /** On the clock of `performance.now()`. */
  deadline: number;
}

// Asking the clock slows parsing by a twentieth. A shorter text is left to the caller's hard limit.
const WATCHED_LENGTH = 100_000;

// Emscripten keeps its views of memory on the object that it is given, and renews them as memory grows.
const runtime: { HEAP_DATA_VIEW?: DataView } = {};
let loading: Promise<Language> | undefined;

export function loadLanguage(): Promise<Language> {
  loading ??= Parser.init(runtime).then(() => Language.load(packageFile("dist", "tree-sitter-ruby.wasm")));
  return loading;
}

function currentMemory(): DataView {
  if (!runtime.HEAP_DATA_VIEW) throw new Error("web-tree-sitter was started by other code in this thread");
  return runtime.HEAP_DATA_VIEW;
}

/** Ruby text in, a plain syntax tree out. Nothing of it stays in WebAssembly memory. */
export class Grammar {
  private parser: Parser;
  private readonly reader: TreeReader;

  constructor(private readonly language: Language) {
    this.parser = new Parser().setLanguage(language);
    this.reader = new TreeReader(language, currentMemory);
  }

  parse(text: string, { maxDepth, deadline }: ParseBudget): SyntaxTree {
    const isLate = (): boolean => performance.now() > deadline;
    if (isLate()) throw new ParseLimitError("time");

    let tree: ReturnType<Parser["parse"]>;
    try {
      tree = this.parser.parse(text, null, text.length > WATCHED_LENGTH ? { progressCallback: isLate } : undefined);
    } catch {
      // Some heredocs make the scanner throw, which spoils the parser for good.
      this.parser = new Parser().setLanguage(this.language);
      const root = new SyntaxNode("program", undefined, 0, text.length, undefined);
      return { root, comments: [], fault: { start: 0, end: text.length } };
    }
    if (!tree) {
      this.parser.reset();
      throw new ParseLimitError("time");
    }
    try {
      return this.reader.read(tree, maxDepth);
    } finally {
      tree.delete();
    }
  }
}
