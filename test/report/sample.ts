import type { Finding, LintResult, Location, Problem } from "../../src/lint/result.js";
import type { Rule } from "../../src/lint/rule-api.js";

export const RULE: Rule = {
  id: "stateless-class",
  summary: "A class with one method and no state can be a module.",
  docs: { why: "Its instances mean nothing.", flagged: "class A\n  def a = 1\nend", preferred: "module A\nend" },
  check() {},
};

export function at(path: string, line: number, column: number, endColumn: number, endLine = line): Location {
  return { path, start: { line, column }, end: { line: endLine, column: endColumn } };
}

export function finding(overrides: Partial<Finding> = {}): Finding {
  return {
    rule: RULE.id,
    severity: "warning",
    symbol: "Shop::Slugger",
    message: "Shop::Slugger has one method and no state.",
    ...at("lib/slugger.rb", 2, 9, 16),
    related: [],
    suggestion: { summary: "Make it a module.", code: "module Slugger\n  module_function\nend\n" },
    fix: null,
    fingerprint: "9f2c",
    ...overrides,
  };
}

const SOURCES = {
  "lib/slugger.rb": "module Shop\n  class Slugger\n    def slug(title) = title\n  end\nend",
  "lib/page.rb": "Shop::Slugger.new.slug(title)",
};

export function resultOf(
  findings: Finding[],
  { sources = SOURCES as Record<string, string>, problems = [] as Problem[], summary = {}, rules = [RULE] } = {},
): LintResult {
  const paths = Object.keys(sources);
  const counts = { fixable: 0, unsafeFixable: 0, heldBack: 0, suppressed: 0, baselined: 0 };
  return {
    findings,
    problems,
    paths,
    rules,
    summary: { files: paths.length, findings: findings.length, ...counts, ...summary },
    sourceLine: (path, line) => sources[path]?.split("\n")[line - 1] ?? "",
  };
}

/** A result that uses every field. */
export const FULL_RESULT = resultOf(
  [
    finding({
      related: [{ ...at("lib/page.rb", 1, 15, 18), message: "built only to call slug" }],
      fix: {
        safety: "unsafe",
        reason: "a test keeps an instance",
        edits: [
          { ...at("lib/slugger.rb", 2, 3, 8), text: "module" },
          { ...at("lib/page.rb", 1, 14, 18), text: "" },
        ],
      },
    }),
  ],
  {
    problems: [
      { path: "lib/big.rb", kind: "limit", message: "It is too large." },
      { path: "lib/odd.rb", line: 3, kind: "partial-parse", message: "It was read only in part." },
      { path: "Gemfile.lock", kind: "gems-not-found", message: "No gem is installed." },
    ],
    summary: { unsafeFixable: 1, fixed: 0 },
  },
);
