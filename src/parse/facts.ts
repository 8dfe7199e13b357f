import type { Comment, Span } from "./syntax-facts.js";

/** Everything known about one file. Plain JSON that depends on the file's text alone. */
export interface FileFacts {
  outline: Outline;
  detail: Detail;
}

/** What the graph reads from every file on every run, so it stays small. */
export interface Outline {
  /** Space-separated last segments of the constants in `Detail.references`: an index into the details. */
  mentions: string;
  /** Where the grammar first lost its way. */
  misread?: Span;
  /** Comments that hold `mixlint:`. */
  directives?: Comment[];
}

/** What is read only for the files that a rule asks about, so it can be decoded late. */
export type Detail = Record<string, unknown>;
