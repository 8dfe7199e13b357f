import { copyFileSync, existsSync, rmSync } from "node:fs";
import { build } from "esbuild";

const entries = { cli: "src/cli/main.ts", index: "src/index.ts", rule: "src/rule.ts", worker: "src/store/worker.ts" };

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path))),
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
});
copyFileSync("node_modules/tree-sitter-ruby/tree-sitter-ruby.wasm", "dist/tree-sitter-ruby.wasm");
