/** What a file is, told from its path. All paths here are from the project root, with `/`. */
import { closeSync, openSync, readSync } from "node:fs";
import type { FileKind } from "../graph/model.js";
import { decode } from "./decode.js";

const RUBY_EXTENSIONS = "rb rake ru gemspec jbuilder thor builder rabl arb axlsx prawn podspec rbw god ruby";
const RUBY_NAMES = new Set(
  `Rakefile rakefile Gemfile Guardfile Capfile Thorfile Vagrantfile Brewfile Berksfile Dangerfile Fastfile Podfile
   Puppetfile Steepfile Appraisals .irbrc .pryrc .simplecov`.split(/\s+/),
);
const KINDS_BY_EXTENSION = new Map<string, FileKind>([
  ...RUBY_EXTENSIONS.split(" ").map((extension): [string, FileKind] => [extension, "ruby"]),
  ["erb", "template"],
  ["rhtml", "template"],
  ["haml", "template"],
  ["slim", "template"],
  ["yml", "yaml"],
  ["yaml", "yaml"],
]);
const SCRIPT_EXTENSIONS = new Set(["", "cgi", "fcgi"]);
const SHEBANG_BYTES = 256;
const RUBY_SHEBANG = /^#![^\n]*[/\s](?:j|truffle)?ruby[\d.]*(?:\s|$)/;
const HIDDEN_PATH = /(?:^|\/)\./;
const TEST_FOLDERS = new Set(["spec", "test", "features"]);
const TOOL_FOLDERS = new Set([".git", ".hg", ".svn", ".jj", ".bundle", "node_modules"]);

/** `script` is a file that only its first line can tell. */
export function kindByName(path: string): FileKind | "script" | undefined {
  const name = path.slice(path.lastIndexOf("/") + 1);
  if (RUBY_NAMES.has(name)) return "ruby";
  const dot = name.lastIndexOf(".");
  const extension = dot === -1 ? "" : name.slice(dot + 1);
  const kind = KINDS_BY_EXTENSION.get(extension);
  // Hidden YAML configures tools, ours and RuboCop's among them, and a class named there is not thereby used.
  if (kind === "yaml" && HIDDEN_PATH.test(path)) return undefined;
  return kind ?? (SCRIPT_EXTENSIONS.has(extension) ? "script" : undefined);
}

export function hasRubyShebang(absolutePath: string): boolean {
  const head = Buffer.alloc(SHEBANG_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(absolutePath, "r");
    return RUBY_SHEBANG.test(decode(head.subarray(0, readSync(descriptor, head)), "text").text);
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Below `lib/` or `app/`, a folder named `test` or `features` is a namespace, as in `lib/rack/test/`. */
export function isTestPath(path: string): boolean {
  if (path.endsWith("_spec.rb") || path.endsWith("_test.rb")) return true;
  const folders = path.split("/").slice(0, -1);
  for (const [index, folder] of folders.entries()) {
    if (TEST_FOLDERS.has(folder)) return true;
    const next = folders[index + 1];
    if (folder === "lib" || (folder === "app" && next !== "spec" && next !== "test")) return false;
  }
  return false;
}

/** Other people's code and scratch files. `app/models/vendor/` is a namespace, and is read. */
export function isForeignFolder(path: string): boolean {
  const name = path.slice(path.lastIndexOf("/") + 1);
  if (name === "vendor" || name === "tmp") return !/(?:^|\/)app\/[^/]+\//.test(path);
  return TOOL_FOLDERS.has(name);
}
