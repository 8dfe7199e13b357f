/** Tests a path from the project root, with `/`. */
export type PathTest = (path: string) => boolean;

/** A glob that matches a folder matches all that it holds, so `db`, `db/` and `db/**` mean the same. */
export async function compileGlobs(globs: readonly string[]): Promise<PathTest> {
  if (globs.length === 0) return () => false;
  const { default: picomatch } = await import("picomatch");
  const bare = globs.map((glob) => glob.replace(/^\.?\/+/, "").replace(/\/+$/, "") || "**");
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
