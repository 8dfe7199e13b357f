/** `.mixlint-baseline.json`: one sorted line a finding, and no lines, dates or totals, so that it merges well. */
import { writeAtomically } from "../base/atomic-write.js";
import { compareText } from "../base/paths.js";
import { UserError } from "../base/user-error.js";
import { isMap } from "../project/config/validate.js";
import { readRecordFile } from "../project/files/record-file.js";

const VERSION = 1;

/** It hides one finding. Two findings that are alike have two entries. */
export interface BaselineEntry {
  /** From the root. */
  readonly path: string;
  readonly rule: string;
  readonly symbol: string;
  /** The name that the finding stands on, where that is not the symbol's own: the mix-in, say. */
  readonly at?: string;
}

export interface Baseline {
  readonly entries: readonly BaselineEntry[];
  /** The rules that it has seen. Absent from one that was recorded before baselines said so. */
  readonly rules?: readonly string[];
}

/** Recording the baseline afresh is the way out, so `mixlint baseline` may pass over this one. */
export class DamagedBaselineError extends UserError {}

/** `name` is the path that errors show. */
export function readBaseline(file: string, name: string): Baseline {
  const damaged = (cause: string): UserError =>
    new DamagedBaselineError(`${name}: ${cause}. Mend it, or run "mixlint baseline" to record it afresh.`);
  const { findings, rules } = readRecordFile(file, name, { version: VERSION, damaged });
  if (rules !== undefined && !isListOfText(rules)) throw damaged('"rules" is not a list of rule ids');
  if (!Array.isArray(findings)) throw damaged('it has no list of "findings"');
  const unsound = findings.findIndex((entry) => !isEntry(entry));
  if (unsound !== -1) throw damaged(`entry ${unsound + 1} needs a "path", a "rule" and a "symbol"`);
  return { entries: findings, rules };
}

export function writeBaseline(file: string, name: string, { entries, rules }: Baseline): void {
  const ids = rules?.toSorted(compareText).map((id) => JSON.stringify(id));
  const seen = ids ? `  "rules": [${ids.join(", ")}],\n` : "";
  const lines = entries.map((entry) => `    ${entryLine(entry)}`).sort(compareText);
  const list = lines.length === 0 ? "[]" : `[\n${lines.join(",\n")}\n  ]`;
  writeAtomically(file, name, `{\n  "version": ${VERSION},\n${seen}  "findings": ${list}\n}\n`);
}

/** The entry's line in the file. */
export function entryLine({ path, rule, symbol, at }: BaselineEntry): string {
  const fields = Object.entries({ path, rule, symbol, at }).filter(([, value]) => value !== undefined);
  return `{ ${fields.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(", ")} }`;
}

function isEntry(entry: unknown): boolean {
  return isMap(entry) && isListOfText([entry.path, entry.rule, entry.symbol, entry.at ?? ""]);
}

function isListOfText(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}
