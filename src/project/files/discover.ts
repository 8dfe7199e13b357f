/** Which files are read, and which of them the report is about. */
import { existsSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { compareText, relativePath } from "../../base/paths.js";
import { CONFIG_FILE, type Config } from "../config/config.js";
import { nestedProjects } from "../config/nesting.js";
import type { Layout, Target } from "../config/root.js";
import type { FileKind } from "./file-kinds.js";
import { foreignFolderOf, hasRubyShebang, isTestPath, kindByName } from "./file-kinds.js";
import { compileGlobs, type PathTest } from "./globs.js";
import { type Walk, walk } from "./walk.js";

export interface ProjectFile {
  /** From the project root, with `/`. */
  readonly path: string;
  readonly absolutePath: string;
  readonly kind: FileKind;
  readonly isTest: boolean;
  readonly isExcluded: boolean;
}

export interface Discovery {
  /** By path. */
  readonly files: readonly ProjectFile[];
  readonly failures: Walk["failures"];
  /** Whether a path from the root is one of the targets, or lies in one. */
  readonly isTargeted: PathTest;
  readonly namesFolder: boolean;
  /** By the config's globs, or because it lies in a nested project. */
  readonly isExcluded: PathTest;
  /** The folders of projects within this one. Their files count as uses here, and are judged there. */
  readonly nestedProjects: readonly string[];
  readonly absent: Walk["absent"];
  /** Why there is nothing to lint, where that is so. */
  readonly nothingBecause?: string;
}

export async function discover(layout: Layout, config: Config): Promise<Discovery> {
  const { root, targets } = layout;
  const [isIgnored, isInExcludeGlobs] = await Promise.all([compileGlobs(config.ignore), compileGlobs(config.exclude)]);
  const { files: walked, markers, absent, failures } = await walk(root, layout.folders, isIgnored);
  const isPassedOver: PathTest = (path) => isIgnored(path) || isInExcludeGlobs(path) || !!foreignFolderOf(path);
  const hasForeignConfig = config.file !== undefined && config.file !== join(root, CONFIG_FILE);
  const nested = (
    hasForeignConfig
      ? []
      : nestedProjects(
          layout,
          markers.map((path) => join(root, path)),
        )
  )
    .map((folder) => relativePath(root, folder))
    .filter((folder) => !isPassedOver(`${folder}/${CONFIG_FILE}`));
  const isExcluded: PathTest = (path) =>
    isInExcludeGlobs(path) || nested.some((folder) => path.startsWith(`${folder}/`));
  const files = new Map<string, ProjectFile>();
  const rootPrefix = join(root, sep);
  const add = (path: string, kind: FileKind | "script" | undefined): void => {
    const absolutePath = sep === "/" ? rootPrefix + path : join(root, path);
    const known = kind === "script" ? (hasRubyShebang(absolutePath) ? "ruby" : undefined) : kind;
    if (known === undefined || absolutePath === config.file) return;
    files.set(path, { path, absolutePath, kind: known, isTest: isTestPath(path), isExcluded: isExcluded(path) });
  };
  for (const path of walked) add(path, kindByName(path));

  // A named file is read though git ignores it. Our own globs still hold, because hooks name every staged file.
  for (const target of targets) {
    const path = relativePath(root, target.path);
    if (target.isFolder || files.has(path) || isIgnored(path) || foreignFolderOf(path)) continue;
    const kind = kindByName(path) ?? "script";
    if (target.isUnsaved) add(path, kindByName(path) === "script" ? "ruby" : kind);
    else if (existsSync(target.path) && statSync(target.path).isFile()) add(path, kind);
  }

  const isTargeted = targetTest(layout);
  const sorted = [...files.values()].sort((a, b) => compareText(a.path, b.path));
  const namesFolder = targets.some(({ isFolder }) => isFolder);
  const discovery = { files: sorted, failures, isTargeted, namesFolder, isExcluded, nestedProjects: nested, absent };
  if (sorted.some((file) => file.kind === "ruby" && !file.isExcluded && isTargeted(file.path))) return discovery;
  return { ...discovery, nothingBecause: explainNothing(layout, sorted, isIgnored) };
}

function targetTest({ root, targets }: Layout): PathTest {
  const paths = new Set(targets.map((target) => relativePath(root, target.path)));
  if (paths.has("")) return () => true;
  const prefixes = targets.filter(({ isFolder }) => isFolder).map(({ path }) => `${relativePath(root, path)}/`);
  return (path) => paths.has(path) || prefixes.some((prefix) => path.startsWith(prefix));
}

function explainNothing(layout: Layout, files: readonly ProjectFile[], isIgnored: PathTest): string {
  const explain = (target: Target): string => {
    const path = relativePath(layout.root, target.path);
    const name = target.name === "." ? "this folder" : target.name;
    const isInTarget = targetTest({ ...layout, targets: [target] });
    const foreign = foreignFolderOf(target.isFolder ? `${path}/` : path);
    if (files.some((file) => file.kind === "ruby" && isInTarget(file.path))) {
      return `the config's exclude globs cover ${target.isFolder ? "the Ruby files in " : ""}${name}`;
    }
    if (foreign) return `${name} is in ${foreign}/, which is never read`;
    if (path !== "" && isIgnored(path)) return `the config's ignore globs cover ${name}`;
    if (!target.isUnsaved && !existsSync(target.path)) return `${name} is a symbolic link that leads nowhere`;
    return target.isFolder ? `${name} holds no Ruby file, or only ignored ones` : `${name} is not a Ruby file`;
  };
  const reasons = layout.targets.slice(0, 3).map(explain);
  const more = layout.targets.length - reasons.length;
  return reasons.join("; ") + (more > 0 ? `; and ${more} more passed over` : "");
}
