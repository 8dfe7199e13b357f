/** `mixlint/rule`: all that a rule may import, ours and a plugin's alike. */

export * from "./analysis/classes/index.js";
export * from "./analysis/forwarding/index.js";
export * from "./analysis/mixins/index.js";
export * from "./analysis/patches/index.js";
export type * from "./analysis/settings.js";
export type * from "./facts/syntax-facts.js";
export type * from "./graph/model.js";
export * from "./lint/rule-api.js";
export type { ModuleStyle, OptionSpec, Options, OptionValue, Preset, Severity } from "./project/config/options.js";
export * from "./refactor/mixins/index.js";
export * from "./refactor/patches/index.js";
export type * from "./refactor/remedy.js";
export * from "./refactor/to-module/index.js";
export * from "./refactor/wrappers/index.js";
