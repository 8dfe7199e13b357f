// The yardstick: reads and parses the listed files on one thread, and does nothing else.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Language, Parser } from "web-tree-sitter";

await Parser.init();
const ruby = await Language.load(fileURLToPath(new URL("../../dist/tree-sitter-ruby.wasm", import.meta.url)));
let parser = new Parser().setLanguage(ruby);

for (const path of JSON.parse(readFileSync(process.argv[2], "utf8"))) {
  const text = readFileSync(path, "utf8");
  try {
    parser.parse(text).delete();
  } catch {
    // Some heredocs make the scanner throw, which spoils the parser.
    parser = new Parser().setLanguage(ruby);
  }
}
