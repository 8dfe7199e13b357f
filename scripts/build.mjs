// Builds dist/: the bundles, the grammar, the licences of what they hold, and type declarations.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildCommand, bytecodeName, writeBytecode } from "./build/command.mjs";
import { filesIn, replaceFolder } from "./build/folder.mjs";
import { licenseNotices } from "./build/licenses.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// Every bundle lies directly in dist/: src/base/package-files.ts finds the package from there.
const ENTRIES = {
  cli: "src/cli/launcher.ts",
  index: "src/index.ts",
  rule: "src/rule.ts",
  worker: "src/store/worker.ts",
};
const GRAMMAR = "node_modules/tree-sitter-ruby/tree-sitter-ruby.wasm";

/** Libraries go into the bundles too, since finding and loading their many files would take most of a warm run. */
const BUNDLING = {
  absWorkingDir: process.cwd(),
  bundle: true,
  platform: "node",
  target: "node20",
  alias: { "string-width": "./scripts/build/ascii-width.mjs" },
  legalComments: "none",
  metafile: true,
  write: false,
};

async function bundles(command) {
  const { outputFiles, metafile } = await build({
    ...BUNDLING,
    entryPoints: ENTRIES,
    outdir: "dist",
    splitting: true,
    format: "esm",
    external: ["web-tree-sitter"],
    // Bundled CommonJS libraries call `require` for Node's own modules.
    banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
    define: { COMMAND_NAME: JSON.stringify(command.name) },
  });
  const code = [
    ...outputFiles.map((file) => [basename(file.path), file.contents]),
    [basename(GRAMMAR), readFileSync(GRAMMAR)],
  ];
  return [
    ...code,
    [`${command.name}.cjs`, command.source],
    ["code-version.txt", Buffer.from(versionOf(code))],
    [
      "THIRD-PARTY-LICENSES.txt",
      Buffer.from(licenseNotices([GRAMMAR, ...command.inputs, ...Object.keys(metafile.inputs)])),
    ],
  ];
}

/** The cache is keyed by this. The manifest counts because it pins web-tree-sitter. */
function versionOf(code) {
  const hash = createHash("sha256");
  for (const [, contents] of code) hash.update(contents);
  for (const path of ["package.json", "data/ruby-library.json"]) hash.update(readFileSync(path));
  return hash.digest("hex");
}

/** The script and style that `mixlint map` writes into its file. */
async function mapPage() {
  const { outputFiles } = await build({
    entryPoints: ["src/map/page/main.ts", "src/map/page/style.css"].map((path) => ({ in: path, out: "map-page" })),
    outdir: "dist",
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles.map((file) => [basename(file.path), file.contents]);
}

async function declarations() {
  const folder = mkdtempSync(join(tmpdir(), "mixlint-types-"));
  try {
    const tsc = ["node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json", "--outDir", folder];
    const [status] = await once(spawn(process.execPath, tsc, { stdio: ["ignore", 2, 2] }), "close");
    if (status !== 0) throw new Error("tsc could not write the type declarations");
    return filesIn(folder).map((path) => [join("types", path), readFileSync(join(folder, path))]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const command = await buildCommand(BUNDLING);
const parts = await Promise.all([bundles(command), mapPage(), declarations()]);
const bytecode = bytecodeName(command.name);
replaceFolder("dist", new Map(parts.flat()), [bytecode]);
// Made last, since it takes a run of the command.
writeBytecode(join("dist", `${command.name}.cjs`), join("dist", bytecode));
