import { readFileSync } from "node:fs";
import { packageFile } from "../base/package-files.js";

/** Who made a report. */
export function tool(): { name: string; version: string } {
  const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string };
  return { name: "mixlint", version };
}
