import fs from "node:fs";
import { join, relative } from "node:path";

const FIXTURES = join(import.meta.dirname, "..", "..", "fixtures");

/** Every Ruby file among the fixtures, as `[path, text]`, in a fixed order. */
export const FIXTURE_SOURCES = fs
  .readdirSync(FIXTURES, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile() && entry.name.endsWith(".rb"))
  .map((entry) => join(entry.parentPath, entry.name))
  .sort()
  .map((path) => [relative(FIXTURES, path), fs.readFileSync(path, "utf8")]);
