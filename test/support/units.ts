import { createExtractor } from "../../src/facts/extractor.js";
import type { SourceUnit } from "../../src/facts/source-unit.js";

const extractor = await createExtractor();

/** Ruby sources by path, as the graph takes them in. */
export function unitsOf(files: Record<string, string>, gem?: string): SourceUnit[] {
  return Object.entries(files).map(([path, text]) => {
    return { path, text, gem, kind: "ruby", isTest: false, isExcluded: false, facts: extractor.extract(text) };
  });
}
