import type { FileFacts } from "../facts/facts.js";
import type { SourceUnit } from "../facts/source-unit.js";
import type { Failure } from "../project/config/limits.js";
import { decode } from "../project/files/decode.js";
import type { FileKind } from "../project/files/file-kinds.js";

export interface Loaded {
  /** With a `failure` too, they hold only the names found in the text. */
  readonly facts?: FileFacts;
  /** Files with the same key have the same facts. */
  readonly key?: string;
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
  key?: string;
  failure?: Failure;
  /** The bytes, or what gets them on first use. */
  source?: Buffer | { readonly bytes: Buffer };

  constructor(
    kind: FileKind,
    readonly isOnDisk: boolean,
  ) {
    this.#kind = kind;
  }

  get bytes(): Buffer | undefined {
    return Buffer.isBuffer(this.source) ? this.source : this.source?.bytes;
  }

  get text(): string {
    this.#text ??= this.facts && this.bytes ? decode(this.bytes, this.#kind).text : "";
    return this.#text;
  }
}

type FileIdentity = Pick<SourceUnit, "path" | "kind" | "isTest" | "isExcluded" | "gem" | "absolutePath">;

/** Nothing for a file that has no facts. */
export function unitOf(file: FileIdentity, loaded: Loaded): SourceUnit | undefined {
  return loaded.facts && new Unit(file, loaded.facts, loaded);
}

/** Its text and bytes are fetched only for the few files that need them. */
class Unit implements SourceUnit {
  readonly path: string;
  readonly kind: FileKind;
  readonly isTest: boolean;
  readonly isExcluded: boolean;
  readonly gem: string | undefined;
  readonly absolutePath: string | undefined;
  readonly key: string | undefined;
  readonly #loaded: Loaded;

  constructor(
    file: FileIdentity,
    readonly facts: FileFacts,
    loaded: Loaded,
  ) {
    this.path = file.path;
    this.kind = file.kind;
    this.isTest = file.isTest;
    this.isExcluded = file.isExcluded;
    this.gem = file.gem;
    this.absolutePath = file.gem && file.absolutePath;
    this.key = loaded.key;
    this.#loaded = loaded;
  }

  get text(): string {
    return this.#loaded.text;
  }

  get bytes(): Buffer | undefined {
    return this.#loaded.bytes;
  }
}
