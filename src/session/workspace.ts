/** All that is settled before a Ruby file is read: the root, the config and the rules. */
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { relativePath } from "../base/paths.js";
import { causeOf, UserError } from "../base/user-error.js";
import type { Rule } from "../lint/rule-api.js";
import { type Config, DEFAULT_CONFIG } from "../project/config/config.js";
import { readConfig } from "../project/config/load.js";
import { findLayout, type Layout } from "../project/config/root.js";
import { declaredRubyVersion } from "../project/config/ruby-version.js";
import { builtinRules } from "./builtin-rules.js";
import type { LintOptions } from "./options.js";

export interface Workspace {
  readonly cwd: string;
  readonly layout: Layout;
  readonly config: Config;
  /** Every rule that is known, whether on or off. */
  readonly rules: readonly Rule[];
  /** The config names plugins that were not loaded, so an unknown rule id may be a sound one. */
  readonly skipsPlugins: boolean;
  /** The oldest Ruby that the project runs on, such as `3.1.4`, where it names one. Its files are read on first use. */
  rubyVersion(): string | undefined;
  /** Turns a path from the root into one from the working directory. */
  displayPath(path: string): string;
}

export async function openWorkspace(options: LintOptions): Promise<Workspace> {
  const cwd = workingFolder(options.cwd);
  const paths = options.paths ?? [];
  const layout = findLayout({ cwd, paths, root: options.root, unsavedFile: options.stdin?.filename });
  const source = await readConfig(layout.root, cwd, options.config);

  const namesPlugins = source !== undefined && source.plugins.length > 0;
  const skipsPlugins = namesPlugins && options.plugins === false;
  let rules = builtinRules;
  if (options.rules?.length || (namesPlugins && !skipsPlugins)) {
    const { withPlugins } = await import("./plugins.js");
    rules = await withPlugins(builtinRules, options.rules ?? [], skipsPlugins ? undefined : source);
  }

  const config = source?.settle(rules, skipsPlugins) ?? DEFAULT_CONFIG;
  const displayPath = (path: string): string =>
    layout.root === cwd ? path : relativePath(cwd, join(layout.root, path)) || ".";
  let ruby: { version: string | undefined } | undefined;
  const rubyVersion = (): string | undefined => {
    ruby ??= { version: config.rubyVersion ?? declaredRubyVersion(layout.root) };
    return ruby.version;
  };
  return { cwd, layout, config, rules, skipsPlugins, rubyVersion, displayPath };
}

function workingFolder(given: string | undefined): string {
  try {
    return realpathSync.native(given ?? process.cwd());
  } catch (error) {
    throw new UserError(`cannot read ${given ?? "the working directory"}: ${causeOf(error)}.`);
  }
}
