/** Which folder is the project, and which part of it the user asked about. */
import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { foldersUpFrom, isWithin } from "../../base/paths.js";
import { causeOf, UserError } from "../../base/user-error.js";
import { foldersUpToWorkTree, hasMarker, isAdopted, workTreeOf } from "./markers.js";

const RUBY_OR_SCRIPT = /^\.?[^.]+$|\.(?:rb|rake|ru|gemspec|thor)$/;

export interface Target {
  /** Absolute, in the same terms as the root. */
  readonly path: string;
  readonly isFolder: boolean;
  /** As the user wrote it. */
  readonly name: string;
  /** Its text comes from elsewhere, so it need not exist. */
  readonly isUnsaved?: true;
}

export interface Layout {
  /** Absolute, with symbolic links resolved. */
  readonly root: string;
  /** What the report is about: the named paths, or the working directory. */
  readonly targets: readonly Target[];
  /** The folders to index: the root, or the named folders where they stand in for a project. */
  readonly folders: readonly string[];
  /** No root was given or found, so the targets are all that we know of the project. */
  readonly isStandIn: boolean;
  /** The root was given or has a marker, and is not merely the work tree or a stand-in. */
  readonly isMarked: boolean;
}

export interface LayoutRequest {
  /** Absolute, with symbolic links resolved. */
  readonly cwd: string;
  readonly paths: readonly string[];
  readonly root?: string;
  readonly unsavedFile?: string;
}

export function findLayout({ cwd, paths, root: givenRoot, unsavedFile }: LayoutRequest): Layout {
  const named = paths.map((name) => toTarget(cwd, name));
  if (unsavedFile !== undefined) named.push(toUnsavedTarget(cwd, unsavedFile));
  if (givenRoot !== undefined) return underGivenRoot(cwd, givenRoot, named);

  const targets = named.length > 0 ? named : [{ path: cwd, isFolder: true, name: "." }];
  const nearby = markedFolderAbove(cwd);
  const inNearby = nearby === undefined ? undefined : placeWithin(nearby, cwd, targets);
  if (nearby !== undefined && inNearby && !hasWorkTreeBetween(nearby, commonFolder(targets))) {
    return wholeProject(nearby, inNearby);
  }

  const common = commonFolder(targets);
  const adopted = [...foldersUpToWorkTree(common)].find((folder) => isWithin(cwd, folder) && isAdopted(folder));
  const marked = adopted ?? markedFolderAbove(common);
  if (marked !== undefined) return wholeProject(marked, targets);
  const workTree = targets.every(({ isFolder }) => isFolder) ? undefined : workTreeOf(common);
  if (workTree !== undefined) return { ...wholeProject(workTree, targets), isMarked: false };
  const folders = targets.filter(({ isFolder }) => isFolder).map(({ path }) => path);
  return { root: common, targets, folders, isStandIn: true, isMarked: false };
}

function wholeProject(root: string, targets: readonly Target[]): Layout {
  return { root, targets, folders: [root], isStandIn: false, isMarked: true };
}

function underGivenRoot(cwd: string, name: string, named: readonly Target[]): Layout {
  const { path: root, isFolder } = toTarget(cwd, name);
  if (!isFolder) throw new UserError(`--root ${name} is not a folder.`);
  if (named.length === 0) {
    return wholeProject(root, [{ path: isWithin(root, cwd) ? cwd : root, isFolder: true, name: "." }]);
  }
  const targets = placeWithin(root, cwd, named);
  if (targets) return wholeProject(root, targets);
  const outsider = named.find((target) => !placeWithin(root, cwd, [target]));
  throw new UserError(`${outsider?.name} lies outside the project root ${name}.`);
}

/** The targets as paths in `root`, if all lie there. One that a link leads out of it keeps the link's path. */
function placeWithin(root: string, cwd: string, targets: readonly Target[]): Target[] | undefined {
  const placed = targets.map((target) =>
    isWithin(root, target.path) ? target : { ...target, path: resolve(cwd, target.name) },
  );
  return placed.every(({ path }) => isWithin(root, path)) ? placed : undefined;
}

function toTarget(cwd: string, name: string): Target {
  if (name === "") throw new UserError("a path is empty.");
  const written = resolve(cwd, name);
  try {
    // A link that leads nowhere is still a file that a hook may name.
    if (!existsSync(written) && lstatSync(written).isSymbolicLink()) {
      return { path: withRealFolder(written), isFolder: false, name };
    }
    const path = realpathSync.native(written);
    const isFolder = statSync(path).isDirectory();
    // A link such as `app.rb` to `app.rb.sample` is Ruby only under its own name.
    const keepsName = !isFolder && extname(written) === ".rb" && !RUBY_OR_SCRIPT.test(basename(path));
    return { path: keepsName ? withRealFolder(written) : path, isFolder, name };
  } catch (error) {
    throw new UserError(`cannot read ${name}: ${causeOf(error)}.`);
  }
}

function toUnsavedTarget(cwd: string, name: string): Target {
  const path = realPathOfMissing(resolve(cwd, name));
  if (existsSync(path) && statSync(path).isDirectory()) throw new UserError(`${name} is a folder, not a file.`);
  return { path, isFolder: false, name, isUnsaved: true };
}

function realPathOfMissing(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : withRealFolder(path);
}

function withRealFolder(path: string): string {
  return join(realPathOfMissing(dirname(path)), basename(path));
}

function commonFolder(targets: readonly Target[]): string {
  return targets
    .map(({ path, isFolder }) => (isFolder ? path : dirname(path)))
    .reduce((common, folder) => [...foldersUpFrom(common)].find((above) => isWithin(above, folder)) ?? common);
}

function markedFolderAbove(start: string): string | undefined {
  return [...foldersUpToWorkTree(start)].find(hasMarker);
}

function hasWorkTreeBetween(root: string, folder: string): boolean {
  const workTree = workTreeOf(folder);
  return workTree !== undefined && workTree !== root && isWithin(root, workTree);
}
