/** `mixlint/rule`: all that a rule may import, ours and a plugin's alike. */

export * from "./analysis/callers.js";
export * from "./analysis/classes/index.js";
export { type Binding, type Code, codeAt, codeOf, conditionsOn, programOf } from "./analysis/code.js";
export * from "./analysis/flow.js";
export * from "./analysis/forwarding/index.js";
export * from "./analysis/meaning.js";
export * from "./analysis/mixins/index.js";
export * from "./analysis/own-code.js";
export * from "./analysis/patches/index.js";
export type * from "./analysis/settings.js";
export * from "./analysis/signature.js";
export * from "./analysis/top-level/index.js";
export * from "./base/words.js";
export type { CodeKind, CodeRole } from "./facts/code.js";
export type * from "./facts/syntax-facts.js";
export type * from "./graph/model.js";
export * from "./lint/rule-api.js";
export type { ModuleStyle, OptionSpec, Options, OptionValue, Preset, Severity } from "./project/config/options.js";
export * from "./refactor/draft.js";
export { textOf, withComments } from "./refactor/layout.js";
export * from "./refactor/mixins/index.js";
export * from "./refactor/patches/index.js";
export type * from "./refactor/remedy.js";
export * from "./refactor/to-module/index.js";
export * from "./refactor/wrappers/index.js";
export { enclosed, finished, indent, paragraphs, symbolLiteral } from "./refactor/write.js";
