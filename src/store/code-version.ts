import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../base/package-files.js";

let version: string | undefined;

/**
 * A hash of all that makes facts and graphs, which `scripts/build.mjs` takes. The package's version would not do,
 * since two commits installed from git share one.
 */
export function codeVersion(): string {
  version ??= readFileSync(packageFile("dist", "code-version.txt"), "utf8") + sourceVersion();
  return version;
}

/** Run from source, as under the tests, the main thread's code is that in src/, and only the workers' is built. */
function sourceVersion(): string {
  if (!import.meta.url.endsWith(".ts")) return "";
  const folder = packageFile("src");
  const hash = createHash("sha256");
  for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
    if (path.endsWith(".ts")) hash.update(readFileSync(join(folder, path)));
  }
  return hash.digest("hex");
}
