import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Language, Parser } from "web-tree-sitter";
import { packageFile } from "../base/package-files.js";
import { ParseLimitError } from "./limit-error.js";
import { emptyTree, type ParsedTree } from "./syntax-tree.js";
import { TreeReader } from "./tree-reader.js";

export interface ParseBudget {
  maxDepth: number;
  /** On the clock of `performance.now()`. */
  deadline: number;
}

// Asking the clock slows parsing by a twentieth. A shorter text is left to the caller's hard limit.
const WATCHED_LENGTH = 100_000;

// Tree-sitter's input buffer holds this many UTF-16 units, besides a closing zero.
const INPUT_UNITS = 5119;

interface Runtime {
  HEAP_DATA_VIEW?: DataView;
  currentParseCallback?(index: number, position: { row: number; column: number }): string | undefined;
  instantiateWasm: typeof instantiateWasm;
}

// Emscripten keeps its views of memory on the object that it is given, and renews them as memory grows.
const runtime: Runtime = { instantiateWasm };
let stackPointer = { value: 0 };
let loading: Promise<Language> | undefined;

export function loadLanguage(): Promise<Language> {
  loading ??= Parser.init(runtime).then(() => Language.load(packageFile("dist", "tree-sitter-ruby.wasm")));
  return loading;
}

type Imports = { env: { __stack_pointer: { value: number }; tree_sitter_parse_callback: typeof supplyText } };
declare const WebAssembly: {
  instantiate(bytes: Buffer, imports: Imports): Promise<{ instance: unknown; module: unknown }>;
};

/** Emscripten's hook, and the only way to reach the stack pointer. */
function instantiateWasm(imports: Imports, done: (instance: unknown, module: unknown) => void): void {
  stackPointer = imports.env.__stack_pointer;
  imports.env.tree_sitter_parse_callback = supplyText;
  const bytes = readFileSync(createRequire(import.meta.url).resolve("web-tree-sitter/web-tree-sitter.wasm"));
  void WebAssembly.instantiate(bytes, imports).then(({ instance, module }) => done(instance, module));
}

/** Stands in for web-tree-sitter's own, which copies the text a character at a time. */
function supplyText(buffer: number, index: number, row: number, column: number, lengthAddress: number): void {
  const memory = currentMemory();
  const text = runtime.currentParseCallback?.(index, { row, column }) ?? "";
  const units = Buffer.from(memory.buffer, buffer, INPUT_UNITS * 2).write(text.slice(0, INPUT_UNITS), "utf16le") / 2;
  memory.setInt32(lengthAddress, units, true);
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

  parse(text: string, { maxDepth, deadline }: ParseBudget): ParsedTree {
    const isLate = (): boolean => performance.now() > deadline;
    if (isLate()) throw new ParseLimitError("time");

    const stackTop = stackPointer.value;
    let tree: ReturnType<Parser["parse"]>;
    try {
      tree = this.parser.parse(text, null, text.length > WATCHED_LENGTH ? { progressCallback: isLate } : undefined);
    } catch {
      // Some heredocs make the scanner throw, which spoils the parser for good.
      // The throw also skips the code that unwinds WebAssembly's stack, which would soon overflow.
      stackPointer.value = stackTop;
      this.parser.delete();
      this.parser = new Parser().setLanguage(this.language);
      return { ...emptyTree(text.length), fault: { start: 0, end: text.length } };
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
