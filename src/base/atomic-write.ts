import { existsSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { causeOf, UserError } from "./user-error.js";

/** A reader sees the old text or the new, whenever the run ends. `name` is the path that errors show. */
export function writeAtomically(file: string, name: string, text: string): void {
  const target = existsSync(file) ? realpathSync(file) : file;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, text, { flush: true });
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new UserError(`cannot write ${name}: ${causeOf(error)}.`);
  }
}
