import { readdirSync, readFileSync } from "node:fs";
import { causeOf, UserError } from "../../base/user-error.js";
import { decode } from "./decode.js";

/** A file that the run cannot do without, however it was saved. `name` is the path that an error shows. */
export function readTextFile(path: string, name: string): string {
  try {
    return decode(readFileSync(path), "text").text;
  } catch (error) {
    throw new UserError(`cannot read ${name}: ${causeOf(error)}.`);
  }
}

/** Sorted. Empty for a folder that cannot be listed. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}
