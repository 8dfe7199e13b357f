/** The command line's grammar. Each command's code is loaded only once it is chosen. */
import { existsSync } from "node:fs";
import yargs, { type Argv, type Options } from "yargs";
import { didYouMean } from "../base/spelling.js";
import { UserError } from "../base/user-error.js";
import { tool } from "../report/tool.js";
import { ExitCode } from "./exit-code.js";
import * as flags from "./flags.js";
import { print } from "./terminal.js";

type Run = () => Promise<number>;
type FlagSet = Record<string, Options>;

interface Command {
  readonly describe: string;
  /** The one positional argument that comes before any paths, as yargs spells it. */
  readonly operand?: string;
  readonly takesPaths: boolean;
  /** By the heading that `--help` shows them under. */
  readonly flags: Record<string, FlagSet>;
  load(): Promise<{ run(given: never): Promise<number> }>;
}

const HELP_WIDTH = 110;
const PROJECT = { "Project:": flags.PROJECT_FLAGS };
const COMMANDS: Record<string, Command> = {
  check: {
    describe: "Report findings (the default)",
    takesPaths: true,
    flags: {
      "Report:": { ...flags.REPORT_FLAGS, ...flags.RUBOCOP_FLAGS },
      "Rules:": flags.RULE_FLAGS,
      "Fixes:": flags.FIX_FLAGS,
      ...PROJECT,
    },
    load: () => import("./commands/check.js"),
  },
  graph: {
    describe: "Print the classes and modules, with their parents and mix-ins",
    takesPaths: true,
    flags: { "Graph:": flags.GRAPH_FLAGS, ...PROJECT },
    load: () => import("./commands/graph.js"),
  },
  lookup: {
    describe: "Show the line that Ruby walks to find 'Name#method' or 'Name.method'",
    operand: "<method>",
    takesPaths: true,
    flags: { "Answer:": flags.LOOKUP_FLAGS, ...PROJECT },
    load: () => import("./commands/lookup.js"),
  },
  why: {
    describe: "Say for each rule why a class or module is flagged or spared",
    operand: "<name>",
    takesPaths: true,
    flags: { "Rules:": { ...flags.RULE_FLAGS, ...flags.BASELINE_FLAG }, ...PROJECT },
    load: () => import("./commands/why.js"),
  },
  rules: {
    describe: "List the rules, or print one rule's page",
    operand: "[id]",
    takesPaths: false,
    flags: { "Project:": flags.CONFIG_FLAGS },
    load: () => import("./commands/rules.js"),
  },
  baseline: {
    describe: "Record today's findings, so that only new ones are reported",
    takesPaths: true,
    flags: { "Baseline:": flags.PRUNE_FLAG, "Rules:": flags.RULE_FLAGS, ...PROJECT },
    load: () => import("./commands/baseline.js"),
  },
};

/** Throws a `UserError` for a command line that makes no sense. */
export async function parseCommand(written: readonly string[]): Promise<Run> {
  const args = withCommandFirst(written);
  let run: Run | undefined;
  const parser = newParser(args);
  for (const [name, command] of Object.entries(COMMANDS)) {
    const usage = [name, command.operand, command.takesPaths && "[paths..]"].filter(Boolean).join(" ");
    const build = (builder: Argv): Argv => declare(builder, command);
    parser.command(name === "check" ? [usage, "$0"] : usage, command.describe, build, (given) => {
      const paths = [given.paths ?? [], given["--"] ?? []].flat().map(String);
      if (given._.length === 0) rejectMisspeltCommand(paths[0]);
      run = async () => (await command.load()).run({ ...given, paths } as never);
    });
  }

  let helpOrVersion = "";
  await parser.parseAsync(args, {}, (_error, _given, output) => {
    helpOrVersion = output;
  });
  return run ?? (() => print(`${helpOrVersion}\n`).then(() => ExitCode.Clean));
}

/** Until it has met the command, yargs cannot tell a switch from a flag that takes the next word as its value. */
function withCommandFirst(args: readonly string[]): readonly string[] {
  const valueFlags = Object.values(COMMANDS)
    .flatMap((command) => Object.values(command.flags).flatMap((set) => Object.entries(set)))
    .flatMap(([name, { requiresArg, alias = [] }]) => (requiresArg ? [name, alias].flat().map(asFlag) : []));
  const at = args.findIndex(
    (arg, index) => arg === "--" || !(arg.startsWith("-") || valueFlags.includes(args[index - 1] ?? "")),
  );
  const word = args[at];
  return word !== undefined && Object.hasOwn(COMMANDS, word) ? [word, ...args.toSpliced(at, 1)] : args;
}

function newParser(args: readonly string[]): Argv {
  return yargs()
    .scriptName("mixlint")
    .locale("en")
    .parserConfiguration({
      "boolean-negation": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "populate--": true,
    })
    .strict()
    .version(tool().version)
    .alias("help", "h")
    .wrap(Math.min(HELP_WIDTH, process.stdout.columns || HELP_WIDTH))
    .epilogue("Exit codes: 0 nothing at or above the fail level, 1 findings, 2 it could not do all that was asked.")
    .fail((message) => {
      throw new UserError(reword(message, args));
    });
}

function declare(builder: Argv, { operand, takesPaths, flags: groups }: Command): Argv {
  if (operand) builder.positional(operand.slice(1, -1), { type: "string" });
  if (takesPaths) {
    const describe = "Files and folders to report on. The whole project is read either way";
    builder.positional("paths", { type: "string", describe, defaultDescription: "." });
  }
  for (const [heading, set] of Object.entries(groups)) builder.options(set).group(Object.keys(set), heading);
  return builder;
}

function rejectMisspeltCommand(word: string | undefined): void {
  if (word === undefined || !/^[a-z]+$/.test(word) || existsSync(word)) return;
  const hint = didYouMean(word, Object.keys(COMMANDS));
  if (hint) throw new UserError(`"${word}" is neither a command nor a path.${hint}`);
}

/** yargs says "Unknown argument: fromat", which hides that a flag is meant and offers no way on. */
function reword(message: string, args: readonly string[]): string {
  const seeHelp = ' See "mixlint --help".';
  const [, lacking] = /^Not enough arguments following: (.+)/.exec(message) ?? [];
  if (lacking) return `${asFlag(lacking)} needs a value.`;
  const name = args.find((arg) => Object.hasOwn(COMMANDS, arg)) ?? "check";
  if (message.startsWith("Not enough non-option"))
    return `"mixlint ${name}" needs ${COMMANDS[name]?.operand}.${seeHelp}`;

  const [, unknown] = /^Unknown arguments?: ([^,]+)/.exec(message) ?? [];
  if (unknown === undefined) return message;
  if (args.includes(unknown)) return `unexpected argument "${unknown}".${seeHelp}`;
  const known = Object.values(COMMANDS[name]?.flags ?? {}).flatMap((set) => Object.keys(set).map(asFlag));
  return `unknown flag ${asFlag(unknown)}.${didYouMean(asFlag(unknown), known) || seeHelp}`;
}

function asFlag(name: string): string {
  return name.length === 1 ? `-${name}` : `--${name}`;
}
