import { UserError } from "../user-error.js";
import { askGit, splitPaths } from "./git.js";

const DEEPEN = 'Fetch it with its history: "git fetch --unshallow", or "fetch-depth: 0" in GitHub Actions.';

/**
 * The paths from `root` that differ from where HEAD left `ref`: committed, staged, unstaged, untracked
 * or deleted. A changed submodule is listed as its folder.
 */
export function changedSince(root: string, ref: string): Set<string> {
  const refuse = (reason: string): UserError => new UserError(`--changed-since ${ref}: ${reason}`);
  const demand = (...args: string[]): string => {
    const { output, complaint } = askGit(root, args);
    if (output === undefined) throw refuse(`${complaint}.`);
    return output;
  };
  if (ref === "" || ref.startsWith("-")) throw refuse("that is not the name of a branch, tag or commit.");

  const isShallow = demand("rev-parse", "--is-shallow-repository").trim() === "true";
  // From here on only hashes reach git, so the user's text can be read as nothing but a revision.
  const commit = askGit(root, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`]).output?.trim();
  if (commit === undefined || !/^[0-9a-f]+$/.test(commit)) {
    throw refuse(isShallow ? `this shallow clone lacks it. ${DEEPEN}` : "git knows no such branch, tag or commit.");
  }
  const base = askGit(root, ["merge-base", commit, "HEAD"]).output?.trim();
  if (base === undefined) {
    throw refuse(
      isShallow
        ? `this shallow clone lacks the commit where HEAD left it. ${DEEPEN}`
        : "it shares no history with HEAD.",
    );
  }
  const changed = demand("diff", "--name-only", "-z", "--no-renames", "--no-ext-diff", "--relative", base, "--");
  const untracked = demand("ls-files", "-z", "--others", "--exclude-standard");
  return new Set([...splitPaths(changed), ...splitPaths(untracked)].map((path) => path.replace(/\/$/, "")));
}
