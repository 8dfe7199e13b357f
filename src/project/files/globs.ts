/** Tests a path from the project root, with `/`. */
export type PathTest = (path: string) => boolean;

/** A glob that matches a folder matches all that it holds, so `db`, `db/` and `db/**` mean the same. */
export async function compileGlobs(globs: readonly string[]): Promise<PathTest> {
  if (globs.length === 0) return () => false;
  const { default: picomatch } = await import("picomatch");
  // A backslash is an escape to some, and the separator of folders to those on Windows. No path fits both readings.
  const readings = new Set(globs.flatMap((glob) => [glob, glob.replace(/\\+/g, "/")]));
  const bare = [...readings].map((glob) => glob.replace(/^\.?\/+/, "").replace(/\/+$/, "") || "**");
  let matcher: PathTest | undefined;
  const matches: PathTest = (path) => {
    matcher ??= picomatch(bare, { dot: true, nonegate: true });
    return matcher(path);
  };
  const folders = new Map<string, boolean>();

  function isInMatchedFolder(path: string): boolean {
    const folder = path.slice(0, Math.max(0, path.lastIndexOf("/")));
    if (folder === "") return false;
    const verdict = folders.get(folder) ?? (matches(folder) || isInMatchedFolder(folder));
    folders.set(folder, verdict);
    return verdict;
  }
  return (path) => isInMatchedFolder(path) || matches(path);
}
