/** `mixlint/rule`: all that a rule may import, ours and a plugin's alike. */
export type * from "./graph/model.js";
export * from "./lint/rule-api.js";
export type * from "./parse/syntax-facts.js";
