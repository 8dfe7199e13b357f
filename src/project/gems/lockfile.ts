import { existsSync } from "node:fs";
import { join } from "node:path";
import { readTextFile } from "../files/read-text.js";

export type GemSource =
  | { readonly kind: "registry" }
  | { readonly kind: "git"; readonly remote: string; readonly revision: string }
  | { readonly kind: "path"; readonly remote: string };

export interface LockedGem {
  readonly name: string;
  readonly source: GemSource;
  /** Each version as it stands in a folder's name, platform included: `1.16.0`, `1.16.0-arm64-darwin`. */
  readonly versions: string[];
}

const SOURCE_SECTIONS = new Set(["GEM", "GIT", "PATH"]);
const OPTION = /^(\w+):\s+(.+)$/;
// Names and versions become paths, so they may hold nothing but what RubyGems allows.
// A dependency has an operator or no version, so indentation, which editors change, need not tell the two apart.
const SPEC = /^(\w[\w.-]*)\s+\((\w[\w.-]*)\)$/;

/** Empty without a lockfile. Bundler prefers `gems.rb` to `Gemfile`, and so `gems.locked` comes first. */
export function readLockfile(root: string): LockedGem[] {
  const name = ["gems.locked", "Gemfile.lock"].find((candidate) => existsSync(join(root, candidate)));
  return name ? parseLockfile(readTextFile(join(root, name), name)) : [];
}

/** Lines that it does not know, such as conflict markers, are passed over. */
export function parseLockfile(text: string): LockedGem[] {
  const gems = new Map<string, LockedGem>();
  let section = "";
  let options = new Map<string, string>();
  for (const line of text.split(/[\r\n]/).map((each) => each.trim())) {
    if (/^[A-Z][A-Z ]*$/.test(line)) [section, options] = [line, new Map()];
    if (!SOURCE_SECTIONS.has(section)) continue;
    const [, key, value] = OPTION.exec(line) ?? [];
    if (key && value) options.set(key, value);
    const [, name, version] = SPEC.exec(line) ?? [];
    if (!name || !version) continue;
    const gem = gems.get(name) ?? { name, source: sourceOf(section, options), versions: [] };
    gem.versions.push(version);
    gems.set(name, gem);
  }
  return [...gems.values()];
}

function sourceOf(section: string, options: ReadonlyMap<string, string>): GemSource {
  const remote = options.get("remote") ?? ".";
  if (section === "GIT") return { kind: "git", remote, revision: options.get("revision") ?? "" };
  return section === "PATH" ? { kind: "path", remote } : { kind: "registry" };
}
