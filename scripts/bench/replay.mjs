// Replays a project's latest commits. After each, a hook's run from the cache must report what a run without one does.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { median } from "./table.mjs";
import { MIXLINT } from "./workspace.mjs";

const USAGE = "Usage: node scripts/bench/replay.mjs GIT_FOLDER [--commits N]";

const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });

function mixlint(cwd, ...args) {
  const command = [...MIXLINT.slice(1), "--root", ".", "--preset", "strict", "--format", "json", ...args];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(MIXLINT[0], command, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (!stdout) throw new Error(`mixlint gave no report, and exit code ${status}: ${stderr.trim()}`);
  return { findings: JSON.parse(stdout).findings, seconds: (performance.now() - start) / 1000 };
}

/** The hook is given the commit's Ruby files. The cold run judges the whole project, and is then cut down to those. */
function replay(clone, commit) {
  git(clone, "checkout", "--quiet", "--force", commit);
  const changed = git(clone, "diff", "-z", "--name-only", "--diff-filter=d", `${commit}~`, commit, "--", "*.rb");
  const named = changed.split("\0").filter(Boolean);
  if (named.length === 0) return undefined;
  const hook = mixlint(clone, "--", ...named);
  const cold = mixlint(clone, "--no-cache");
  const expected = cold.findings.filter(({ path }) => named.includes(path));
  const isSame = JSON.stringify(hook.findings) === JSON.stringify(expected);
  return { commit, isSame, findings: expected.length, seconds: hook.seconds, coldSeconds: cold.seconds };
}

function main(folder, count, clone) {
  git(".", "clone", "--quiet", "--shared", folder, clone);
  const filter = ["--first-parent", "--min-parents=1", "--diff-merges=first-parent", "--diff-filter=AMR", "--no-patch"];
  // Git counts before it filters, so it is asked for more.
  const log = git(clone, "log", ...filter, `--max-count=${count * 2}`, "--reverse", "--format=%H", "--", "*.rb");
  const commits = log.split("\n").filter(Boolean).slice(-count);
  if (commits.length === 0) throw new Error(`${folder} has no commit that changes Ruby`);
  git(clone, "checkout", "--quiet", `${commits[0]}~`);
  mixlint(clone);

  const steps = commits.flatMap((commit, index) => {
    const step = replay(clone, commit);
    if (step) console.error(`${index + 1}/${commits.length} ${commit}: ${step.isSame ? "same" : "DIFFERENT"}`);
    return step ?? [];
  });
  const [times, coldTimes] = [steps.map(({ seconds }) => seconds), steps.map(({ coldSeconds }) => coldSeconds)];
  const different = steps.filter(({ isSame }) => !isSame).map(({ commit }) => commit);
  const findings = steps.reduce((sum, step) => sum + step.findings, 0);
  console.log(`${steps.length} commits, with ${findings} findings in the files that they change.`);
  console.log(`Hook: median ${median(times).toFixed(2)} s, worst ${Math.max(...times).toFixed(2)} s.`);
  console.log(`Cold: median ${median(coldTimes).toFixed(2)} s.`);
  console.log(`Reports that differ: ${different.join(", ") || "none"}.`);
  return different.length === 0 ? 0 : 1;
}

const scratch = fs.mkdtempSync(join(os.tmpdir(), "mixlint-replay-"));
try {
  const options = { commits: { type: "string", default: "200" } };
  const { values, positionals } = parseArgs({ allowPositionals: true, options });
  if (positionals.length !== 1 || !/^[1-9]\d*$/.test(values.commits)) throw new Error(USAGE);
  process.exitCode = main(resolve(positionals[0]), values.commits, join(scratch, "project"));
} catch (error) {
  console.error(`replay: ${error.message}`);
  process.exitCode = 2;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
