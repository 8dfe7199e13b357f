import { basename } from "node:path";
import { FOLDERS_WITHOUT_RUBY, isGeneratorTemplates } from "../knowledge/loading.js";
import { SCAN_SIZE } from "../project/config/limits.js";
import { entriesOf } from "../project/gems/folders.js";
import type { InstalledGem } from "../project/gems/locate.js";
import { tryToBorrow } from "../store/read-file.js";

/** Reads an installed gem from disk, and tells `watch` what it reads. Paths are from the gem's root. */
export class GemFolder {
  constructor(
    private readonly gem: InstalledGem,
    private readonly watch: (absolutePath: string) => void = () => {},
  ) {}

  /** What stands directly on its load path: `lib/devise.rb`, `app/mailers/devise`. */
  entries(): string[] {
    const { name, isInSharedFolder } = this.gem;
    if (isInSharedFolder) return [name, `${name}.rb`];
    const engine = this.list("app").filter(
      (path) => mayHoldCode(path) && path !== "app/views" && path !== "app/templates",
    );
    return ["lib", ...engine].flatMap((path) => this.list(path));
  }

  list(path: string): string[] {
    return entriesOf(this.#watched(path)).map((entry) => `${path}/${entry.name}`);
  }

  rubyFiles(): string[] {
    return this.entries().flatMap((entry) => this.#rubyFilesAt(entry));
  }

  read(path: string): string {
    // Only ASCII matters here, and Latin-1 is the fastest to decode.
    const text = tryToBorrow(this.#watched(path), SCAN_SIZE)?.toString("latin1") ?? "";
    return text.replace(/^\xef\xbb\xbf/, "");
  }

  /** It follows no symlink to a folder below the load path, so it cannot loop. */
  #rubyFilesAt(path: string): string[] {
    if (path.endsWith(".rb")) return [path];
    return entriesOf(this.#watched(path))
      .filter((entry) => (entry.isDirectory() ? mayHoldCode(`${path}/${entry.name}`) : entry.name.endsWith(".rb")))
      .flatMap((entry) => this.#rubyFilesAt(`${path}/${entry.name}`));
  }

  #watched(path: string): string {
    const absolutePath = `${this.gem.folder}/${path}`;
    this.watch(absolutePath);
    return absolutePath;
  }
}

function mayHoldCode(folder: string): boolean {
  return !FOLDERS_WITHOUT_RUBY.has(basename(folder)) && !isGeneratorTemplates(folder);
}
