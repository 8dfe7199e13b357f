import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** The command as src/cli/launcher.ts loads it: one script, whose value is a function that gives its exports. */
export async function buildCommand(options) {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: ["src/cli/main.ts"],
    format: "cjs",
    minifyWhitespace: true,
    lineLimit: 200,
    // A bare script cannot import. With this, Node's own modules are required instead.
    supported: { "dynamic-import": false },
    // Its ES module hides `require` behind a variable. It wants its own path only to find what we hand it.
    alias: { ...options.alias, "web-tree-sitter": "./node_modules/web-tree-sitter/web-tree-sitter.cjs" },
    define: { "import.meta.url": "commandUrl", __dirname: '"."', __filename: '"."' },
    banner: { js: '(function (require, commandUrl) {\n"use strict";\nconst module = { exports: {} };' },
    footer: { js: "return module.exports;\n})" },
  });
  // ASCII takes half the memory. esbuild leaves other characters only in regular expressions.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const source = Buffer.from(outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
  const name = `command-${createHash("sha256").update(source).digest("hex").slice(0, 8)}`;
  return { name, source, inputs: Object.keys(metafile.inputs) };
}

export function bytecodeName(name) {
  return `${name}.${process.platform}-${process.arch}-${process.version}.bin`;
}

/** The command works without it, so a failure is only mentioned. */
export function writeBytecode(script, target) {
  const rehearsal = fileURLToPath(new URL("rehearsal.mjs", import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, [rehearsal, resolve(script), resolve(target)]);
  if (status !== 0) console.error(`No bytecode was saved, so mixlint will start more slowly.\n${stderr}`);
}
