import { execFile } from "node:child_process";

/** Git sets these for hooks, relative to a folder that may not be the one we ask about. */
const HOOK_VARIABLES = new Set(["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX", "GIT_COMMON_DIR"]);

export interface GitAnswer {
  /** Absent where git failed or is not installed. */
  readonly output?: string;
  /** The first line on standard error. Empty where there is none. */
  readonly complaint: string;
}

export function askGit(folder: string, args: readonly string[]): Promise<GitAnswer> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.has(name)));
  const options = { cwd: folder, env: { ...env, GIT_OPTIONAL_LOCKS: "0" }, maxBuffer: Number.POSITIVE_INFINITY };
  return new Promise((resolve) => {
    // A repository's config can name any program as its file monitor, and we run nothing that we read.
    execFile("git", ["-c", "core.fsmonitor=false", ...args], options, (error, output, errors) => {
      const complaint = (errors.split("\n", 1)[0] ?? "").replace(/^(?:fatal|error): /, "");
      if (error?.code === "ENOENT") resolve({ complaint: "git is not installed" });
      else resolve(error ? { complaint } : { output, complaint });
    });
  });
}

/** The records in the output of a command run with `-z`. */
export function splitRecords(output: string): string[] {
  return output.split("\0").slice(0, -1);
}
