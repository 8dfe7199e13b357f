/** What git ignores. Git itself is asked where it can be, since only it knows which files are tracked. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { workTreeOf } from "../config/root.js";
import { decode } from "./decode.js";
import { askGit, splitPaths } from "./git.js";

const LIST_IGNORED = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];

/** The ignore rules in force in one folder. Paths are from the project root, and a folder's ends in `/`. */
export class GitIgnores {
  readonly #verdict: (path: string) => boolean;
  /** Git's own list, which already takes in every `.gitignore` below. */
  readonly #isComplete: boolean;

  private constructor(verdict: (path: string) => boolean, isComplete: boolean) {
    this.#verdict = verdict;
    this.#isComplete = isComplete;
  }

  /** For the top of a walk, or of a repository within it. `prefix` is the folder's path from the root. */
  static at(folder: string, prefix: string): GitIgnores {
    const output = workTreeOf(folder) === undefined ? undefined : askGit(folder, LIST_IGNORED).output;
    const ignored = new Set(splitPaths(output ?? "").map((path) => prefix + path));
    // A project that its surrounding repository ignores as a whole is no part of that repository.
    if (output === undefined || ignored.has(`${prefix}./`)) return new GitIgnores(() => false, false);
    return new GitIgnores((path) => ignored.has(path), true);
  }

  ignores(path: string): boolean {
    return this.#verdict(path);
  }

  /** The rules within a folder that holds a `.gitignore`. */
  withFileIn(folder: string, prefix: string): GitIgnores {
    if (this.#isComplete) return this;
    const ignore: typeof import("ignore") = createRequire(import.meta.url)("ignore");
    const rules = ignore({ ignoreCase: false, allowRelativePaths: true }).add(readRules(join(folder, ".gitignore")));
    return new GitIgnores((path) => {
      const { ignored, unignored } = rules.test(path.slice(prefix.length));
      return ignored || (!unignored && this.ignores(path));
    }, false);
  }
}

function readRules(file: string): string {
  try {
    return decode(readFileSync(file), "text").text;
  } catch {
    return "";
  }
}
