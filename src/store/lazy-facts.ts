/** Facts that stay in the form that `encodeFacts` gives them, each part until it is asked for. */
import { inflateRawSync } from "node:zlib";
import type { Detail, FileFacts, Outline, Reference, Sequence } from "../parse/facts.js";
import type { MethodBody } from "../parse/syntax-facts.js";
import { type DetailHead, JsonLines } from "./job.js";

/** Gives an encoded part. Each is asked for once at most. */
export type PartReader = (part: "outline" | "detail") => Uint8Array;

export class LazyFacts implements FileFacts {
  readonly #read: PartReader;
  #lines: JsonLines | undefined;
  #outline: Outline | undefined;
  #members: FileFacts["members"] | undefined;
  #detail: Detail | undefined;

  constructor(
    readonly mentions: string,
    read: PartReader,
  ) {
    this.#read = read;
  }

  static of(encoded: Record<"outline" | "detail", Uint8Array> & { mentions: string }): LazyFacts {
    return new LazyFacts(encoded.mentions, (part) => encoded[part]);
  }

  get outline(): Outline {
    this.#outline ??= this.#line<Outline>(0);
    return this.#outline;
  }

  get members(): FileFacts["members"] {
    this.#members ??= this.#line<FileFacts["members"]>(1);
    return this.#members;
  }

  get detail(): Detail {
    this.#detail ??= lazyDetail(new JsonLines(this.#read("detail")));
    return this.#detail;
  }

  #line<Value>(index: number): Value {
    this.#lines ??= new JsonLines(this.#read("outline"));
    return this.#lines.decode(index);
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
