// Builds gem/pkg/: a plain gem, and one for this platform that carries the Node which runs this script.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const TARGET = "gem/pkg";
/** From the folder of Node's executable: its own archives, then Linux packages. */
const LICENSES = ["LICENSE", "../LICENSE", "../share/doc/nodejs/LICENSE", "../share/doc/nodejs/copyright"];

function run(command, cwd) {
  const { status, stdout, stderr } = spawnSync(command, { cwd, shell: true, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`"${command}" failed: ${stderr.trim()}`);
  return stdout;
}

function stagePackage(stage) {
  for (const path of ["exe", "lib", "mixlint.gemspec"])
    cpSync(join("gem", path), join(stage, path), { recursive: true });
  for (const path of ["LICENSE", "README.md"]) cpSync(path, join(stage, path));
  const [{ files }] = Object.values(JSON.parse(run("npm pack --dry-run --json --ignore-scripts")));
  for (const { path } of files) cpSync(path, join(stage, "package", path));
}

function stageNode(stage) {
  const node = realpathSync(process.execPath);
  const remedy = "Only the plain gem was built. For the platform gem, use a build of Node from the Node.js project.";
  if (Object.entries(process.config.variables).some(([name, value]) => /^node_shared/.test(name) && value === true)) {
    throw new Error(`${node} needs shared libraries that other machines may lack. ${remedy}`);
  }
  const license = LICENSES.map((path) => join(dirname(node), path)).find(existsSync);
  if (!license) throw new Error(`the licence of ${node} was not found. ${remedy}`);

  const carried = join(stage, "runtime", basename(node).replace("nodejs", "node"));
  cpSync(node, carried);
  chmodSync(carried, 0o755);
  cpSync(license, join(stage, "runtime", "LICENSE"));
}

function buildGem(stage) {
  run("gem build mixlint.gemspec", stage);
  const name = readdirSync(stage).find((entry) => entry.endsWith(".gem"));
  cpSync(join(stage, name), join(TARGET, name));
  rmSync(join(stage, name));
  console.log(join(TARGET, name));
}

const stage = mkdtempSync(join(tmpdir(), "mixlint-gem-"));
try {
  rmSync(TARGET, { recursive: true, force: true });
  mkdirSync(TARGET);
  stagePackage(stage);
  buildGem(stage);
  stageNode(stage);
  buildGem(stage);
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(stage, { recursive: true, force: true });
}
