#!/usr/bin/env node
import { existsSync } from "node:fs";
import module from "node:module";

// From Node 22 on, this keeps compiled code between runs.
module.enableCompileCache?.();

const cli = new URL("../dist/cli.js", import.meta.url);
if (existsSync(cli)) {
  const { main } = await import(cli.href);
  process.exitCode = await main(process.argv.slice(2));
} else {
  console.error('mixlint: error: this copy is not built. Run "npm install" in it.');
  process.exitCode = 2;
}
