import { lint } from "../../src/index.js";
import { runFixes } from "../../src/session/fix-run.js";
import { withSession } from "../../src/session/session.js";
import { readFolder, withScratchProject } from "../../src/testing/scratch-project.js";

const optionsFor = (rule, root) => ({ cwd: root, root, only: [rule], cache: false, jobs: 1 });

/** One rule's findings on a program: the text of `main.rb`, or files by path. */
export async function findingsOf(rule, program, options = {}) {
  const files = typeof program === "string" ? { "main.rb": program } : program;
  const { findings, problems } = await withScratchProject(files, (root) =>
    lint({ ...optionsFor(rule, root), ...options }),
  );
  const failure = problems.find(({ kind }) => kind === "rule-error" || kind === "partial-parse");
  if (failure) throw new Error(failure.message);
  return findings;
}

/** The files once all of the rule's fixes are applied, the unsafe ones too. */
export function fixedFiles(rule, files) {
  return withScratchProject(files, async (root) => {
    await withSession(optionsFor(rule, root), (session) =>
      runFixes(session, { includesUnsafe: true, isDryRun: false }),
    );
    return readFolder(root);
  });
}
