// Installs the build tools if they are missing, then builds. A fresh clone has none, and nor does
// the clone that npm makes for `npm install --global <git URL>`, which is how pre-commit installs us.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { undoLinkToTemporaryClone } from "./build/global-link.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const { name, dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const isInstalled = (dependency) => existsSync(`node_modules/${dependency}/package.json`);

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  // The npm that started this script hands its own flags down in the environment, so they are undone here.
  const undo = "--global=false --location=project --dry-run=false --package-lock=true --include=dev --include=optional";
  // Only tree-sitter-ruby's .wasm is used. Its install script would want a C compiler on some systems.
  const install = `npm ci --ignore-scripts --no-audit --no-fund ${undo}`;
  // pre-commit takes all that `npm pack` prints on standard output for the tarball's name.
  const { status } = spawnSync(install, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

await import("./build.mjs");
undoLinkToTemporaryClone(name);
