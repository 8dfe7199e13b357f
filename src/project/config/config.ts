import type { Limits } from "./limits.js";
import type { ModuleStyle, Options, Preset, Severity } from "./options.js";

export const CONFIG_FILE = ".mixlint.yml";
export const BASELINE_FILE = ".mixlint-baseline.json";
export const PRESETS = ["recommended", "strict"] as const satisfies readonly Preset[];
export const SEVERITIES = ["info", "warning", "error"] as const satisfies readonly Severity[];

export interface RuleConfig {
  readonly isOn: boolean;
  readonly severity?: Severity;
  /** Symbols that get no finding. `*` stands for any text. */
  readonly allow: readonly string[];
  readonly options: Readonly<Options>;
}

/** `.mixlint.yml`, checked and with its defaults filled in. */
export interface Config {
  /** The absolute path of the file, if there is one. */
  readonly file?: string;
  readonly preset: Preset;
  readonly moduleStyle: ModuleStyle;
  /** Such as `2.6`. Absent, the project's own files are asked. */
  readonly rubyVersion?: string;
  readonly rules: ReadonlyMap<string, RuleConfig>;
  readonly exclude: readonly string[];
  readonly ignore: readonly string[];
  readonly inertMacros: readonly string[];
  readonly ownedNamespaces: readonly string[];
  /** Absolute. */
  readonly gemPaths: readonly string[];
  readonly plugins: readonly string[];
  readonly publicApi: "auto" | boolean;
  readonly limits: Partial<Limits>;
}

export const DEFAULT_CONFIG: Config = {
  preset: "recommended",
  moduleStyle: "auto",
  rules: new Map(),
  exclude: [],
  ignore: [],
  inertMacros: [],
  ownedNamespaces: [],
  gemPaths: [],
  plugins: [],
  publicApi: "auto",
  limits: {},
};
