/** The grammar's nodes that become code with no more than a kind, and a role for each child. */
import type { CodeKind, CodeRole } from "./code.js";
import type { Parameter } from "./syntax-facts.js";

export interface PlainForm {
  readonly kind: CodeKind;
  readonly name?: string;
  /** By the child's field. */
  readonly roles?: Readonly<Record<string, CodeRole>>;
  /** For every other child. */
  readonly rest?: CodeRole;
}

const BRANCHES = { condition: "condition", consequence: "then", body: "then", alternative: "else" } as const;
const BODY: PlainForm = { kind: "body", rest: "statement" };
const IF: PlainForm = { kind: "if", name: "if", roles: BRANCHES };
const UNLESS: PlainForm = { ...IF, name: "unless" };
const LOOP: PlainForm = { kind: "loop", roles: { condition: "condition", body: "body" } };
const CASE: PlainForm = { kind: "case", roles: { value: "condition", pattern: "pattern" }, rest: "clause" };
const WHEN: PlainForm = { kind: "when", roles: { pattern: "pattern", guard: "condition", body: "body" } };
const ARRAY: PlainForm = { kind: "array" };
const jump = (name: string): PlainForm => ({ kind: "jump", name });

export const PLAIN_FORMS: Readonly<Record<string, PlainForm | undefined>> = {
  body_statement: BODY,
  block_body: BODY,
  // biome-ignore lint/suspicious/noThenProperty: it is the grammar's name, and the table is never awaited
  then: BODY,
  else: BODY,
  do: BODY,
  begin: BODY,
  parenthesized_statements: BODY,
  interpolation: BODY,
  rescue: { kind: "rescue", roles: { exceptions: "pattern", variable: "target", body: "body" } },
  ensure: { kind: "ensure", rest: "statement" },
  if: IF,
  elsif: IF,
  conditional: IF,
  if_modifier: IF,
  unless: UNLESS,
  unless_modifier: UNLESS,
  while: LOOP,
  until: LOOP,
  while_modifier: LOOP,
  until_modifier: LOOP,
  for: { kind: "loop", roles: { pattern: "target", value: "condition", body: "body" } },
  case: CASE,
  case_match: CASE,
  match_pattern: CASE,
  test_pattern: CASE,
  when: WHEN,
  in_clause: WHEN,
  return: jump("return"),
  break: jump("break"),
  next: jump("next"),
  redo: jump("redo"),
  retry: jump("retry"),
  yield: { kind: "yield", name: "yield" },
  super: { kind: "super", name: "super" },
  self: { kind: "self", name: "self" },
  array: ARRAY,
  string_array: ARRAY,
  symbol_array: ARRAY,
  right_assignment_list: ARRAY,
  left_assignment_list: { kind: "array", rest: "target" },
  destructured_left_assignment: { kind: "array", rest: "target" },
  rest_assignment: { kind: "splat", rest: "target" },
  hash: { kind: "hash" },
  splat_argument: { kind: "splat", rest: "value" },
  hash_splat_argument: { kind: "double-splat", rest: "value" },
  block_argument: { kind: "block-argument", rest: "value" },
  forward_argument: { kind: "forward" },
};

/** They only group their children, which take their place. */
export const WRAPPERS: ReadonlySet<string> = new Set([
  "superclass",
  "exceptions",
  "exception_variable",
  "pattern",
  "in",
  "if_guard",
  "unless_guard",
]);

export const NAMED_AS_WRITTEN: Readonly<Record<string, CodeKind | undefined>> = {
  instance_variable: "variable",
  class_variable: "variable",
  global_variable: "variable",
  integer: "literal",
  float: "literal",
  rational: "literal",
  complex: "literal",
  character: "literal",
  nil: "literal",
  true: "literal",
  false: "literal",
  file: "literal",
  line: "literal",
  encoding: "literal",
};

export const PARAMETER_KINDS: Readonly<Record<string, Parameter["kind"] | undefined>> = {
  identifier: "required",
  optional_parameter: "optional",
  splat_parameter: "rest",
  keyword_parameter: "keyword",
  hash_splat_parameter: "keyword-rest",
  block_parameter: "block",
  forward_parameter: "forward",
  destructured_parameter: "destructured",
};

/** Where a bare name in a pattern takes the value that is matched. */
export const CAPTURING_PATTERNS: ReadonlySet<string> = new Set([
  "array_pattern",
  "find_pattern",
  "as_pattern",
  "keyword_pattern",
  "parenthesized_pattern",
  "alternative_pattern",
  "splat_parameter",
  "hash_splat_parameter",
]);
