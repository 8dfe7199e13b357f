/** The JSON files that mixlint writes and a team commits. */
import { causeOf, UserError } from "../../base/user-error.js";
import { isMap } from "../config/validate.js";
import { readTextFile } from "./read-text.js";
import { findStrayByte } from "./stray-bytes.js";

/** What deleting the last entry by hand leaves. */
const COMMA_AFTER_LAST_ENTRY = /,(?=\s*\]\s*\}\s*$)/;

export interface RecordFormat {
  /** The newest that this mixlint reads. */
  readonly version: number;
  damaged(cause: string): UserError;
}

/** `name` is the path that errors show. */
export function readRecordFile(
  file: string,
  name: string,
  { version, damaged }: RecordFormat,
): Record<string, unknown> {
  const text = readTextFile(file, name);
  if (/^<{7} /m.test(text)) throw damaged("it holds merge conflict markers");
  if (findStrayByte(text) !== -1) throw damaged("it is not UTF-8");

  let value: unknown;
  try {
    value = JSON.parse(text.replace(COMMA_AFTER_LAST_ENTRY, ""));
  } catch (error) {
    throw damaged(`it is not valid JSON (${causeOf(error)})`);
  }
  if (!isMap(value) || !Number.isInteger(value.version)) throw damaged("it has no format version");
  if (Number(value.version) > version) {
    throw new UserError(
      `${name}: it has version ${value.version}, and this mixlint reads ${version}. Upgrade mixlint.`,
    );
  }
  return value;
}
