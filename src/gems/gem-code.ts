import { hash } from "node:crypto";
import { basename } from "node:path";
import { append } from "../base/list-map.js";
import { pathKey } from "../knowledge/conventions.js";
import { lastSegment } from "../knowledge/vocabulary.js";
import type { InstalledGem } from "../project/gems/locate.js";
import { NO_NOTES, type Notes } from "../store/notes.js";
import { GemFolder } from "./gem-folder.js";
import { type SkimmedConstant, skimConstants, skimMethods, skimPrepends } from "./skim.js";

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
  /** The present choice of files has looked into it. */
  isSkimmed = false;
  /** It has at least listed one of its folders. */
  isConsulted = false;
  readonly #disk: GemFolder;
  readonly #namesUnder = new Map<string, ReadonlySet<string>>();
  readonly #definers = new Map<string, GemFile[]>();
  #sightings: Map<string, Sighting[]> | undefined;
  #methods: [path: string, names: string][] | undefined;
  #prepends: [path: string, names: string[]][] | undefined;
  #files: GemFile[] = [];
  #isNative: boolean | undefined;
  #digest: string | undefined;

  constructor(
    private readonly installed: InstalledGem,
    private readonly notes: Notes = NO_NOTES,
  ) {
    this.name = installed.name;
    this.folder = installed.folder;
    this.#disk = new GemFolder(installed);
    this.entries = this.#disk.entries();
  }

  /** It has an extension in C or the like: as source, or compiled. */
  get isNative(): boolean {
    const isCompiled = (entry: string): boolean =>
      (entry.includes(".") ? [entry] : this.#disk.list(entry)).some((path) => COMPILED.test(path));
    this.#isNative ??= this.#disk.list("ext").length > 0 || this.entries.some(isCompiled);
    return this.#isNative;
  }

  /** The path keys in its folder for a top-level namespace. */
  namesUnder(top: string): ReadonlySet<string> {
    this.isConsulted = true;
    let names = this.#namesUnder.get(top);
    if (!names) {
      const folders = this.entries.filter((entry) => !entry.endsWith(".rb") && pathKey(basename(entry)) === top);
      names = new Set(folders.flatMap((folder) => this.#disk.list(folder)).map((path) => pathKey(basename(path))));
      this.#namesUnder.set(top, names);
    }
    return names;
  }

  /** The files that say what `name` is. Of the hundreds that may only use it as a namespace, one is enough. */
  filesDefining(name: string): GemFile[] {
    const sightings = this.#sightingsOf(name);
    const files = this.#definers.get(name) ?? definersAmong(sightings, name);
    if (files.length > 0) this.#definers.set(name, files);
    return files;
  }

  /** The full names of its constants whose last segment is that of `path`. */
  namesEndingLike(path: string): string[] {
    return [...new Set(this.#sightingsOf(path).map(({ constant }) => constant.name))];
  }

  /** Its files that prepend to `name` without opening it, with the entry file, which shows whether they are loaded. */
  filesPrependingTo(name: string): GemFile[] {
    this.#sightingsOf(name);
    this.#prepends ??= this.#survey("prepends", (folder, path) => skimPrepends(folder.read(path)));
    const paths = this.#prepends.filter(([, names]) => names.includes(lastSegment(name))).map(([path]) => path);
    const entries = paths.length > 0 ? [this.name, this.name.replaceAll("-", "/")].map((each) => `lib/${each}.rb`) : [];
    return this.#files.filter(({ path }) => paths.includes(path) || entries.includes(path));
  }

  /** Its files that have a `def` of this name. */
  filesWithMethod(name: string): string[] {
    this.#methods ??= this.#survey("methods", (folder, path) => ` ${skimMethods(folder.read(path)).join(" ")} `);
    const word = ` ${name} `;
    return this.#methods.filter(([, names]) => names.includes(word)).map(([path]) => path);
  }

  /** JSON that is the same for as long as a choice of its files would be. */
  describe(isInDepth: boolean): unknown {
    if (isInDepth) this.#digest ??= hash("sha256", JSON.stringify([this.#constants(), this.isNative]));
    return [this.folder, this.entries, isInDepth && this.#digest];
  }

  #sightingsOf(path: string): Sighting[] {
    this.isSkimmed = true;
    this.isConsulted = true;
    this.#sightings ??= this.#skim();
    return this.#sightings.get(lastSegment(path)) ?? [];
  }

  #constants(): [path: string, SkimmedConstant[]][] {
    return this.#survey("constants", (folder, path) => skimConstants(folder.read(path)));
  }

  #skim(): Map<string, Sighting[]> {
    const sightings = new Map<string, Sighting[]>();
    for (const [path, constants] of this.#constants()) {
      const file = { gem: this, path, constants };
      this.#files.push(file);
      for (const constant of constants) append(sightings, lastSegment(constant.name), { file, constant });
    }
    return sightings;
  }

  #survey<Answer>(topic: string, ask: (folder: GemFolder, path: string) => Answer): [path: string, Answer][] {
    const answers = this.notes.recall(`${topic} ${this.name} ${this.folder}`, (watch) => {
      const folder = new GemFolder(this.installed, watch);
      return folder.rubyFiles().map((path): [string, Answer] => [path, ask(folder, path)]);
    });
    // They may come from the cache, which must not lead us to read what lies outside the gem.
    return answers.filter(([path]) => !path.includes("../"));
  }
}

function definersAmong(namesakes: readonly Sighting[], name: string): GemFile[] {
  const sightings = namesakes.filter(({ constant }) => constant.name === name);
  if (sightings.length < 2) return sightings.map(({ file }) => file);
  const home = pathKey(lastSegment(name));
  const telling = sightings.filter(
    ({ file, constant }) => constant.hasContent || pathKey(basename(file.path)) === home,
  );
  return (telling.length > 0 ? telling : sightings.slice(0, 1)).map(({ file }) => file);
}
