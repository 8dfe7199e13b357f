/** An open project: it takes changes to files, and gives the graph that a cold run would build. */
import { basename } from "node:path";
import { setImmediate } from "node:timers/promises";
import { relativePath } from "../base/paths.js";
import type { Graph } from "../graph/model.js";
import { type Discovery, discover } from "../project/files/discover.js";
import { kindByName } from "../project/files/file-kinds.js";
import { type FactStore, openFactStore } from "../store/fact-store.js";
import { GraphSource } from "./graph-source.js";
import type { ProjectOptions } from "./options.js";
import { type Gap, ProjectFiles, type Sources } from "./project-files.js";
import type { Workspace } from "./workspace.js";

export type { Gap };

/** The project at one moment. Later changes leave it as it is. */
export interface Project extends Sources {
  readonly graph: Graph;
  /** Locked gems whose source was not found. */
  readonly missingGems: readonly string[];
  bytesOf(path: string): Buffer | undefined;
}

/** Paths are from the root, with `/`. A change costs nothing until the next `load`. */
export class ProjectLoader {
  readonly store: FactStore;
  /** A file has been changed since the project was opened. */
  hasChanges = false;
  readonly #files: ProjectFiles;
  readonly #graphs: GraphSource;
  #latest: { sources: Sources; project: Project } | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  static async open(workspace: Workspace, options: ProjectOptions): Promise<ProjectLoader> {
    const { layout, config } = workspace;
    const { cache = true, jobs, onProgress, signal, stdin } = options;
    // Git lists the files in a process of its own. Once that has started, there is time to open the cache.
    const discovery = discover(layout, config);
    await Promise.race([discovery, setImmediate()]);
    // Lone files have no project to leave a cache folder in.
    const usesCache = cache && layout.folders.length > 0;
    const { root, targets } = layout;
    const store = openFactStore({ root, cache: usesCache, limits: config.limits, jobs, onProgress, signal });
    if (targets.some(({ path, isFolder }) => !isFolder && kindByName(basename(path)) === "ruby")) store.expectEdits();
    try {
      const loader = new ProjectLoader(workspace, await discovery, store);
      const unsaved = targets.find(({ isUnsaved }) => isUnsaved);
      if (stdin && unsaved) loader.setText(relativePath(root, unsaved.path), stdin.content);
      return loader;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  static async use<Result>(
    workspace: Workspace,
    options: ProjectOptions,
    work: (loader: ProjectLoader) => Promise<Result>,
  ): Promise<Result> {
    const loader = await ProjectLoader.open(workspace, options);
    return work(loader).finally(() => loader.close());
  }

  private constructor(workspace: Workspace, discovery: Discovery, store: FactStore) {
    this.store = store;
    this.#files = new ProjectFiles(workspace, discovery, store);
    this.#graphs = new GraphSource(workspace, store);
  }

  /** As of the last `load`. */
  get discovery(): Discovery {
    return this.#files.discovery;
  }

  /** An editor's text stands in for the file, which need not exist, until it is dropped. */
  setText(path: string, text: string | Uint8Array): void {
    this.hasChanges = true;
    this.#files.setText(path, text);
  }

  dropText(path: string): void {
    this.#files.dropText(path);
  }

  /** Files or folders that were changed, added or deleted on disk. A rename gives both paths, and `""` is everything. */
  noteChanges(paths: readonly string[]): void {
    this.hasChanges = true;
    this.#files.noteChanges(paths);
    if (this.#graphs.noteChanges(paths)) this.#latest = undefined;
  }

  /**
   * `edited` files stand in for this load alone. `isNarrow` says that little of the graph will be looked at.
   * Loads that overlap take turns.
   */
  load(edited: ReadonlyMap<string, Buffer> = new Map(), isNarrow = false): Promise<Project> {
    const project = this.#turn.then(() => this.#load(edited, isNarrow));
    this.#turn = project.then(ignore, ignore);
    return project;
  }

  /** Stops the workers and saves the cache. What was loaded stays usable. */
  close(): Promise<void> {
    return this.store.close();
  }

  async #load(edited: ReadonlyMap<string, Buffer>, isNarrow: boolean): Promise<Project> {
    const sources = await this.#files.read(edited);
    if (this.#latest?.sources === sources) return this.#latest.project;
    // The old graph may go before the new one takes its room.
    this.#latest = undefined;
    const isOnDisk = edited.size === 0 && !this.#files.hasUnsaved;
    const { graph, missingGems } = await this.#graphs.graphOf([...sources.units.values()], { isNarrow, isOnDisk });
    const project = { ...sources, graph, missingGems, bytesOf: (path: string) => sources.units.get(path)?.bytes };
    this.#latest = { sources, project };
    return project;
  }
}

function ignore(): void {}
