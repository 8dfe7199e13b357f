/** Which rules run, and with what settings: the flags over the config over the preset. */

import { didYouMean } from "../base/spelling.js";
import { UserError } from "../base/user-error.js";
import type { Rule } from "../lint/rule-api.js";
import type { ActiveRule } from "../lint/run-rules.js";
import { PRESETS } from "../project/config/config.js";
import type { Options, Preset } from "../project/config/options.js";
import type { LintOptions } from "./options.js";
import type { Workspace } from "./workspace.js";

export type OffReason = "flag" | "config" | "default";

export interface RulePlan {
  readonly preset: Preset;
  readonly active: readonly ActiveRule[];
  /** By rule id. */
  readonly off: ReadonlyMap<string, OffReason>;
}

export function planRules({ config, rules }: Workspace, options: LintOptions): RulePlan {
  const { only, except = [], preset = config.preset } = options;
  if (!PRESETS.includes(preset)) throw new UserError(`unknown preset "${preset}".${didYouMean(preset, PRESETS)}`);
  for (const id of [...(only ?? []), ...except]) findRule(rules, id);

  const offReason = ({ id, offByDefault }: Rule): OffReason | undefined => {
    if (except.includes(id)) return "flag";
    if (only) return only.includes(id) ? undefined : "flag";
    const isOn = config.rules.get(id)?.isOn;
    if (isOn !== undefined) return isOn ? undefined : "config";
    return offByDefault && preset !== "strict" ? "default" : undefined;
  };

  const active: ActiveRule[] = [];
  const off = new Map<string, OffReason>();
  for (const rule of rules) {
    const reason = offReason(rule);
    if (reason) {
      off.set(rule.id, reason);
      continue;
    }
    const configured = config.rules.get(rule.id);
    const allowed = (configured?.allow ?? []).map(wildcardPattern);
    active.push({
      rule,
      severity: configured?.severity ?? rule.severity ?? "warning",
      options: { ...presetOptions(rule, preset), ...configured?.options },
      reportsInTests: preset === "strict" || rule.reportsInTests === true,
      isNamed: only !== undefined || configured !== undefined,
      allows: (symbol) => allowed.some((pattern) => pattern.test(symbol)),
    });
  }
  return { preset, active, off };
}

export function findRule(rules: readonly Rule[], id: string): Rule {
  const rule = rules.find((candidate) => candidate.id === id);
  if (rule) return rule;
  const ids = rules.map((candidate) => candidate.id);
  throw new UserError(`unknown rule "${id}".${didYouMean(id, ids) || ' "mixlint rules" lists them.'}`);
}

function presetOptions({ options = {} }: Rule, preset: Preset): Options {
  return Object.fromEntries(
    Object.entries(options).map(([name, spec]) => [
      name,
      (preset === "strict" ? spec.strict : undefined) ?? spec.default,
    ]),
  );
}

function wildcardPattern(entry: string): RegExp {
  const literals = entry.trim().replace(/^::/, "").split(/\*+/);
  return new RegExp(`^${literals.map((literal) => literal.replace(/[\\^$.+?()[\]{}|]/g, "\\$&")).join(".*")}$`);
}
