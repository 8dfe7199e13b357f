import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// This code runs from src/base/ under the tests, and from dist/ once built.
const folder = dirname(fileURLToPath(import.meta.url));
const packageRoot = basename(folder) === "dist" ? dirname(folder) : dirname(dirname(folder));

/** The absolute path of a file that ships with mixlint. */
export function packageFile(...segments: string[]): string {
  const path = join(packageRoot, ...segments);
  if (!existsSync(path)) throw new Error(`${path} is missing: run "npm run build", or install mixlint again`);
  return path;
}
