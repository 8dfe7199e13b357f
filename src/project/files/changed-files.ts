import { UserError } from "../../base/user-error.js";
import { askGit, splitRecords } from "./git.js";

const DEEPEN = 'Fetch it with its history: "git fetch --unshallow", or "fetch-depth: 0" in GitHub Actions.';

/**
 * The paths from `root` that differ from where HEAD left `ref`: committed, staged, unstaged, untracked
 * or deleted. A changed submodule is listed as its folder.
 */
export async function changedSince(root: string, ref: string): Promise<Set<string>> {
  const refuse = (reason: string): UserError => new UserError(`--changed-since ${ref}: ${reason}`);
  const demand = async (...args: string[]): Promise<string> => {
    const { output, complaint } = await askGit(root, args);
    if (output === undefined) throw refuse(`${complaint}.`);
    return output;
  };
  if (ref === "" || ref.startsWith("-")) throw refuse("that is not the name of a branch, tag or commit.");

  const isShallow = (await demand("rev-parse", "--is-shallow-repository")).trim() === "true";
  // From here on only hashes reach git, so the user's text can be read as nothing but a revision.
  const commit = (await askGit(root, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`])).output?.trim();
  // A hook asks this before the first commit too, when every file is new.
  if (commit === undefined && ref === "HEAD") {
    return pathsIn(await demand("ls-files", "-z", "--cached", "--others", "--exclude-standard"));
  }
  if (commit === undefined || !/^[0-9a-f]+$/.test(commit)) {
    throw refuse(isShallow ? `this shallow clone lacks it. ${DEEPEN}` : "git knows no such branch, tag or commit.");
  }
  const base = (await askGit(root, ["merge-base", commit, "HEAD"])).output?.trim();
  if (base === undefined) {
    throw refuse(
      isShallow
        ? `this shallow clone lacks the commit where HEAD left it. ${DEEPEN}`
        : "it shares no history with HEAD.",
    );
  }
  const changed = await demand("diff", "--name-only", "-z", "--no-renames", "--no-ext-diff", "--relative", base, "--");
  const untracked = await demand("ls-files", "-z", "--others", "--exclude-standard");
  return pathsIn(changed + untracked);
}

function pathsIn(records: string): Set<string> {
  return new Set(splitRecords(records).map((path) => path.replace(/\/$/, "")));
}
