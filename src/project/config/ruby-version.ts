/** The oldest Ruby that a project runs on, as far as its own files say. None of them is run. */
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { decode } from "../files/decode.js";
import { namesIn } from "../files/read-text.js";

const VERSION = String.raw`(\d+\.\d+(?:\.\d+)?)`;
const LOWER_BOUND = `["'] *(?:>=?|~>|=)? *${VERSION}`;
/** JRuby and TruffleRuby number their releases in their own way. */
const CRUBY = `(?:ruby-)?${VERSION}`;
const LOCKED = new RegExp(String.raw`^RUBY VERSION\s+ruby ${VERSION}`, "m");
const IN_GEMFILE = new RegExp(`^ruby[( ]+${LOWER_BOUND}`, "m");
const IN_GEMSPEC = new RegExp(String.raw`^[^#\n]*\.required_ruby_version\s*=[^#\n]*?${LOWER_BOUND}`, "m");

/** The last two often lag behind an upgrade. */
const SOURCES: readonly [name: string, pattern: RegExp][] = [
  [".ruby-version", new RegExp(String.raw`^[ \t]*${CRUBY}`, "m")],
  [".tool-versions", new RegExp(String.raw`^ruby[ \t]+${CRUBY}`, "m")],
  ["gems.locked", LOCKED],
  ["Gemfile.lock", LOCKED],
  ["gems.rb", IN_GEMFILE],
  ["Gemfile", IN_GEMFILE],
  ["Dockerfile", new RegExp(String.raw`^(?:FROM +(?:\S+/)?ruby:|ARG +RUBY_VERSION=)${VERSION}`, "m")],
  [".rubocop.yml", new RegExp(String.raw`^[ \t]+TargetRubyVersion: *["']?${VERSION}`, "m")],
  [".travis.yml", new RegExp(String.raw`^rvm:[\s[-]*["']?${CRUBY}`, "m")],
];

const LOCKED_RAILS = /^[ \t]+railties \((\d+)\./m;
/** By major version: the oldest Ruby that it runs on, and the one to write for where the project names none. */
const RUBY_FOR_RAILS: Readonly<Record<string, readonly [oldest: string, assumed?: string]>> = {
  3: ["1.8", "2.2"],
  4: ["1.9", "2.4"],
  5: ["2.2", "2.4"],
  6: ["2.5"],
  7: ["2.7"],
  8: ["3.2"],
};

/** A gem has to work on every Ruby that it allows, whichever its authors use. So its gemspec comes first. */
export function declaredRubyVersion(root: string): string | undefined {
  const gemspecs = namesIn(root).filter((name) => name.endsWith(".gemspec"));
  const rails = LOCKED_RAILS.exec(textOrNothing(join(root, "Gemfile.lock")))?.[1];
  const [oldest = "0", assumed] = RUBY_FOR_RAILS[rails ?? ""] ?? [];
  for (const [name, pattern] of [...gemspecs.map((gemspec) => [gemspec, IN_GEMSPEC] as const), ...SOURCES]) {
    const version = pattern.exec(textOrNothing(join(root, name)))?.[1];
    // A file that names a Ruby too old for the locked Rails was left behind.
    if (version && (pattern === IN_GEMSPEC || !isOlder(version, oldest))) return version;
  }
  return assumed;
}

/** A missing part counts as 0, so 2.7 is older than 2.7.3. */
export function isOlder(version: string, than: string): boolean {
  const parts = version.split(".").map(Number);
  const differences = than.split(".").map((part, index) => (parts[index] ?? 0) - Number(part));
  return (differences.find((difference) => difference !== 0) ?? 0) < 0;
}

/** These files are other tools', so trouble with one is no reason to stop. */
function textOrNothing(path: string): string {
  try {
    return statSync(path).isFile() ? decode(readFileSync(path), "text").text : "";
  } catch {
    return "";
  }
}
