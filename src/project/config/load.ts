import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { relativePath } from "../../base/paths.js";
import { UserError } from "../../base/user-error.js";
import { namesIn, readTextFile } from "../files/read-text.js";
import { CONFIG_FILE, type Config, DEFAULT_CONFIG, type RuleConfig } from "./config.js";
import { looksLikeConfig } from "./markers.js";
import type { ConfigurableRule, Options, Severity } from "./options.js";
import { configSchema, PLUGINS_SCHEMA } from "./schema.js";
import { isMap } from "./validate.js";

/** A plugin as the config names it. `place` is its `file:line`, for messages. */
export interface PluginEntry {
  readonly name: string;
  readonly place: string;
}

/** Read in two steps, because the plugins that a config names decide which rules it may configure. */
export interface ConfigSource {
  readonly file: string;
  readonly plugins: readonly PluginEntry[];
  /** With `isOpen`, unknown rule ids pass: they may belong to plugins that were skipped. */
  settle(rules: readonly ConfigurableRule[], isOpen: boolean): Config;
}

/** `named` is `--config`, which must exist. Without it a project need not have a config. */
export async function readConfig(root: string, cwd: string, named?: string): Promise<ConfigSource | undefined> {
  const file = named === undefined ? join(root, CONFIG_FILE) : resolve(cwd, named);
  if (named === undefined && !existsSync(file)) {
    const misnamed = namesIn(root)
      .filter((name) => name !== CONFIG_FILE)
      .find(looksLikeConfig);
    if (misnamed)
      throw new UserError(
        `${relativePath(cwd, join(root, misnamed))} would have no effect. Rename it to ${CONFIG_FILE}.`,
      );
    return undefined;
  }

  const name = relativePath(cwd, file);
  const text = readTextFile(file, name);
  const { ConfigDocument } = await import("./config-document.js");
  const document = new ConfigDocument(text, name);
  const written = withoutBlanks(document.value);
  const plugins = written.plugins ?? [];
  document.check(plugins, PLUGINS_SCHEMA, ["plugins"]);

  return {
    file,
    plugins: (plugins as string[]).map((plugin, index) => ({
      name: plugin,
      place: document.placeOf(["plugins", index]),
    })),
    settle(rules: readonly ConfigurableRule[], isOpen: boolean): Config {
      document.check(document.value, configSchema(rules, isOpen));
      return toConfig(written, file);
    },
  };
}

function toConfig(written: Record<string, unknown>, file: string): Config {
  const config: Config = { ...DEFAULT_CONFIG, ...written };
  const rules = Object.entries(withoutBlanks(written.rules));
  return {
    ...config,
    file,
    rules: new Map(rules.map(([id, entry]) => [id, toRuleConfig(entry)])),
    ownedNamespaces: config.ownedNamespaces.map((name) => name.replace(/^::/, "")),
    gemPaths: config.gemPaths.map((path) => resolve(dirname(file), path.replace(/^~(?=$|[\\/])/, homedir))),
    limits: withoutBlanks(written.limits),
  };
}

function toRuleConfig(entry: unknown): RuleConfig {
  const { severity = "on", allow = [], ...options } = isMap(entry) ? withoutBlanks(entry) : { severity: entry };
  const isSwitch = severity === "on" || severity === "off" || typeof severity === "boolean";
  return {
    isOn: severity !== "off" && severity !== false,
    severity: isSwitch ? undefined : (severity as Severity),
    allow: allow as string[],
    options: options as Options,
  };
}

function withoutBlanks(map: unknown): Record<string, unknown> {
  return isMap(map) ? Object.fromEntries(Object.entries(map).filter(([, value]) => value !== null)) : {};
}
