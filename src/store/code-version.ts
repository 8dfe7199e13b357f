import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../package-files.js";

const SOURCES_OF_FACTS = ["src/discover", "src/parse", "src/store", "src/graph", "src/gems", "src/snapshot"];

let version: string | undefined;

/**
 * A hash of all that makes facts and graphs: the built code, the grammar, the list of Ruby's classes, and the manifest that pins tree-sitter.
 * The package's version would not do, since two commits installed from git share one.
 */
export function codeVersion(): string {
  version ??= hashFiles([
    packageFile("package.json"),
    packageFile("data", "ruby-library.json"),
    ...codeFolders().flatMap(codeIn),
  ]);
  return version;
}

/** Run from source, as under the tests, the main thread's facts come from src/ and the workers' from dist/. */
function codeFolders(): string[] {
  const folders = import.meta.url.endsWith(".ts") ? ["dist", ...SOURCES_OF_FACTS] : ["dist"];
  return folders.map((folder) => packageFile(folder));
}

function codeIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return entry.name === "types" ? [] : codeIn(path);
      return /\.(c?js|ts|wasm)$/.test(entry.name) ? [path] : [];
    })
    .sort();
}

function hashFiles(paths: readonly string[]): string {
  const hash = createHash("sha256");
  for (const path of paths) hash.update(readFileSync(path));
  return hash.digest("hex");
}
