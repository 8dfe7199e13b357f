/** `mixlint`: lint a project, build its graph, define a rule, test a rule. */

export { UserError } from "./base/user-error.js";
export type * from "./lint/result.js";
export { type Format, formatReport } from "./report/index.js";
export * from "./rule.js";
export { lint, loadGraph, type ProjectGraph } from "./session/lint.js";
export type { LintOptions, ProjectOptions } from "./session/options.js";
export { type RuleTest, type TestRun, testExamples, testRule } from "./testing/harness.js";
