import type { Evidence, Place } from "../graph/model.js";

export interface Suggestion {
  summary: string;
  /** Valid Ruby, made from the user's own code. */
  code: string;
  /** What the code does not solve, in one sentence. */
  caveat?: string;
}

/** Replaces a place with `text`. Write line ends as `\n`: they are changed to the file's own. */
export interface Edit {
  place: Place;
  text: string;
}

/** It is safe when it has neither `risks` nor `unsafeBecause`. */
export interface Fix {
  edits: readonly Edit[];
  /** Every way in which it may change what the program does, the gravest first. */
  risks?: readonly Evidence[];
  /** A single risk, with no place. */
  unsafeBecause?: string;
}

/** What to do about a finding. Its methods are called only for a finding that is reported. */
export interface Remedy {
  suggest(): Suggestion;
  fix?(): Fix | undefined;
  /** Asked where there is no fix. */
  whyNoFix?(): Evidence | undefined;
}
