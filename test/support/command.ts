import { spawnSync } from "node:child_process";
import { join } from "node:path";

export const BIN = join(import.meta.dirname, "..", "..", "bin", "mixlint.js");

export function mixlintIn(cwd, ...args) {
  return spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: "utf8" });
}
