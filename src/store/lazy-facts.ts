/** Facts that stay in the form that `encodeFacts` gives them, each part until it is asked for. */
import { inflateRawSync } from "node:zlib";
import type { Detail, FileFacts, Outline, Reference, Sequence } from "../parse/facts.js";
import type { MethodBody } from "../parse/syntax-facts.js";
import { type DetailHead, JsonLines } from "./job.js";

export class LazyFacts implements FileFacts {
  readonly outline: Outline;
  readonly #readDetail: () => Uint8Array;
  #members: FileFacts["members"] | JsonLines;
  #detail: Detail | undefined;

  constructor(outline: Uint8Array, readDetail: () => Uint8Array) {
    this.#members = new JsonLines(outline);
    this.#readDetail = readDetail;
    this.outline = this.#members.decode(0);
  }

  get members(): FileFacts["members"] {
    if (this.#members instanceof JsonLines) this.#members = this.#members.decode<FileFacts["members"]>(1);
    return this.#members;
  }

  get detail(): Detail {
    this.#detail ??= lazyDetail(new JsonLines(this.#readDetail()));
    return this.#detail;
  }
}

/** Bodies are asked for a class at a time, so only the latest file's stay inflated. */
let inflated: { of: JsonLines; lines: JsonLines } | undefined;

/** References are asked for once for each name, so only bodies are kept. */
function lazyDetail(lines: JsonLines): Detail {
  const head = lines.decode<DetailHead>(0);
  const bodies: MethodBody[] = [];
  const decodeBody = (index: number): MethodBody => {
    if (!head.areBodiesDeflated) return lines.decode(1 + head.references + index);
    if (inflated?.of !== lines) {
      inflated = { of: lines, lines: new JsonLines(inflateRawSync(lines.from(1 + head.references))) };
    }
    return inflated.lines.decode(index);
  };
  const bodyAt = (index: number): MethodBody => {
    bodies[index] ??= decodeBody(index);
    return bodies[index];
  };
  return {
    variables: head.variables,
    references: sequence(head.references, (index) => lines.decode<Reference[]>(1 + index)),
    bodies: sequence(head.bodies, bodyAt),
  };
}

function sequence<Item>(length: number, itemAt: (index: number) => Item): Sequence<Item> {
  return { length, at: (index) => (index >= 0 && index < length ? itemAt(index) : undefined) };
}
