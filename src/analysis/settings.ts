import type { ModuleStyle, Preset } from "../project/config/options.js";
import type { PatchRecord } from "../project/patch-record.js";

/** Project-wide settings that bear on rules. */
export interface Settings {
  readonly preset: Preset;
  readonly moduleStyle: ModuleStyle;
  /** Class-level macros that the config declares not to need a class. */
  readonly inertMacros: readonly string[];
  /** Whether code that we cannot see may use what this file defines: it ships in a gem. */
  isPublicApi(path: string): boolean;
  /** Whether the project is known to run on a Ruby before this one, such as "2.7". */
  isRubyOlderThan(version: string): boolean;
  /** What `mixlint patches --record` last wrote, if the project has that file. */
  readonly patchRecord?: PatchRecord;
}
