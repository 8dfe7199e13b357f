/** Reading folders that mostly do not exist. What cannot be read counts as empty. */
import { type Dirent, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { compareText } from "../../base/paths.js";

export function entriesOf(folder: string): Dirent[] {
  // Asking first is several times cheaper than an exception.
  if (!existsSync(folder)) return [];
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
  } catch {
    return [];
  }
}

/** The paths below `base` that exist and fit `pattern`, in which `*` may end a segment. Later versions come first. */
export function expand(base: string, pattern: string): string[] {
  let paths = [base];
  for (const segment of pattern.split("/")) {
    paths = paths.flatMap((path) => {
      if (!segment.endsWith("*")) return [join(path, segment)];
      const fitting = entriesOf(path).filter(({ name }) => name.startsWith(segment.slice(0, -1)));
      return fitting.reverse().map(({ name }) => join(path, name));
    });
  }
  return paths.filter((path) => existsSync(path));
}
