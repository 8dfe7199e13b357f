/** `.mixlint-patches.json`: what stood under each patch when it was last reviewed. It is sorted and has no dates. */
import { existsSync } from "node:fs";
import { writeAtomically } from "../base/atomic-write.js";
import { compareText } from "../base/paths.js";
import { UserError } from "../base/user-error.js";
import { isMap } from "./config/validate.js";
import { readRecordFile } from "./files/record-file.js";

export const PATCH_RECORD_FILE = ".mixlint-patches.json";
const VERSION = 1;

export interface RecordedPatch {
  /** The method that is patched, such as `Rack::Runtime#call`. */
  readonly symbol: string;
  /** The symbol as the patch spells it, where it opens the class by a second name. */
  readonly writtenAs?: string;
  /** Whose class it is. Both are absent for Ruby's own. */
  readonly gem?: string;
  readonly version?: string;
  /** `null` under an addition. The path is from the root of the gem that holds the method. */
  readonly original: { readonly path: string; readonly source: readonly string[] } | null;
}

/** By symbol. */
export type PatchRecord = ReadonlyMap<string, RecordedPatch>;

/** Absent where there is no file. `name` is the path that errors show. */
export function readPatchRecord(file: string, name: string): PatchRecord | undefined {
  if (!existsSync(file)) return undefined;
  const damaged = (cause: string): UserError =>
    new UserError(`${name}: ${cause}. Mend it, or delete it and run "mixlint patches --record".`);
  const { patches } = readRecordFile(file, name, { version: VERSION, damaged });
  if (!Array.isArray(patches)) throw damaged('it has no list of "patches"');
  const unsound = patches.findIndex((entry) => !isEntry(entry));
  if (unsound !== -1)
    throw damaged(`entry ${unsound + 1} needs a "symbol", and an "original" that is null or has a "source"`);
  return new Map(patches.map((entry: RecordedPatch) => [entry.symbol, entry]));
}

export function writePatchRecord(file: string, name: string, record: PatchRecord): void {
  const patches = [...record.values()].sort(
    (a, b) => compareText(a.gem ?? "", b.gem ?? "") || compareText(a.symbol, b.symbol),
  );
  writeAtomically(file, name, `${JSON.stringify({ version: VERSION, patches }, null, 2)}\n`);
}

function isEntry(entry: unknown): boolean {
  if (!isMap(entry)) return false;
  const { symbol, gem = "", version = "", original } = entry;
  const source = isMap(original) && Array.isArray(original.source) ? [original.path, ...original.source] : undefined;
  return (
    (original === null || source !== undefined) &&
    [symbol, gem, version, ...(source ?? [])].every((field) => typeof field === "string")
  );
}
