export interface ParseLimits {
  maxDepth?: number;
  timeoutMs?: number;
}

/** A file is nested too deeply, or takes too long to parse. */
export class ParseLimitError extends Error {
  constructor(readonly limit: "depth" | "time") {
    super(limit === "depth" ? "it is nested too deeply" : "it takes too long to parse");
  }
}
