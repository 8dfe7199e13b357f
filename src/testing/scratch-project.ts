/** Tests run on a throwaway copy on disk, so that they take the very path that a user's run takes. */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve, sep } from "node:path";
import { isWithin } from "../base/paths.js";

/** Contents by path from the project's root, with `/`. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

export function readFolder(folder: string): Record<string, Uint8Array> {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  return Object.fromEntries(
    paths
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path.replaceAll(sep, "/"), readFileSync(join(folder, path))]),
  );
}

export function writeFiles(folder: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    const file = resolve(folder, path);
    if (!isWithin(folder, file)) throw new Error(`${path} lies outside the test's project`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  }
}

export async function withScratchProject<Result>(
  files: Files,
  work: (root: string) => Promise<Result>,
): Promise<Result> {
  const root = mkdtempSync(join(tmpdir(), "mixlint-test-"));
  try {
    writeFiles(root, files);
    return await work(root);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
