/** Which files ship in a gem, and so may have users that no run can see. */
import { posix } from "node:path";
import { isTestPath } from "./file-kinds.js";
import { compileGlobs, type PathTest } from "./globs.js";

/** `spec.files = Dir["lib/**\/*", "README.md"]` and its kin, where that is the whole statement. */
const LITERAL_FILE_LIST =
  /\.files\s*=\s*(?:Dir\[|Dir\.glob\(\[?|\[)((?:\s*(?:"[^"#]*"|'[^']*')\s*,?)+)\s*[\])]+[ \t]*\r?$/m;
/** Also those of a gem nested in this one, but not a namespace below `lib/` or `app/`. Nobody requires what is there. */
const DEVELOPMENT_FOLDER = /^(?:(?!lib\/|app\/)[^/]+\/)*(?:bin|scripts?|bench|benchmarks?|examples?)\//;

export interface Gemspec {
  /** From the project root. */
  readonly path: string;
  readonly text: string;
}

export async function shippedInGems(gemspecs: readonly Gemspec[]): Promise<PathTest> {
  const gems = await Promise.all(gemspecs.map(shippedBy));
  return (path) => gems.some((ships) => ships(path));
}

/** A gemspec is code, which we never run: where its list is computed, all but tests and tools may ship. */
async function shippedBy({ path: gemspecPath, text }: Gemspec): Promise<PathTest> {
  const folder = posix.dirname(gemspecPath);
  const prefix = folder === "." ? "" : `${folder}/`;
  const list = text.match(/\.files\b/g)?.length === 1 ? LITERAL_FILE_LIST.exec(text)?.[1] : undefined;
  const globs = list?.match(/"[^"]*"|'[^']*'/g)?.map((literal) => literal.slice(1, -1));
  const isListed: PathTest = globs ? await compileGlobs(globs) : () => true;
  return (path) => {
    if (!path.startsWith(prefix)) return false;
    const inGem = path.slice(prefix.length);
    return inGem.startsWith("lib/") || (!isTestPath(inGem) && !DEVELOPMENT_FOLDER.test(inGem) && isListed(inGem));
  };
}
