/** Which baseline holds for a project, and which rules it has seen. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { relativePath } from "../base/paths.js";
import { type Baseline, readBaseline } from "../lint/baseline-file.js";
import type { Rule } from "../lint/rule-api.js";
import { BASELINE_FILE } from "../project/config/config.js";
import { enclosingFolders } from "../project/config/nesting.js";
import { builtinRules } from "./builtin-rules.js";
import { FIRST_RULES } from "./first-rules.js";
import type { LintOptions } from "./options.js";
import type { Workspace } from "./workspace.js";

/** In a list of seen rules it stands for every plugin's, where their ids are not known. */
export const ANY_PLUGIN = "(plugins)";

/** A project with none of its own takes its part of the nearest one above, as when it has just got its own config. */
export function loadBaseline({ layout, cwd }: Workspace, options: LintOptions = {}): Baseline | undefined {
  if (options.baseline === false) return undefined;
  const holds = (folder: string): boolean => existsSync(join(folder, BASELINE_FILE));
  const folder = holds(layout.root) ? layout.root : enclosingFolders(layout.root, cwd).find(holds);
  if (folder === undefined) return undefined;

  const file = join(folder, BASELINE_FILE);
  const baseline = readBaseline(file, relativePath(cwd, file));
  if (folder === layout.root) return baseline;
  const prefix = `${relativePath(folder, layout.root)}/`;
  const ours = baseline.entries.filter(({ path }) => path.startsWith(prefix));
  return { ...baseline, entries: ours.map((entry) => ({ ...entry, path: entry.path.slice(prefix.length) })) };
}

export function seenRules({ rules = [...FIRST_RULES, ANY_PLUGIN] }: Baseline): readonly string[] {
  return rules;
}

export function predates(baseline: Baseline, rule: Rule): boolean {
  const seen = seenRules(baseline);
  return !seen.includes(rule.id) && (builtinRules.includes(rule) || !seen.includes(ANY_PLUGIN));
}
