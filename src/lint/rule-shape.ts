/** A plugin written in JavaScript has no compiler to check it, so what it hands us is checked here. */

import type { Evidence, Place } from "../graph/model.js";
import { SEVERITIES } from "../project/config/config.js";
import { findFaults, isMap, type Schema } from "../project/config/validate.js";
import type { Fix, Suggestion } from "../refactor/remedy.js";
import type { RuleFinding } from "./rule-api.js";

const RULE_ID = /^[a-z][a-z0-9]*(?:[-/][a-z0-9]+)*$/;
const RESERVED_OPTIONS = ["severity", "allow"];
const TEXT: Schema = { type: "string" };
const RULE: Schema = {
  type: "object",
  additionalProperties: true,
  properties: {
    summary: TEXT,
    severity: { enum: SEVERITIES },
    offByDefault: TEXT,
    reportsInTests: { type: "boolean" },
    followsLockfile: { type: "boolean" },
    coveredBy: { type: "array", items: TEXT },
    docs: {
      type: "object",
      additionalProperties: TEXT,
      properties: { spares: { type: "array", items: TEXT }, files: { type: "object", additionalProperties: TEXT } },
    },
    options: { type: "object", additionalProperties: { type: "object", additionalProperties: true } },
  },
};

/** What is wrong with a supposed rule, if anything. */
export function ruleFault(candidate: unknown): string | undefined {
  const rule = definedFields(candidate);
  if (typeof rule.check !== "function") {
    return "expected a rule made with defineRule, or a list of them, as the default export.";
  }
  if (typeof rule.id !== "string" || !RULE_ID.test(rule.id) || rule.id === "all") {
    return `a rule's id must be lower-case words joined by "-" or "/", not ${JSON.stringify(rule.id)}.`;
  }
  const docs = definedFields(rule.docs);
  const required = { summary: rule.summary, "docs.why": docs.why, "docs.flagged": docs.flagged };
  const missing = Object.entries({ ...required, "docs.preferred": docs.preferred }).find(([, value]) => value == null);
  if (missing) return `the rule "${rule.id}" has no ${missing[0]}.`;
  const fault =
    findFaults({ ...rule, docs, coveredBy: [rule.coveredBy ?? []].flat() }, RULE)[0]?.message ??
    optionFault(rule.options);
  return fault && `in the rule "${rule.id}", ${fault}`;
}

export function assertFinding(finding: RuleFinding): void {
  const { subject, symbol = "", place, message, related = [], covers = [], suggest } = finding;
  if (typeof subject?.name !== "string") throw new TypeError("a finding's subject must be a declaration");
  if (typeof message !== "string" || typeof symbol !== "string") throw new TypeError("a finding needs a message");
  if (typeof suggest !== "function") throw new TypeError("a finding needs a suggest function");
  if (![place, ...covers].every(isPlace)) throw new TypeError("a finding needs a place from the graph");
  if (!related.every((evidence) => isPlace(evidence.place) && typeof evidence.message === "string")) {
    throw new TypeError("each of a finding's related entries needs a place and a message");
  }
}

export function assertSuggestion(suggestion: Suggestion): void {
  if (typeof suggestion?.summary !== "string" || typeof suggestion.code !== "string") {
    throw new TypeError("a suggestion needs a summary and code");
  }
  if (typeof (suggestion.caveat ?? "") !== "string") throw new TypeError("a suggestion's caveat must be a string");
}

export function assertFix({ edits, risks = [] }: Fix): void {
  if (!Array.isArray(edits) || !edits.every(({ place, text }) => isPlace(place) && typeof text === "string")) {
    throw new TypeError("a fix needs edits, each with a place and a text");
  }
  if (!Array.isArray(risks)) throw new TypeError("a fix's risks must be a list");
  risks.forEach(assertEvidence);
}

export function assertEvidence(evidence: Evidence): void {
  if (typeof evidence?.message !== "string" || (evidence.place !== undefined && !isPlace(evidence.place))) {
    throw new TypeError("a reason needs a message, and any place must be from the graph");
  }
}

function optionFault(options: unknown): string | undefined {
  for (const [name, spec] of Object.entries(definedFields(options))) {
    if (RESERVED_OPTIONS.includes(name)) return `an option cannot be named "${name}", which every rule has already.`;
    if (!isMap(spec) || typeof spec.description !== "string" || spec.default == null) {
      return `the option "${name}" needs a description and a default.`;
    }
  }
  return undefined;
}

function isPlace(place: Place | undefined): boolean {
  return typeof place?.file?.path === "string" && place.start >= 0 && place.end >= place.start;
}

function definedFields(value: unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(value ?? {}).filter(([, field]) => field !== undefined));
}
