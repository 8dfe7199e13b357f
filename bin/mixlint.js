#!/usr/bin/env node
const cli = new URL("../dist/cli.js", import.meta.url);
if (process.getBuiltinModule("node:fs").existsSync(cli)) {
  const { main } = await import(cli.href);
  process.exitCode = await main(process.argv.slice(2));
} else {
  console.error('mixlint: error: this copy is not built. Run "npm install" in it.');
  process.exitCode = 2;
}
