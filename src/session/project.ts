/** From the files on disk to the graph: discover, read, add the gems, build. */
import { basename } from "node:path";
import { setImmediate } from "node:timers/promises";
import { prepareSyntax } from "../analysis/syntax-source.js";
import type { FileFacts } from "../facts/facts.js";
import type { SourceUnit } from "../facts/source-unit.js";
import type { Gems } from "../gems/index.js";
import type { Graph } from "../graph/model.js";
import { type Discovery, discover, type ProjectFile } from "../project/files/discover.js";
import type { FileKind } from "../project/files/file-kinds.js";
import { kindByName } from "../project/files/file-kinds.js";
import { type FactStore, type Failure, type Loaded, openFactStore } from "../store/fact-store.js";
import { obtainGraph } from "./graph-source.js";
import type { ProjectOptions } from "./options.js";
import type { Workspace } from "./workspace.js";

/** Ruby that could not be parsed: a file, or a folder that could not be listed. */
export interface Gap extends Failure {
  /** From the root. */
  readonly path: string;
  readonly isFolder: boolean;
  /** Not even the names in it are known. */
  readonly isBlind: boolean;
}

export interface Project {
  readonly graph: Graph;
  /** The project's own files that have facts, by path from the root. */
  readonly units: ReadonlyMap<string, SourceUnit>;
  readonly gaps: readonly Gap[];
  /** Locked gems whose source was not found. */
  readonly missingGems: readonly string[];
  bytesOf(path: string): Buffer | undefined;
}

/** Holds the store open, so that a project can be loaded again after each pass of fixes. */
export class ProjectLoader {
  readonly discovery: Discovery;
  readonly store: FactStore;
  readonly #workspace: Workspace;
  readonly #unsaved: { path: string; bytes: Buffer } | undefined;
  #fromDisk: { files: ReadonlyMap<ProjectFile, Loaded>; gems: Gems } | undefined;

  static async use<Result>(
    workspace: Workspace,
    options: ProjectOptions,
    work: (loader: ProjectLoader) => Promise<Result>,
  ): Promise<Result> {
    const { layout, config } = workspace;
    const { cache = true, jobs, onProgress, signal } = options;
    // Git lists the files in a process of its own. Once that has started, there is time to open the cache.
    const discovery = discover(layout, config);
    await Promise.race([discovery, setImmediate()]);
    // Lone files have no project to leave a cache folder in.
    const usesCache = cache && layout.folders.length > 0;
    const store = openFactStore({
      root: layout.root,
      cache: usesCache,
      limits: config.limits,
      jobs,
      onProgress,
      signal,
    });
    if (layout.targets.some(({ path, isFolder }) => !isFolder && kindByName(basename(path)) === "ruby"))
      store.expectEdits();
    try {
      return await work(new ProjectLoader(workspace, options, await discovery, store));
    } finally {
      await store.close();
    }
  }

  private constructor(workspace: Workspace, { stdin }: ProjectOptions, discovery: Discovery, store: FactStore) {
    const unsaved = workspace.layout.targets.find(({ isUnsaved }) => isUnsaved);
    this.#workspace = workspace;
    this.#unsaved = stdin && unsaved && { path: unsaved.path, bytes: Buffer.from(stdin.content) };
    this.discovery = discovery;
    this.store = store;
  }

  /**
   * With no `edited` files, all are read afresh. With some, the others stay as they were last read.
   * `isNarrow` says that little of the graph will be looked at.
   */
  async load(edited: ReadonlyMap<string, Buffer> = new Map(), isNarrow = false): Promise<Project> {
    await prepareSyntax();
    const base = edited.size > 0 ? this.#fromDisk : undefined;
    const wanted = this.discovery.files.filter(({ path }) => !base || edited.has(path));
    const files = new Map([...(base?.files ?? []), ...(await this.#read(wanted, edited))]);

    const units = new Map<string, SourceUnit>();
    for (const [file, loaded] of files) {
      if (loaded.facts) units.set(file.path, new Unit(file, loaded.facts, loaded));
    }
    const request = { workspace: this.#workspace, store: this.store, units: [...units.values()], isNarrow };
    const { graph, gems } = await obtainGraph({ ...request, gems: base?.gems });
    if (!base) this.#fromDisk = { files, gems };

    const bytesOf = (path: string): Buffer | undefined => units.get(path)?.bytes;
    return { graph, units, gaps: this.#gapsIn(files), missingGems: gems.missing, bytesOf };
  }

  async #read(files: readonly ProjectFile[], edited: ReadonlyMap<string, Buffer>): Promise<[ProjectFile, Loaded][]> {
    const requests = files.map(({ path, absolutePath, kind }) => {
      const unsaved = absolutePath === this.#unsaved?.path ? this.#unsaved.bytes : undefined;
      return { absolutePath, kind, bytes: edited.get(path) ?? unsaved };
    });
    const results = await this.store.load(requests);
    return results.map((loaded, index) => [files[index] as ProjectFile, loaded]);
  }

  /** Templates and YAML only add evidence, so trouble with one never fails a run. */
  #gapsIn(files: ReadonlyMap<ProjectFile, Loaded>): Gap[] {
    const gaps = this.discovery.failures.map(
      ({ path, isFolder, cause }): Gap => ({ path, isFolder, kind: "unreadable", message: cause, isBlind: true }),
    );
    for (const [{ path, kind }, { failure, facts }] of files) {
      if (failure && kind === "ruby") gaps.push({ ...failure, path, isFolder: false, isBlind: !facts });
    }
    return gaps;
  }
}

/** Its text and bytes are fetched only for the few files that need them. */
class Unit implements SourceUnit {
  readonly path: string;
  readonly kind: FileKind;
  readonly isTest: boolean;
  readonly isExcluded: boolean;
  readonly key: string | undefined;
  readonly #loaded: Loaded;

  constructor(
    file: ProjectFile,
    readonly facts: FileFacts,
    loaded: Loaded,
  ) {
    this.path = file.path;
    this.kind = file.kind;
    this.isTest = file.isTest;
    this.isExcluded = file.isExcluded;
    this.key = loaded.key;
    this.#loaded = loaded;
  }

  get text(): string {
    return this.#loaded.text;
  }

  get bytes(): Buffer | undefined {
    return this.#loaded.bytes;
  }
}
