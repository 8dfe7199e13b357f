/** What a caller may ask for. Each option mirrors the flag of the same name. */

import type { Rule } from "../lint/rule-api.js";
import type { Preset } from "../project/config/options.js";

export interface ProjectOptions {
  /** Files and folders to report on. The whole project is indexed either way. */
  readonly paths?: readonly string[];
  /** What relative paths start from, in the options and in the result. */
  readonly cwd?: string;
  readonly root?: string;
  /** A config file to use in place of the root's `.mixlint.yml`. */
  readonly config?: string;
  /** `false` parses every file afresh, and writes no cache. */
  readonly cache?: boolean;
  readonly jobs?: number;
  /** An editor's unsaved text. It stands in for that file, and the report is about it. */
  readonly stdin?: { readonly filename: string; readonly content: string | Uint8Array };
  readonly onProgress?: (done: number, total: number) => void;
  readonly signal?: AbortSignal;
}

export interface LintOptions extends ProjectOptions {
  readonly only?: readonly string[];
  readonly except?: readonly string[];
  readonly preset?: Preset;
  readonly changedSince?: string;
  /** `false` reports what the baseline lists too. */
  readonly baseline?: boolean;
  /** `false` skips the plugins that the config names. */
  readonly plugins?: boolean;
  /** Further rules, as a plugin would give them. */
  readonly rules?: readonly Rule[];
}
