/** Which project each file belongs to. */
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Connection } from "vscode-languageserver";
import { isWithin, relativePath } from "../base/paths.js";
import { foldersUpToWorkTree, hasMarker, isAdopted } from "../project/config/markers.js";
import { foreignFolderOf } from "../project/files/file-kinds.js";
import { type Editor, OpenProject } from "./open-project.js";

export interface Membership {
  readonly project: OpenProject;
  /** From its root. */
  readonly path: string;
}

export class Projects {
  /** Their real paths, and the paths that the editor has for them. */
  readonly #folders = new Map<string, string>();
  /** By root, or for a file that stands alone, by its path. */
  readonly #open = new Map<string, OpenProject>();
  readonly #editor: Editor;

  constructor(connection: Connection, isTrusted: boolean) {
    this.#editor = { connection, isTrusted, uriOf: (path) => this.#uriOf(path) };
  }

  /** A folder that is a project is indexed at once. Any other may be a home folder, and waits for a file. */
  addFolder(uri: string): void {
    const folder = pathOf(uri);
    if (!folder) return;
    this.#folders.set(folder, fileURLToPath(uri));
    if (hasMarker(folder)) this.#at(folder);
  }

  async removeFolder(uri: string): Promise<void> {
    const folder = pathOf(uri);
    if (!folder || !this.#folders.delete(folder)) return;
    const isWanted = (root: string): boolean =>
      [...this.#folders.keys()].some((each) => isWithin(each, root) || isWithin(root, each));
    const unwanted = [...this.#open].filter(([, { root }]) => !isWanted(root));
    for (const [key] of unwanted) this.#open.delete(key);
    await Promise.all(unwanted.map(([, project]) => project.close()));
  }

  /** Absent for a gem's file, and for any other outside the workspace's folders. */
  of(uri: string): Membership | undefined {
    const file = pathOf(uri);
    if (!file) return undefined;
    const folder = this.#folderOf(file);
    if (folder ? foreignFolderOf(relativePath(folder, file)) : this.#folders.size > 0) return undefined;

    const above = [...foldersUpToWorkTree(dirname(file))];
    const adopted = above.find((each) => isAdopted(each) && isWithin(folder ?? each, each));
    const root = adopted ?? [...(folder ? foldersUpToWorkTree(folder) : []), ...above].find(hasMarker) ?? folder;
    if (root) return { project: this.#at(root), path: relativePath(root, file) };
    return existsSync(file) ? { project: this.#alone(file), path: basename(file) } : undefined;
  }

  /** Every open project that holds the file. */
  holding(uri: string): Membership[] {
    const file = pathOf(uri) ?? "";
    const projects = [...this.#open.values()].filter(({ root }) => isWithin(root, file));
    return projects.map((project) => ({ project, path: relativePath(project.root, file) }));
  }

  async close(): Promise<void> {
    await Promise.all([...this.#open.values()].map((project) => project.close()));
  }

  #folderOf(file: string): string | undefined {
    return [...this.#folders.keys()].filter((each) => isWithin(each, file)).sort((a, b) => b.length - a.length)[0];
  }

  /** In a folder that was opened through a link, the real path would open a second buffer on the same file. */
  #uriOf(file: string): string {
    const folder = this.#folderOf(file);
    const named = folder && this.#folders.get(folder);
    return pathToFileURL(named ? join(named, relativePath(folder, file)) : file).href;
  }

  #at(root: string): OpenProject {
    const project = this.#open.get(root) ?? new OpenProject(root, { cwd: root, root }, this.#editor);
    this.#open.set(root, project);
    return project;
  }

  #alone(file: string): OpenProject {
    const project =
      this.#open.get(file) ?? new OpenProject(dirname(file), { cwd: dirname(file), paths: [file] }, this.#editor);
    this.#open.set(file, project);
    return project;
  }
}

/** With links resolved, as a session has its paths. The file need not exist. */
export function pathOf(uri: string): string | undefined {
  const real = (path: string): string =>
    existsSync(path) || dirname(path) === path ? realpathSync.native(path) : join(real(dirname(path)), basename(path));
  try {
    return real(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}
