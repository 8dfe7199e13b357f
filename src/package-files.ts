import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// This code runs from src/ under the tests and from dist/ once built: both lie one below the package.
const packageRoot = dirname(dirname(fileURLToPath(import.meta.url)));

/** The absolute path of a file that ships with mixlint. */
export function packageFile(...segments: string[]): string {
  const path = join(packageRoot, ...segments);
  if (!existsSync(path)) throw new Error(`${path} is missing: run "npm run build", or install mixlint again`);
  return path;
}
