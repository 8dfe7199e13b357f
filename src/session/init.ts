/** `mixlint init`: a starting config, from what the project shows. */
import { existsSync, lstatSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../base/atomic-write.js";
import { UserError } from "../base/user-error.js";
import { CONFIG_FILE } from "../project/config/config.js";
import { workTreeOf } from "../project/config/markers.js";
import { findLayout } from "../project/config/root.js";
import { namesIn } from "../project/files/read-text.js";
import type { ProjectOptions } from "./options.js";
import { openWorkspace, type Workspace } from "./workspace.js";

const SCHEMA = "node_modules/mixlint/schemas/config.schema.json";
/** Code that runs, so its uses count, and that nobody edits again. */
const SETTLED = ["db/migrate", "db/post_migrate", "db/old_migrations", "db/data", "db/schema.rb"];

/** Gives the config's path from the working directory, and the root, which is absolute. */
export async function writeStartingConfig(options: ProjectOptions): Promise<{ path: string; root: string }> {
  const workspace = await openWorkspace({ ...options, root: options.root ?? rootToAdopt(options), plugins: false });
  const { root } = workspace.layout;
  const [file, path] = [join(root, CONFIG_FILE), workspace.displayPath(CONFIG_FILE)];
  if (lstatSync(file, { throwIfNoEntry: false })) throw new UserError(`${path} already exists, and was left as it is.`);
  writeAtomically(file, path, configText(workspace));
  return { path, root };
}

/** A config makes its folder the root, so in a subfolder it would hide the rest of the repository. */
function rootToAdopt({ cwd = process.cwd() }: ProjectOptions): string {
  const { root, isStandIn } = findLayout({ cwd, paths: [] });
  return (isStandIn && workTreeOf(root)) || root;
}

function configText({ layout: { root }, rubyVersion }: Workspace): string {
  const has = (path: string): boolean => existsSync(join(root, path));
  const settled = SETTLED.filter(has);
  const version = rubyVersion();
  const isGem = namesIn(root).some((name) => name.endsWith(".gemspec"));
  const sections = [
    has(SCHEMA) && [`# yaml-language-server: $schema=${SCHEMA}`],
    ["# Every key is optional. strict turns on all rules, and reports in test files too.", "preset: recommended"],
    [
      "# These files count as uses of your classes, but get no findings and no edits.",
      settled.length > 0 ? `exclude: [${settled.join(", ")}]` : "# exclude: [lib/generated]",
    ],
    [
      `# Suggestions are written for the Ruby that the project names${version ? `, now ${version}` : ". It names none"}.`,
      `# rubyVersion: "${version ?? "3.1"}"`,
    ],
    isGem && [
      "# No fix to what the gem ships counts as safe. Uncomment this if all its users are here.",
      "# publicApi: false",
    ],
    [
      '# "mixlint rules" lists the rules. Each takes off, a severity, or settings.',
      "# rules:",
      "#   static-class: info",
      "#   monkey-patch:",
      '#     allow: ["String#squish"]',
    ],
  ];
  return `${sections.flatMap((lines) => (lines ? lines.join("\n") : [])).join("\n\n")}\n`;
}
