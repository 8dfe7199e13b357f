/** Asks the machine's Ruby about an installed gem, and the built CLI about a copy of it. */
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "mixlint-compare-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function askRuby(script, ...args) {
  return inScratchFolder((folder) => {
    const output = join(folder, "reflection.json");
    execFileSync("ruby", ["-W0", here(script), output, ...args], { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
    return JSON.parse(readFileSync(output, "utf8"));
  });
}

/** The gem's code is the project, and the gems that Ruby loaded with it are its lockfile. */
export function askMixlint({ root, folders, lockfile, gemPaths }, ...args) {
  return inScratchFolder((copy) => {
    for (const folder of folders) {
      const path = relative(root, folder);
      if (!path.startsWith("..")) cpSync(folder, join(copy, path), { recursive: true, dereference: true });
    }
    writeFileSync(join(copy, "Gemfile.lock"), lockfile);
    writeFileSync(join(copy, ".mixlint.yml"), JSON.stringify({ gemPaths }));
    const command = [here("../../bin/mixlint.js"), ...args, "--format", "json", "--no-cache"];
    return JSON.parse(execFileSync(process.execPath, command, { cwd: copy, encoding: "utf8", maxBuffer: 2 ** 30 }));
  });
}

export function share(part, whole) {
  return `${part}/${whole}${whole === 0 ? "" : ` (${(Math.floor((1000 * part) / whole) / 10).toFixed(1)}%)`}`;
}
