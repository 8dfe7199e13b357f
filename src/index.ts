/** `mixlint`: lint a project, build its graph, define a rule, test a rule. */
export { lint, loadGraph, type ProjectGraph } from "./lint/lint.js";
export type { LintOptions, ProjectOptions } from "./lint/options.js";
export type * from "./lint/result.js";
export { type Format, formatReport } from "./report/index.js";
export * from "./rule.js";
export { type RuleTest, type TestRun, testExamples, testRule } from "./testing/harness.js";
export { UserError } from "./user-error.js";
