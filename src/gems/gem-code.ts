import { basename } from "node:path";
import { append } from "../base/list-map.js";
import { pathKey } from "../knowledge/conventions.js";
import { lastSegment } from "../knowledge/vocabulary.js";
import type { InstalledGem } from "../project/gems/locate.js";
import type { GemReader } from "./gem-reader.js";
import { type SkimmedConstant, skimConstants } from "./skim.js";

export interface GemFile {
  readonly gem: GemCode;
  /** From the gem's root. */
  readonly path: string;
  readonly constants: readonly SkimmedConstant[];
}

interface Sighting {
  readonly file: GemFile;
  readonly constant: SkimmedConstant;
}

/** Generators' templates look like an application's classes, and the rest hold no Ruby. */
const SKIPPED_FOLDERS = new Set(["templates", "assets", "javascript", "node_modules", "locales"]);

/** One installed gem's Ruby files. Nothing is read until it is asked for. */
export class GemCode {
  readonly name: string;
  readonly folder: string;
  /** What stands directly on its load path, from the gem's root: `lib/devise.rb`, `app/mailers/devise`. */
  readonly entries: readonly string[];
  readonly #reader: GemReader;
  readonly #namesUnder = new Map<string, ReadonlySet<string>>();
  #sightings: Map<string, Sighting[]> | undefined;

  constructor({ name, folder, isInSharedFolder }: InstalledGem, reader: GemReader) {
    this.#reader = reader;
    this.name = name;
    this.folder = folder;
    this.entries = isInSharedFolder ? [name, `${name}.rb`] : this.#loadPath().flatMap((path) => this.#list(path));
  }

  get isSkimmed(): boolean {
    return this.#sightings !== undefined;
  }

  /** The path keys in its folder for a top-level namespace. */
  namesUnder(top: string): ReadonlySet<string> {
    let names = this.#namesUnder.get(top);
    if (!names) {
      const folders = this.entries.filter((entry) => !entry.endsWith(".rb") && pathKey(basename(entry)) === top);
      names = new Set(folders.flatMap((folder) => this.#list(folder)).map((path) => pathKey(basename(path))));
      this.#namesUnder.set(top, names);
    }
    return names;
  }

  /** The files that say what `name` is. Of the hundreds that may only use it as a namespace, one is enough. */
  filesDefining(name: string): GemFile[] {
    const sightings = this.#sightingsOf(name).filter(({ constant }) => constant.name === name);
    const home = pathKey(lastSegment(name));
    const telling = sightings.filter(
      ({ file, constant }) => constant.hasContent || pathKey(basename(file.path)) === home,
    );
    return (telling.length > 0 ? telling : sightings.slice(0, 1)).map(({ file }) => file);
  }

  /** The full names of its constants whose last segment is that of `path`. */
  namesEndingLike(path: string): string[] {
    return [...new Set(this.#sightingsOf(path).map(({ constant }) => constant.name))];
  }

  #sightingsOf(path: string): Sighting[] {
    this.#sightings ??= this.#skim();
    return this.#sightings.get(lastSegment(path)) ?? [];
  }

  #list(path: string): string[] {
    return this.#reader.list(`${this.folder}/${path}`).map((entry) => `${path}/${entry.name}`);
  }

  #loadPath(): string[] {
    const engine = this.#list("app").filter((path) => !SKIPPED_FOLDERS.has(basename(path)) && path !== "app/views");
    return ["lib", ...engine];
  }

  #skim(): Map<string, Sighting[]> {
    const sightings = new Map<string, Sighting[]>();
    for (const path of this.entries.flatMap((entry) => this.#rubyFiles(entry))) {
      const file = { gem: this, path, constants: skimConstants(this.#read(path)) };
      for (const constant of file.constants) append(sightings, lastSegment(constant.name), { file, constant });
    }
    return sightings;
  }

  /** It follows no symlink to a folder below the load path, so it cannot loop. */
  #rubyFiles(path: string): string[] {
    if (path.endsWith(".rb")) return [path];
    return this.#reader
      .list(`${this.folder}/${path}`)
      .filter((entry) => (entry.isDirectory() ? !SKIPPED_FOLDERS.has(entry.name) : entry.name.endsWith(".rb")))
      .flatMap((entry) => this.#rubyFiles(`${path}/${entry.name}`));
  }

  #read(path: string): string {
    // Only ASCII matters here, and Latin-1 is the fastest to decode.
    const text = this.#reader.read(`${this.folder}/${path}`).toString("latin1");
    return text.replace(/^\xef\xbb\xbf/, "");
  }
}
