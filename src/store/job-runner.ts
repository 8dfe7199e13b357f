import type { Extractor } from "../facts/extractor.js";
import type { FileFacts } from "../facts/facts.js";
import { extractTextFacts } from "../facts/text-facts.js";
import { crashFailure, type Failure, type Limits, limitFailure } from "../project/config/limits.js";
import { decode, EncodingError } from "../project/files/decode.js";
import { ParseLimitError } from "../syntax/limit-error.js";
import { encodeFacts } from "./encoded-facts.js";
import { asBuffer, fileKindOf, type Job, type JobResult } from "./job.js";

let extractor: Extractor | undefined;
let loading: Promise<Extractor> | undefined;

/** Loads tree-sitter, once in each thread. A `ruby` job needs it, and no other does. */
export async function loadParser(): Promise<void> {
  loading ??= import("../facts/extractor.js").then(({ createExtractor }) => createExtractor());
  extractor = await loading;
}

/** Throws only when WebAssembly itself has failed, after which this thread must not parse again. */
export function runJob(job: Job, limits: Limits): JobResult {
  try {
    return encodeFacts(extractFacts(job, limits));
  } catch (error) {
    if (error instanceof Error && error.name === "RuntimeError") throw error;
    return { failure: failureFor(error, limits) };
  }
}

function extractFacts({ kind, bytes }: Job, limits: Limits): FileFacts {
  const { text } = decode(asBuffer(bytes), fileKindOf(kind));
  if (kind !== "ruby") return extractTextFacts(text, kind);
  if (!extractor) throw new Error("the parser is not loaded");
  return extractor.extract(text, { maxDepth: limits.depth, timeoutMs: limits.parseSeconds * 1000 });
}

function failureFor(error: unknown, limits: Limits): Failure {
  if (error instanceof EncodingError) return { kind: "unreadable", message: error.message };
  if (error instanceof ParseLimitError) return limitFailure(error.limit === "depth" ? "depth" : "parseSeconds", limits);
  return crashFailure(error);
}
