import { decode } from "../discover/decode.js";
import type { FileKind } from "../graph/model.js";
import type { Detail, FileFacts, Outline } from "../parse/facts.js";
import { decodeLine } from "./job.js";
import type { Failure } from "./limits.js";

export interface Loaded {
  /** With a `failure` too, they hold only the names found in the text. */
  readonly facts?: FileFacts;
  /** As they were when the facts were made. Absent for a file that could not be read. */
  readonly bytes?: Buffer;
  /** Decoded on first use. Empty for a file with no facts. */
  readonly text: string;
  readonly failure?: Failure;
}

export class LoadedFile implements Loaded {
  readonly #kind: FileKind;
  #text: string | undefined;
  facts?: FileFacts;
  failure?: Failure;
  /** The bytes, or the way to get them on first use. */
  source?: Buffer | (() => Buffer);

  constructor(kind: FileKind) {
    this.#kind = kind;
  }

  get bytes(): Buffer | undefined {
    if (typeof this.source === "function") this.source = this.source();
    return this.source;
  }

  get text(): string {
    this.#text ??= this.facts && this.bytes ? decode(this.bytes, this.#kind).text : "";
    return this.#text;
  }
}

/** Decodes each part of the facts on first use. The lines are in the order that `encodeFacts` gives them. */
export class LazyFacts implements FileFacts {
  readonly outline: Outline;
  readonly detail: Detail;
  readonly #outlineBytes: Uint8Array;
  #members: FileFacts["members"] | undefined;

  constructor(outline: Uint8Array, readDetail: () => Uint8Array) {
    this.outline = decodeLine(outline, 0);
    this.detail = new LazyDetail(readDetail);
    this.#outlineBytes = outline;
  }

  get members(): FileFacts["members"] {
    this.#members ??= decodeLine<FileFacts["members"]>(this.#outlineBytes, 1);
    return this.#members;
  }
}

class LazyDetail implements Detail {
  readonly #read: () => Uint8Array;
  #references: Detail["references"] | undefined;
  #variables: Detail["variables"] | undefined;
  #bodies: Detail["bodies"] | undefined;

  constructor(read: () => Uint8Array) {
    this.#read = read;
  }

  get references(): Detail["references"] {
    this.#references ??= decodeLine<Detail["references"]>(this.#read(), 0);
    return this.#references;
  }

  get variables(): Detail["variables"] {
    this.#variables ??= decodeLine<Detail["variables"]>(this.#read(), 1);
    return this.#variables;
  }

  get bodies(): Detail["bodies"] {
    this.#bodies ??= decodeLine<Detail["bodies"]>(this.#read(), 2);
    return this.#bodies;
  }
}
