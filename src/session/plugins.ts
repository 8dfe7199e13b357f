/** Loads the rules that the config's `plugins` name. This is the only place where a project's code runs. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import { UserError } from "../base/user-error.js";
import type { Rule } from "../lint/rule-api.js";
import { ruleFault } from "../lint/rule-shape.js";
import type { ConfigSource } from "../project/config/load.js";
import * as ruleApi from "../rule.js";
import { FIRST_RULES } from "./first-rules.js";

const SCRIPT_FILE = /\.[cm]?[jt]s$/;

/** The built-in rules, the config's plugins, then the `given` ones, which replace a plugin's of the same id. */
export async function withPlugins(
  builtin: readonly Rule[],
  given: readonly Rule[],
  source: ConfigSource | undefined,
): Promise<Rule[]> {
  const rules = new Map(builtin.map((rule) => [rule.id, rule]));
  const add = (candidate: unknown, origin: string): void => {
    const fault = ruleFault(candidate);
    if (fault) throw new UserError(`${origin}: ${fault}`);
    const rule = candidate as Rule;
    const holder = rules.get(rule.id);
    // A rule that mixlint gained later gives way, so that an upgrade breaks no plugin.
    const givesWay = holder !== undefined && builtin.includes(holder) && !FIRST_RULES.includes(rule.id);
    if (holder && !givesWay) throw new UserError(`${origin}: the rule id "${rule.id}" is taken.`);
    rules.set(rule.id, rule);
  };

  const isGiven = (rule: unknown): boolean => given.some(({ id }) => id === (rule as Rule | undefined)?.id);
  for (const { name, place } of source?.plugins ?? []) {
    const origin = `${place}: plugin ${name}`;
    const exported = await importPlugin(name, source?.file ?? "", origin);
    for (const rule of [exported].flat()) if (!isGiven(rule)) add(rule, origin);
  }
  for (const rule of given) if (!builtin.includes(rule)) add(rule, "rules");
  return [...rules.values()];
}

async function importPlugin(name: string, configFile: string, origin: string): Promise<unknown> {
  // Not imported, so that it stays out of the bundle: it finds its compiler beside its own files.
  const { createJiti }: typeof import("jiti") = createRequire(import.meta.url)("jiti");
  // jiti strips TypeScript's types on every Node, and lends `mixlint/rule` to a project that has no
  // node_modules of its own, as under pre-commit.
  const jiti = createJiti(configFile, { fsCache: false, virtualModules: { "mixlint/rule": ruleApi } });
  const file = resolve(dirname(configFile), name);
  const isPath = name.startsWith(".") || isAbsolute(name) || (SCRIPT_FILE.test(name) && existsSync(file));
  const url = jiti.esmResolve(isPath ? file : name, { try: true });
  if (url === undefined) {
    const advice = isPath ? "There is no such file." : 'Install the package, or start a file\'s path with "./".';
    throw new UserError(`${origin} was not found. ${advice}`);
  }
  try {
    return await jiti.import(url, { default: true });
  } catch (error) {
    const cause = (error instanceof Error ? error.message : String(error)).replace(/\s+/g, " ").trim();
    throw new UserError(`${origin} failed to load: ${cause}`);
  }
}
