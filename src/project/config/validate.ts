/** Checks a value against the small part of JSON Schema that the config uses, and words each fault for a person. */
import { didYouMean } from "../../base/spelling.js";

export interface Schema {
  readonly description?: string;
  /** What a value must be, as the end of a sentence. */
  readonly title?: string;
  readonly default?: unknown;
  readonly type?: "object" | "array" | "string" | "boolean" | "number" | "integer";
  readonly enum?: readonly (string | boolean)[];
  readonly anyOf?: readonly Schema[];
  readonly pattern?: string;
  readonly exclusiveMinimum?: number;
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: boolean | Schema;
  /** What the keys are called, where that is not "key". */
  readonly propertyNames?: { readonly title: string };
}

export type KeyPath = readonly (string | number)[];

export interface Fault {
  readonly path: KeyPath;
  readonly message: string;
}

const TYPE_NAMES = {
  object: "a map of keys and values",
  array: "a list",
  string: "text",
  boolean: "true or false",
  number: "a number",
  integer: "a whole number",
};

/** Keys that people bring from `.rubocop.yml`, by their lower-case spelling, and what takes their place. */
const FROM_RUBOCOP = new Map([
  ["enabled", 'Turn a rule off with "static-class: off" under rules, or with "severity: off" among its settings.'],
  ["allcops", "Put exclude and rubyVersion at the top of the file."],
  ["exclude", "Put exclude at the top of the file for all rules, or list symbols under a rule's allow."],
  ["include", "Every Ruby file is read: name paths on the command line, or use exclude."],
  ["targetrubyversion", "Use rubyVersion."],
  ["inherit_from", "A config stands alone: share one with --config."],
  ["require", "Use plugins."],
]);

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

export function findFaults(value: unknown, schema: Schema, path: KeyPath = []): Fault[] {
  const forms = schema.anyOf ?? [schema];
  const form = forms.find((candidate) => fits(value, candidate));
  if (!form) return [{ path, message: wrongValue(value, forms, path) }];

  const { items } = form;
  if (items && Array.isArray(value)) return value.flatMap((item, index) => findFaults(item, items, [...path, index]));
  return isMap(value) ? Object.entries(value).flatMap(([key, entry]) => entryFaults(key, entry, form, path)) : [];
}

function entryFaults(key: string, value: unknown, map: Schema, path: KeyPath): Fault[] {
  const { properties = {}, additionalProperties } = map;
  const schema = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
  if (!schema) return [{ path: [...path, key], message: unknownKey(key, map, path) }];
  // A key with nothing after it, as when all its lines are commented out, is as good as absent.
  return schema === true || value === null ? [] : findFaults(value, schema, [...path, key]);
}

function fits(value: unknown, { type, enum: choices, pattern, exclusiveMinimum = -Infinity }: Schema): boolean {
  switch (type) {
    case "object":
      return isMap(value);
    case "array":
      return Array.isArray(value);
    case "string":
      return typeof value === "string" && new RegExp(pattern ?? "", "u").test(value);
    case "boolean":
      return typeof value === "boolean";
    case "number":
      return Number.isFinite(value) && Number(value) > exclusiveMinimum;
    case "integer":
      return Number.isInteger(value) && Number(value) > exclusiveMinimum;
    default:
      return choices?.some((choice) => choice === value) ?? true;
  }
}

function unknownKey(key: string, { properties = {}, propertyNames }: Schema, path: KeyPath): string {
  const known = Object.keys(properties);
  const noun = propertyNames?.title ?? "key";
  const where = propertyNames || path.length === 0 ? "" : ` under ${path.join(".")}`;
  const isSlip = known.includes(key.toLowerCase());
  const instead = isSlip ? undefined : FROM_RUBOCOP.get(key.toLowerCase());
  const advice = instead ? ` That is RuboCop's. ${instead}` : didYouMean(key, known);
  return `unknown ${noun} "${key}"${where}.${advice || ` The ${noun}s are ${known.join(", ")}.`}`;
}

function wrongValue(value: unknown, forms: readonly Schema[], path: KeyPath): string {
  const keys = path.filter((step) => typeof step === "string").join(".") || "the config";
  const subject = typeof path.at(-1) === "number" ? `each entry of ${keys}` : keys;
  const expected = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(forms.flatMap(describeForm));
  const words = forms.flatMap((form) => form.enum ?? []).map(String);
  const hint = typeof value === "string" ? didYouMean(value, words) : "";
  return `${subject} must be ${expected}, not ${describeValue(value)}.${hint}`;
}

function describeForm({ title, type = "string", enum: choices, exclusiveMinimum }: Schema): string[] {
  if (choices) return choices.map(String);
  return [title ?? TYPE_NAMES[type] + (exclusiveMinimum === undefined ? "" : ` above ${exclusiveMinimum}`)];
}

function describeValue(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value === null) return "empty";
  if (typeof value === "object") return "a map";
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
