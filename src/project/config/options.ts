export type Severity = "info" | "warning" | "error";
export type Preset = "recommended" | "strict";
export type ModuleStyle = "auto" | "module_function" | "extend_self" | "def_self";
export type OptionValue = boolean | number | string | readonly string[];
export type Options = Record<string, OptionValue>;

export interface OptionSpec<Value extends OptionValue = OptionValue> {
  description: string;
  default: Value;
  /** Its value under the `strict` preset, where that differs. */
  strict?: Value;
  choices?: readonly string[];
}

/** As much of a rule as the config has to know. */
export interface ConfigurableRule {
  id: string;
  summary: string;
  severity?: Severity;
  options?: Record<string, OptionSpec>;
}
