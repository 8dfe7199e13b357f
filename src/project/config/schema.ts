/** The one definition of `.mixlint.yml`: runs check against it, and schemas/config.schema.json is written from it. */

import { DEFAULT_CONFIG, PRESETS, SEVERITIES } from "./config.js";
import type { ConfigurableRule, OptionSpec } from "./options.js";
import type { Schema } from "./validate.js";

const RULE_SWITCHES = ["off", "on", ...SEVERITIES, false, true];
const NAME: Schema = { type: "string", pattern: "\\S", title: "a name" };
const PATH: Schema = { type: "string", pattern: "\\S", title: "a path" };
const GLOB: Schema = { type: "string", pattern: "^[^!]", title: 'a glob that does not start with "!"' };
const CONSTANT: Schema = {
  type: "string",
  pattern: "^(::)?[^\\sa-z:#.*][^\\s:#.*]*(::[^\\s:#.*]+)*$",
  title: "a constant's name, such as Spree or Spree::Admin",
};

export const PLUGINS_SCHEMA = listOf(PATH, "Files (./rule.mjs) and npm packages that export further rules.");

/** With `isOpen`, rules that are not among `rules` pass too: they may come from plugins that are not loaded. */
export function configSchema(rules: readonly ConfigurableRule[], isOpen: boolean): Schema {
  return {
    type: "object",
    additionalProperties: false,
    properties: {
      preset: {
        description: "strict turns on every rule, reports in test files and drops the optional exemptions.",
        enum: PRESETS,
        default: DEFAULT_CONFIG.preset,
      },
      moduleStyle: {
        description: "How suggestions and fixes write a module of functions.",
        enum: ["auto", "module_function", "extend_self", "def_self"],
        default: DEFAULT_CONFIG.moduleStyle,
      },
      rubyVersion: {
        description: "The oldest Ruby that suggestions and fixes must run on. By default, what the project declares.",
        type: "string",
        pattern: "^\\d+\\.\\d+(\\.\\d+)?$",
        title: 'a version in quotes, such as "2.6"',
      },
      rules: {
        description: "For each rule: off, on, a severity, or its settings.",
        type: "object",
        propertyNames: { title: "rule" },
        properties: Object.fromEntries(rules.map((rule) => [rule.id, ruleSchema(rule)])),
        additionalProperties: isOpen && ruleSchema(undefined),
      },
      exclude: listOf(GLOB, "Files that feed the graph, but get no findings and no edits. From the project root."),
      ignore: listOf(GLOB, "Files that are not read at all. From the project root."),
      inertMacros: listOf(NAME, "Class-level macros that work in a module too, so calling one does not spare a class."),
      ownedNamespaces: listOf(CONSTANT, "Namespaces that are the project's own, so reopening them is no monkey patch."),
      gemPaths: listOf(PATH, "Further folders that hold installed gems."),
      plugins: PLUGINS_SCHEMA,
      publicApi: {
        description: "Whether unseen code may use the project's classes. auto: those in files that a gemspec ships.",
        enum: ["auto", true, false],
        default: DEFAULT_CONFIG.publicApi,
      },
      limits: {
        description: "A Ruby file past one of these is named and left out.",
        type: "object",
        additionalProperties: false,
        properties: {
          fileSize: { description: "The largest file, in bytes.", type: "integer", exclusiveMinimum: 0 },
          depth: { description: "The deepest syntax tree.", type: "integer", exclusiveMinimum: 0 },
          parseSeconds: { description: "The longest time to parse one file.", type: "number", exclusiveMinimum: 0 },
        },
      },
    },
  };
}

/** The schema for editors, which cannot know a project's plugins. */
export function publishedConfigSchema(rules: readonly ConfigurableRule[]): object {
  return { $schema: "http://json-schema.org/draft-07/schema#", title: "mixlint config", ...configSchema(rules, true) };
}

function ruleSchema(rule: ConfigurableRule | undefined): Schema {
  const options = Object.entries(rule?.options ?? {}).map(([name, spec]) => [name, optionSchema(spec)]);
  const settings: Schema = {
    type: "object",
    additionalProperties: rule === undefined,
    properties: {
      severity: { enum: ["off", ...SEVERITIES], default: rule?.severity ?? "warning" },
      allow: listOf(NAME, "Symbols that get no finding, such as String#squish or Legacy::*."),
      ...Object.fromEntries(options),
    },
  };
  return { description: rule?.summary ?? "A plugin's rule.", anyOf: [{ enum: RULE_SWITCHES }, settings] };
}

function optionSchema({ description, default: value, choices }: OptionSpec): Schema {
  const text: Schema = choices ? { enum: choices } : { type: "string" };
  if (typeof value === "boolean") return { description, type: "boolean", default: value };
  if (typeof value === "number") return { description, type: "number", default: value };
  return { ...(typeof value === "string" ? { description, ...text } : listOf(text, description)), default: value };
}

function listOf(items: Schema, description: string): Schema {
  return { description, type: "array", items };
}
