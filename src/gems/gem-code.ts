import { basename } from "node:path";
import { append } from "../base/list-map.js";
import { pathKey } from "../knowledge/conventions.js";
import { FOLDERS_WITHOUT_RUBY, isGeneratorTemplates } from "../knowledge/loading.js";
import { lastSegment } from "../knowledge/vocabulary.js";
import { SCAN_SIZE } from "../project/config/limits.js";
import { entriesOf } from "../project/gems/folders.js";
import type { InstalledGem } from "../project/gems/locate.js";
import { tryToBorrow } from "../store/read-file.js";
import { type SkimmedConstant, skimConstants, skimMethods } from "./skim.js";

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

/** A library, or the folder that holds those for one version of Ruby. */
const COMPILED = /\.(?:so|bundle|dll|jar)$|\/\d\.\d$/;

/** One installed gem's Ruby files. Nothing is read until it is asked for. */
export class GemCode {
  readonly name: string;
  readonly folder: string;
  /** What stands directly on its load path, from the gem's root: `lib/devise.rb`, `app/mailers/devise`. */
  readonly entries: readonly string[];
  readonly #namesUnder = new Map<string, ReadonlySet<string>>();
  #sightings: Map<string, Sighting[]> | undefined;

  constructor({ name, folder, isInSharedFolder }: InstalledGem) {
    this.name = name;
    this.folder = folder;
    this.entries = isInSharedFolder ? [name, `${name}.rb`] : this.#loadPath().flatMap((path) => this.#list(path));
  }

  get isSkimmed(): boolean {
    return this.#sightings !== undefined;
  }

  /** It has an extension in C or the like: as source, or compiled. */
  get isNative(): boolean {
    const nearTop = this.entries.flatMap((entry) => (entry.includes(".") ? entry : this.#list(entry)));
    return this.#list("ext").length > 0 || nearTop.some((path) => COMPILED.test(path));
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

  /** Each of its files, with the names after its `def`s. Nothing is kept. */
  *methodNames(): Generator<[path: string, names: string[]]> {
    for (const path of this.entries.flatMap((entry) => this.#rubyFiles(entry)))
      yield [path, skimMethods(this.#read(path))];
  }

  #sightingsOf(path: string): Sighting[] {
    this.#sightings ??= this.#skim();
    return this.#sightings.get(lastSegment(path)) ?? [];
  }

  #list(path: string): string[] {
    return entriesOf(`${this.folder}/${path}`).map((entry) => `${path}/${entry.name}`);
  }

  #loadPath(): string[] {
    const engine = this.#list("app").filter(
      (path) => mayHoldCode(path) && path !== "app/views" && path !== "app/templates",
    );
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
    return entriesOf(`${this.folder}/${path}`)
      .filter((entry) => (entry.isDirectory() ? mayHoldCode(`${path}/${entry.name}`) : entry.name.endsWith(".rb")))
      .flatMap((entry) => this.#rubyFiles(`${path}/${entry.name}`));
  }

  #read(path: string): string {
    // Only ASCII matters here, and Latin-1 is the fastest to decode.
    const text = tryToBorrow(`${this.folder}/${path}`, SCAN_SIZE)?.toString("latin1") ?? "";
    return text.replace(/^\xef\xbb\xbf/, "");
  }
}

function mayHoldCode(folder: string): boolean {
  return !FOLDERS_WITHOUT_RUBY.has(basename(folder)) && !isGeneratorTemplates(folder);
}
