import { join } from "node:path";
import { decode, EncodingError, encode } from "../project/files/decode.js";
import type { Edit } from "../refactor/remedy.js";
import type { FactStore } from "../store/fact-store.js";
import { applyEdits, InvalidEditError } from "./apply-edits.js";

export interface RewriteContext {
  /** Absolute. */
  readonly root: string;
  readonly store: Pick<FactStore, "load">;
  /** What the edits were made for. */
  bytesOf(path: string): Buffer;
}

export interface Rewrites {
  readonly results: Map<string, Buffer>;
  /** Why a file has no result. */
  readonly faults: Map<string, string>;
}

/** Edits files in memory, and parses each result. Both maps are by path from the root. */
export async function rewrite(edits: ReadonlyMap<string, Edit[]>, context: RewriteContext): Promise<Rewrites> {
  const results = new Map<string, Buffer>();
  const faults = new Map<string, string>();
  for (const [path, fileEdits] of edits) {
    try {
      results.set(path, editBytes(context.bytesOf(path), fileEdits));
    } catch (error) {
      if (!(error instanceof EncodingError || error instanceof InvalidEditError)) throw error;
      faults.set(path, error.message);
    }
  }

  const drafts = [...results];
  const parsed = await context.store.load(
    drafts.map(([path, bytes]) => ({ absolutePath: join(context.root, path), kind: "ruby", bytes })),
  );
  for (const [index, [path]] of drafts.entries()) {
    const file = parsed[index];
    if (file?.facts && !file.failure && !file.facts.outline.misread) continue;
    results.delete(path);
    faults.set(path, "the result would not parse");
  }
  return { results, faults };
}

function editBytes(bytes: Buffer, edits: readonly Edit[]): Buffer {
  const decoded = decode(bytes);
  const text = applyEdits(decoded.text, edits);
  const edited = encode(text, decoded);
  // As when an edit pushes a magic comment off the first lines, or splits a character.
  if (decode(edited).text !== text) throw new EncodingError("the result would not read back as it was written");
  return edited;
}
