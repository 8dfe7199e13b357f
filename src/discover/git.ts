import { spawnSync } from "node:child_process";

/** Git sets these for hooks, relative to a folder that may not be the one we ask about. */
const HOOK_VARIABLES = new Set(["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX", "GIT_COMMON_DIR"]);

export interface GitAnswer {
  /** Absent where git failed or is not installed. */
  readonly output?: string;
  readonly complaint: string;
}

export function askGit(folder: string, args: readonly string[]): GitAnswer {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.has(name)));
  // A repository's config can name any program as its file monitor, and we run nothing that we read.
  const { status, stdout, stderr, error } = spawnSync("git", ["-c", "core.fsmonitor=false", ...args], {
    cwd: folder,
    env: { ...env, GIT_OPTIONAL_LOCKS: "0" },
    encoding: "utf8",
    maxBuffer: Number.POSITIVE_INFINITY,
    stdio: ["ignore", "pipe", "pipe"],
  });
  if (error) return { complaint: "git is not installed" };
  const complaint = (stderr.split("\n", 1)[0] ?? "").replace(/^(?:fatal|error): /, "");
  return status === 0 ? { output: stdout, complaint } : { complaint };
}

/** The paths in the output of a command run with `-z`. */
export function splitPaths(output: string): string[] {
  return output.split("\0").filter((path) => path !== "");
}
