/** A config file as YAML: its value, and the line that each key stands on. */
import { type Document, isMap, isScalar, isSeq, LineCounter, parseDocument, visit, type YAMLError } from "yaml";
import { causeOf, UserError } from "../../base/user-error.js";
import { findStrayByte } from "../files/stray-bytes.js";
import { findFaults, type KeyPath, type Schema } from "./validate.js";

const BACKSLASH_HINT = 'YAML reads a backslash within double quotes as an escape. Write "/" between folders.';
/** What comes along with a merge or a paste. YAML's own complaint about it would not name it. */
const LEFTOVERS: readonly [RegExp, string][] = [
  [/^(?:<{7}|={7}|>{7})(?: |$)/m, "this is a merge conflict marker. Resolve the conflict."],
  [/^```/m, "this is a Markdown fence. Remove it."],
  [/^[ \t]*(?:[\w/-]+:|-)?\u00a0+[^\s#]/m, "this line has a no-break space. Type a plain one."],
];
/** What `"app\assets"` and `"db\new"` come to hold. */
const CONTROL = /[\p{Cc}\p{Zl}\p{Zp}]/u;
const HINTS: Partial<Record<YAMLError["code"], string>> = {
  BAD_DQ_ESCAPE: BACKSLASH_HINT,
  TAB_AS_INDENT: "YAML is indented with spaces, not tabs.",
  MULTIPLE_DOCS: 'the config must be one YAML document. Remove the second "---".',
  DUPLICATE_KEY: "this key stands here twice. Merge the two.",
};

export class ConfigDocument {
  readonly value: unknown;
  readonly #name: string;
  readonly #document: Document;
  readonly #lines = new LineCounter();

  /** `name` is the path that messages show. */
  constructor(text: string, name: string) {
    this.#name = name;
    const source = text.replace(/\r\n?/g, "\n");
    this.#document = parseDocument(source, {
      lineCounter: this.#lines,
      merge: true,
      prettyErrors: false,
      logLevel: "error",
    });
    this.#checkSyntax(source);
    try {
      this.value = this.#document.toJS() ?? {};
    } catch (error) {
      throw new UserError(`${name}: ${causeOf(error)}`);
    }
  }

  /** Throws every fault at once, so that one round of edits mends them all. */
  check(value: unknown, schema: Schema, path: KeyPath = []): void {
    const faults = findFaults(value, schema, path);
    if (faults.length > 0) {
      throw new UserError(...faults.map((fault) => `${this.placeOf(fault.path)}: ${fault.message}`));
    }
  }

  /** `file:line` of a key or entry, or of the nearest one above it that is written out. */
  placeOf(path: KeyPath): string {
    let node: unknown = this.#document.contents;
    let offset = this.#document.contents?.range?.[0] ?? 0;
    for (const step of path) {
      const pair = isMap(node) ? node.items.find(({ key }) => String(key) === String(step)) : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const mark = pair ? pair.key : node;
      if (isScalar(mark) || isMap(mark) || isSeq(mark)) offset = mark.range?.[0] ?? offset;
    }
    return this.#placeAt(offset);
  }

  #checkSyntax(source: string): void {
    const fail = (offset: number | undefined, message: string): never => {
      throw new UserError(`${this.#placeAt(offset ?? 0)}: ${message}`);
    };
    for (const [pattern, message] of LEFTOVERS) {
      if (pattern.test(source)) fail(source.search(pattern), message);
    }
    visit(this.#document, {
      Alias: (_, alias) => {
        if (alias.resolve(this.#document)) return;
        fail(alias.range?.[0], `YAML reads *${alias.source} as an alias. Put a glob that starts with * in quotes.`);
      },
      Scalar: (_, { value, range, type }) => {
        if (typeof value !== "string") return;
        if (findStrayByte(value) !== -1) fail(range?.[0], "this line is not UTF-8. Save the file as UTF-8.");
        if (type === "QUOTE_DOUBLE" && CONTROL.test(value)) fail(range?.[0], BACKSLASH_HINT);
      },
    });
    const [error] = [...this.#document.errors, ...this.#document.warnings];
    if (error) fail(error.pos[0], HINTS[error.code] ?? `this is not valid YAML: ${error.message}`);
  }

  #placeAt(offset: number): string {
    return `${this.#name}:${this.#lines.linePos(offset).line}`;
  }
}
