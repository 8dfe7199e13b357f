/** The files that make a folder a project. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { foldersUpFrom } from "../../base/paths.js";
import { namesIn } from "../files/read-text.js";
import { BASELINE_FILE, CONFIG_FILE } from "./config.js";

const GEMFILES = ["Gemfile", "gems.rb"];
const LIKE_CONFIG = /^[._]?mix[-_]?lint(?:rc|(?:\.config|rc)?\.(?:ya?ml(?:\.txt|\.yml)?|toml))$/i;

/** The config, or a slip for its name. */
export function looksLikeConfig(name: string): boolean {
  return LIKE_CONFIG.test(name);
}

/** A hidden name with a slip counts, so that the run reaches it and says so. `mixlint.yml` may be a CI workflow. */
function isConfigMarker(name: string): boolean {
  return name === CONFIG_FILE || (name.startsWith(".") && looksLikeConfig(name));
}

export function isMarker(name: string): boolean {
  return isConfigMarker(name) || GEMFILES.includes(name) || name.endsWith(".gemspec");
}

export function hasMarker(folder: string): boolean {
  return namesIn(folder).some(isMarker);
}

export function hasGemfile(folder: string): boolean {
  return GEMFILES.some((name) => existsSync(join(folder, name)));
}

/** Someone has adopted mixlint for this very folder. */
export function isAdopted(folder: string): boolean {
  const names = namesIn(folder);
  return names.some(isConfigMarker) || (names.includes(BASELINE_FILE) && names.some(isMarker));
}

export function isWorkTree(folder: string): boolean {
  return existsSync(join(folder, ".git"));
}

export function workTreeOf(folder: string): string | undefined {
  return [...foldersUpFrom(folder)].find(isWorkTree);
}

/** The folder, then each one above it, up to the top of its work tree. */
export function* foldersUpToWorkTree(start: string): Generator<string> {
  for (const folder of foldersUpFrom(start)) {
    yield folder;
    if (isWorkTree(folder)) return;
  }
}
