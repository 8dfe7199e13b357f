/** Core and the standard library, as `scripts/ruby-library/generate.mjs` read them from real Ruby. */
import { readFileSync } from "node:fs";
import { packageFile } from "../base/package-files.js";

export type Side = "instance" | "singleton";
export type Visibility = "public" | "protected" | "private";

/** Space-separated method names. */
export type LibraryMethods = Partial<Record<Side, Partial<Record<Visibility, string>>>>;

export interface LibraryModule {
  kind: "class" | "module";
  origin: "core" | "stdlib";
  /** The nearest named one. */
  superclass?: string;
  /** Its own part of `ancestors`: prepends, itself, includes. */
  line: string[];
  extends: string[];
  /** Its own constants that are not classes or modules, space-separated. */
  constants: string;
  methods: LibraryMethods;
  /** What a core class gains by `require`, by feature: `time` adds `Time.parse`. */
  addedBy?: Record<string, LibraryMethods>;
}

export interface RubyLibrary {
  modules: Record<string, LibraryModule>;
  /** Second names: `Mutex` for `Thread::Mutex`, `YAML` for `Psych`. */
  aliases: Record<string, string>;
  /** The top-level standard-library constants that exist after each `require`, indirect ones too. */
  features: Record<string, string[]>;
}

let library: RubyLibrary | undefined;

export function rubyLibrary(): RubyLibrary {
  if (!library) {
    library = JSON.parse(readFileSync(packageFile("data", "ruby-library.json"), "utf8")) as RubyLibrary;
    // The keys come from users' code, and `require "constructor"` must find nothing.
    for (const table of [library.modules, library.aliases, library.features]) Object.setPrototypeOf(table, null);
  }
  return library;
}

let shortNames: ReadonlySet<string> | undefined;

/** The last segment of each of its classes, modules and aliases. */
export function libraryShortNames(): ReadonlySet<string> {
  const { modules, aliases } = rubyLibrary();
  shortNames ??= new Set([...Object.keys(modules), ...Object.keys(aliases)].map((name) => name.replace(/.*::/, "")));
  return shortNames;
}
