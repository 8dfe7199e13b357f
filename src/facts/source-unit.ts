import type { FileKind } from "../project/files/file-kinds.js";
import type { FileFacts } from "./facts.js";

/** One file, as the graph takes it in. `facts.detail` and `text` may be getters that decode late. */
export interface SourceUnit {
  readonly path: string;
  readonly kind: FileKind;
  readonly isTest: boolean;
  readonly isExcluded: boolean;
  readonly gem?: string;
  /** Where a gem's file is on this machine. */
  readonly absolutePath?: string;
  readonly facts: FileFacts;
  /** Units with the same key have the same facts. */
  readonly key?: string;
  readonly text: string;
  /** Where they are at hand, they save decoding the text only to search it. */
  readonly bytes?: Buffer;
}
