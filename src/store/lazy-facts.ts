/** Facts that stay in the form that `encodeFacts` gives them, each part until it is asked for. */
import { inflateRawSync } from "node:zlib";
import type { Detail, FileFacts, Outline, Reference, Sequence } from "../facts/facts.js";
import type { MethodBody } from "../facts/syntax-facts.js";
import { type DetailHead, decodeJson, type EncodedFacts, type FactPart, JsonLines } from "./job.js";

export interface FactSource {
  readonly mentions: string;
  /** Each part is asked for once at most. All but the detail may be lent, until the next call. */
  read(part: FactPart): Uint8Array;
}

export class LazyFacts implements FileFacts {
  readonly #source: FactSource;
  #outline: Outline | undefined;
  #members: FileFacts["members"] | undefined;
  #detail: Detail | undefined;

  constructor(source: FactSource) {
    this.#source = source;
  }

  /** The outline of a file that was just parsed is always needed, and is best decoded while the workers go on. */
  static of(encoded: EncodedFacts): LazyFacts {
    const facts = new LazyFacts({ mentions: encoded.mentions, read: (part) => encoded[part] });
    facts.#outline = decodeJson(encoded.outline);
    return facts;
  }

  get mentions(): string {
    return this.#source.mentions;
  }

  get outline(): Outline {
    this.#outline ??= decodeJson<Outline>(this.#source.read("outline"));
    return this.#outline;
  }

  get members(): FileFacts["members"] {
    this.#members ??= decodeJson<FileFacts["members"]>(this.#source.read("members"));
    return this.#members;
  }

  get detail(): Detail {
    this.#detail ??= lazyDetail(new JsonLines(this.#source.read("detail")));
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
