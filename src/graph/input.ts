import type { FileFacts } from "../parse/facts.js";
import type { FileKind } from "./model.js";

/** One file, as the graph takes it in. `facts.detail` and `text` may be getters that decode late. */
export interface SourceUnit {
  readonly path: string;
  readonly kind: FileKind;
  readonly isTest: boolean;
  readonly isExcluded: boolean;
  readonly gem?: string;
  readonly facts: FileFacts;
  /** Units with the same key have the same facts. */
  readonly key?: string;
  readonly text: string;
  /** Where they are at hand, they save decoding the text only to search it. */
  readonly bytes?: Buffer;
}

export interface GraphOptions {
  /** Gems in the lockfile that are not part of the project. */
  readonly lockedGems?: readonly string[];
  /** Namespaces that the config declares to be the project's own. */
  readonly ownedNamespaces?: readonly string[];
}
