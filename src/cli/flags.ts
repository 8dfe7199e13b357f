/** The kinds of flag, and the flags that commands share, as yargs takes them. */
import { realpathSync } from "node:fs";
import { basename } from "node:path";
import type { InferredOptionTypes, Options } from "yargs";
import { didYouMean } from "../base/spelling.js";
import { UserError } from "../base/user-error.js";
import { CONFIG_FILE, PRESETS } from "../project/config/config.js";
import { kindByName } from "../project/files/file-kinds.js";
import type { LintOptions } from "../session/options.js";

export type FlagSet = Record<string, Options>;
type Given = string | string[];

interface ValueFlag<Value> extends Options {
  type: "string";
  coerce(given: Given): Value;
}

function valueFlag<Value>(describe: string, coerce: (given: Given) => Value): ValueFlag<Value> {
  return { type: "string", requiresArg: true, describe, coerce };
}

/** A flag that is given twice keeps its later value, so a wrapper's can be overridden. */
function last(given: Given): string {
  return [given].flat().at(-1) ?? "";
}

export function text(describe: string): ValueFlag<string> {
  return valueFlag(describe, last);
}

export function choice<Word extends string>(flag: string, words: readonly Word[], describe: string): ValueFlag<Word> {
  return valueFlag(`${describe}: ${words.join(", ")}`, (given) => {
    const word = words.find((candidate) => candidate === last(given));
    if (word !== undefined) return word;
    throw new UserError(
      `--${flag} must be one of ${words.join(", ")}, not "${last(given)}".${didYouMean(last(given), words)}`,
    );
  });
}

function ruleList(flag: string, describe: string): ValueFlag<string[]> {
  return valueFlag(describe, (given) => {
    const ids = [given].flat().flatMap((list) => list.match(/[^\s,]+/g) ?? []);
    if (ids.length === 0) throw new UserError(`--${flag} names no rule.`);
    return ids;
  });
}

export function outputFile(describe: string): ValueFlag<string | undefined> {
  const flag = valueFlag(describe, (given) => {
    const path = last(given);
    // As after `mixlint -o *.rb`.
    const written = [path, realPathOf(path)].map((each) => basename(each));
    if (written.some((name) => kindByName(name) === "ruby")) {
      throw new UserError(`--output ${path} would overwrite a Ruby file.`);
    }
    if (written.includes(CONFIG_FILE)) throw new UserError(`--output ${path} would overwrite the config.`);
    return path === "-" ? undefined : path;
  });
  return { ...flag, alias: "o" };
}

/** A new file has none, and nor has a pipe such as `/dev/stdout`. */
function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

export function toggle(describe: string): { type: "boolean"; describe: string } {
  return { type: "boolean", describe };
}

/** `--help` shows the flags under the heading. */
export function under<Set extends FlagSet>(heading: string, flags: Set): Set {
  const grouped = Object.entries(flags).map(([name, flag]) => [name, { ...flag, group: `${heading}:` }]);
  return Object.fromEntries(grouped) as Set;
}

export const CONFIG_FLAGS = under("Project", {
  root: text("The project's root folder, where it should not be looked for"),
  config: text("A config file to use in place of .mixlint.yml"),
  "no-plugins": toggle("Skip the config's plugins, which are code"),
});

export const PROJECT_FLAGS = under("Project", {
  ...CONFIG_FLAGS,
  "no-cache": toggle("Neither read nor write the cache"),
  jobs: valueFlag("The most files to parse at once", (given) => {
    if (/^[1-9]\d*$/.test(last(given))) return Number(last(given));
    throw new UserError(`--jobs must be a whole number above 0, not "${last(given)}".`);
  }),
});

export const RULE_FLAGS = under("Rules", {
  only: ruleList("only", "Run just these rules (a,b), even those that are off"),
  except: ruleList("except", "Leave out these rules (a,b)"),
  preset: choice("preset", PRESETS, "In place of the config's preset"),
});

export const BASELINE_FLAG = under("Baseline", { "no-baseline": toggle("Report what the baseline lists too") });

export type Flags<Set extends FlagSet> = Partial<InferredOptionTypes<Set>> & { paths: string[] };

export function toLintOptions(
  flags: Flags<typeof PROJECT_FLAGS & typeof RULE_FLAGS & typeof BASELINE_FLAG>,
): LintOptions {
  const { paths, root, config, jobs, only, except, preset } = flags;
  const switches = { plugins: !flags["no-plugins"], cache: !flags["no-cache"], baseline: !flags["no-baseline"] };
  return { paths, root, config, jobs, only, except, preset, ...switches };
}
