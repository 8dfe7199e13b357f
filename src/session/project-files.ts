/** The project's own files as they stand now: on disk, in an editor's buffers, or after a pass of fixes. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { SourceUnit } from "../facts/source-unit.js";
import { isTranslationsPath } from "../knowledge/locales.js";
import type { Target } from "../project/config/root.js";
import { type Discovery, discover, type ProjectFile } from "../project/files/discover.js";
import { kindByName } from "../project/files/file-kinds.js";
import type { FactStore, Failure, Loaded } from "../store/fact-store.js";
import { unitOf } from "../store/loaded.js";
import type { Workspace } from "./workspace.js";

/** Ruby that could not be parsed: a file, or a folder that could not be listed. */
export interface Gap extends Failure {
  /** From the root. */
  readonly path: string;
  readonly isFolder: boolean;
  /** Not even the names in it are known. */
  readonly isBlind: boolean;
}

export interface Sources {
  /** The project's own files that have facts, by path from the root. */
  readonly units: ReadonlyMap<string, SourceUnit>;
  readonly gaps: readonly Gap[];
}

interface Reading {
  readonly loaded: Loaded;
  readonly unit: SourceUnit | undefined;
  /** What stood in for the file on disk. */
  readonly given: Buffer | undefined;
}

/** All paths are from the root. */
export class ProjectFiles {
  discovery: Discovery;
  readonly #workspace: Workspace;
  readonly #store: FactStore;
  readonly #unsaved = new Map<string, Buffer>();
  #readings = new Map<string, Reading>();
  #changed = new Set<string>();
  #isListingStale = false;
  #sources: Sources | undefined;

  constructor(workspace: Workspace, discovery: Discovery, store: FactStore) {
    this.#workspace = workspace;
    this.discovery = discovery;
    this.#store = store;
  }

  get hasUnsaved(): boolean {
    return this.#unsaved.size > 0;
  }

  setText(path: string, text: string | Uint8Array): void {
    const bytes = Buffer.from(text);
    if (this.#unsaved.get(path)?.equals(bytes)) return;
    this.#isListingStale ||= !this.#unsaved.has(path) && !this.discovery.files.some((file) => file.path === path);
    this.#unsaved.set(path, bytes);
  }

  dropText(path: string): void {
    // The file may have been listed only for its text's sake.
    if (this.#unsaved.delete(path)) this.#isListingStale = true;
  }

  noteChanges(paths: readonly string[]): void {
    for (const path of paths) {
      this.#changed.add(path);
      // A script is Ruby only for as long as its first line says so.
      const staysListed = this.#readings.has(path) && kindByName(path) !== "script" && existsSync(this.#absolute(path));
      if (!staysListed) this.#isListingStale = true;
    }
  }

  /** Reads what has changed. It gives the very same object where nothing has. */
  async read(edited: ReadonlyMap<string, Buffer>): Promise<Sources> {
    const [changed, given] = [this.#changed, new Map([...this.#unsaved, ...edited])];
    this.#changed = new Set();
    if (this.#isListingStale) await this.#listAgain();

    const { files } = this.discovery;
    const stale = files.filter(({ path }) => {
      const reading = this.#readings.get(path);
      return !reading || reading.given !== given.get(path) || (!reading.given && liesIn(path, changed));
    });
    const results = await this.#store.load(
      stale.map(({ path, absolutePath, kind }) => ({
        absolutePath,
        kind: kind === "yaml" && isTranslationsPath(path) ? "translations" : kind,
        bytes: given.get(path),
      })),
    );
    for (const [index, file] of stale.entries()) this.#take(file, results[index] as Loaded, given.get(file.path));
    this.#sources ??= this.#gather();
    return this.#sources;
  }

  async #listAgain(): Promise<void> {
    const { layout, config } = this.#workspace;
    const unsaved = Array.from(
      this.#unsaved.keys(),
      (path): Target => ({ path: this.#absolute(path), name: path, isFolder: false, isUnsaved: true }),
    );
    this.#isListingStale = false;
    this.discovery = await discover({ ...layout, targets: [...layout.targets, ...unsaved] }, config);
    const listed = new Set(this.discovery.files.map(({ path }) => path));
    this.#readings = new Map([...this.#readings].filter(([path]) => listed.has(path)));
    this.#sources = undefined;
  }

  #take(file: ProjectFile, loaded: Loaded, given: Buffer | undefined): void {
    const known = this.#readings.get(file.path);
    const isSame = known !== undefined && loaded.key !== undefined && loaded.key === known.loaded.key;
    this.#readings.set(file.path, isSame ? { ...known, given } : { loaded, unit: unitOf(file, loaded), given });
    if (!isSame) this.#sources = undefined;
  }

  #gather(): Sources {
    const units = new Map<string, SourceUnit>();
    const gaps = this.discovery.failures.map(
      ({ path, isFolder, cause }): Gap => ({ path, isFolder, kind: "unreadable", message: cause, isBlind: true }),
    );
    for (const { path, kind } of this.discovery.files) {
      const { unit, loaded } = this.#readings.get(path) as Reading;
      if (unit) units.set(path, unit);
      // Templates and YAML only add evidence, so trouble with one never fails a run.
      if (loaded.failure && kind === "ruby") gaps.push({ ...loaded.failure, path, isFolder: false, isBlind: !unit });
    }
    return { units, gaps };
  }

  #absolute(path: string): string {
    return join(this.#workspace.layout.root, path);
  }
}

/** Whether it is one of the paths, or lies in a folder among them. The empty path is the root. */
function liesIn(path: string, paths: ReadonlySet<string>): boolean {
  if (paths.size === 0 || paths.has(path)) return paths.size > 0;
  return path !== "" && liesIn(path.slice(0, Math.max(path.lastIndexOf("/"), 0)), paths);
}
