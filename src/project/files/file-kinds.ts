/** What a file is, told from its path. All paths here are from the project root, with `/`. */
import { closeSync, openSync, readSync } from "node:fs";
import { decode } from "./decode.js";

export type FileKind = "ruby" | "template" | "yaml";

const RUBY_EXTENSIONS = "rb rake ru gemspec jbuilder thor builder rabl arb axlsx prawn podspec rbw god ruby";
const RUBY_NAMES = new Set(
  `Rakefile rakefile Gemfile Guardfile Capfile Thorfile Vagrantfile Brewfile Berksfile Dangerfile Fastfile Podfile
   Puppetfile Steepfile Appraisals .irbrc .pryrc .simplecov`.split(/\s+/),
);
const KINDS_BY_EXTENSION = new Map<string, FileKind>([
  ...RUBY_EXTENSIONS.split(" ").map((extension): [string, FileKind] => [extension, "ruby"]),
  ["erb", "template"],
  ["rhtml", "template"],
  ["tt", "template"],
  ["haml", "template"],
  ["slim", "template"],
  ["yml", "yaml"],
  ["yaml", "yaml"],
]);
const SCRIPT_EXTENSIONS = new Set(["", "cgi", "fcgi"]);
const SHEBANG_BYTES = 256;
const RUBY_SHEBANG = /^#![^\n]*[/\s](?:j|truffle)?ruby[\d.]*(?:\s|$)/;
const HIDDEN_PATH = /(?:^|\/)\./;
const TEST_FOLDER = /(?:^|\/)(?:spec|test|features)\//;
const CODE_FOLDER = /(?:^|\/)(?:lib\/|app\/(?!spec\/|test\/))/;
const TOOL_FOLDER = /(?:^|\/)(\.git|\.hg|\.svn|\.jj|\.bundle|node_modules)\//;
const BORROWED_FOLDER = /(?:^|\/)(vendor|tmp)\//;
const APP_LAYER = /(?:^|\/)app\/[^/]+(?:\/|$)/;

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
  const testFolderAt = path.search(TEST_FOLDER);
  if (testFolderAt === -1) return false;
  const codeFolderAt = path.search(CODE_FOLDER);
  return codeFolderAt === -1 || testFolderAt < codeFolderAt;
}

/** The folder of other people's code or of scratch files that holds a path. `app/models/vendor/` is a namespace. */
export function foreignFolderOf(path: string): string | undefined {
  const borrowed = BORROWED_FOLDER.exec(path);
  return borrowed && !APP_LAYER.test(path.slice(0, borrowed.index)) ? borrowed[1] : TOOL_FOLDER.exec(path)?.[1];
}
