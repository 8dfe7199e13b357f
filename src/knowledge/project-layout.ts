/** What the files of a Ruby project are for, by convention. Paths are from the project root. */
import { words } from "./words.js";

/** Programs of their own, and files that are only copied or read by a tool. */
const APART_FOLDER =
  /(?:^|\/)(?:bin|exe|libexec|scripts?|tools?|examples?|samples?|demos?|bench|benchmarks?|ext|db|docs?|templates?)\//;
const LIBRARY_FOLDER = /(?:^|\/)lib\//;
const TEMPLATE_FOLDER = /(?:^|\/)templates\//;
/** Rails loads all of these, and so does RSpec's usual helper. */
const LOADED_BY_FRAMEWORK =
  /(?:^|\/)(?:app\/.+|config\/(?:initializers\/.+|environments\/.+|application|environment)|(?:spec|test)\/support\/.+)\.rb$/;
const RAKE_FILE = /\.rake$|(?:^|\/)[Rr]akefile(?:\.rb)?$|(?:^|\/)(?:tasks|rakelib)\/.*\.rb$|tasks?\.rb$/;

export function isLoadedByFramework(path: string): boolean {
  return (LOADED_BY_FRAMEWORK.test(path) || path.endsWith(".rake")) && !TEMPLATE_FOLDER.test(path);
}

export function isLibraryPath(path: string): boolean {
  return LIBRARY_FOLDER.test(path) && path.endsWith(".rb") && !TEMPLATE_FOLDER.test(path) && !isSetApart(path);
}

/** Below `lib/`, a folder named `ext` or `db` is a namespace. */
export function isSetApart(path: string): boolean {
  const library = path.search(LIBRARY_FOLDER);
  return APART_FOLDER.test(library < 0 ? path : `${path.slice(0, library)}/`);
}

/** There `load` is Capistrano 2's own, which evaluates a recipe in its configuration. */
export function loadsIntoItsDsl(path: string): boolean {
  return /(?:^|\/)(?:Capfile|config\/deploy(?:\/.+)?\.rb)$/.test(path);
}

export function isRakeFile(path: string): boolean {
  return RAKE_FILE.test(path);
}

/** Calls that a file makes to set itself up, and that do not make it a script. */
export const SET_UP_CALLS = words(`
  require require_relative require_dependency autoload load gem using include extend prepend private public send
  class_eval on_load`);

/** The global that holds the running script's name. */
export const PROGRAM_NAMES = words("$0 $PROGRAM_NAME");

/** Rake runs these blocks as they are, so a `def` in one belongs to Object. */
export const RAKE_DSL_BLOCKS = words("namespace task multitask file rule");
