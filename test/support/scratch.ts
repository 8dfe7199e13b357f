/** Throwaway projects and git repositories, removed when the test ends. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { type Files, writeFiles } from "../../src/testing/scratch-project.js";

export { writeFiles };

export function scratch(files: Files = {}): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "mixlint-scratch-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

export function git(cwd: string, ...args: string[]): string {
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false", "init.defaultBranch=main"];
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_")));
  const flags = settings.flatMap((setting) => ["-c", setting]);
  return execFileSync("git", [...flags, ...args], { cwd, env, encoding: "utf8", stdio: "pipe" });
}

export function commitAll(root: string): void {
  git(root, "add", "--all");
  git(root, "commit", "--allow-empty", "--no-verify", "--message", "commit");
}

export function scratchRepository(files: Files = {}): string {
  const root = scratch(files);
  git(root, "init");
  commitAll(root);
  return root;
}
