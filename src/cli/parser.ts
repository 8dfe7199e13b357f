/** The command line's grammar. */
import { existsSync, lstatSync } from "node:fs";
import yargs, { type Argv } from "yargs";
import { didYouMean } from "../base/spelling.js";
import { UserError } from "../base/user-error.js";
import { tool } from "../report/tool.js";
import type { Command } from "./command.js";
import { COMMANDS } from "./commands/index.js";
import { ExitCode } from "./exit-code.js";
import { print } from "./terminal.js";

type Run = () => Promise<number>;
type Commands = ReadonlyMap<string, Command>;

const HELP_WIDTH = 110;
const HELP_FLAGS = ["--help", "-h"];

/** Throws a `UserError` for a command line that makes no sense. */
export async function parseCommand(written: readonly string[]): Promise<Run> {
  const commands = await commandsFor(written);
  const args = withCommandFirst(withFilesAsPaths(written, commands), commands);
  let run: Run | undefined;
  const parser = newParser(args, commands);
  for (const [name, command] of commands) {
    const usage = [name, command.operand, command.takesPaths && "[paths..]"].filter(Boolean).join(" ");
    const build = (builder: Argv): Argv => declare(builder, command);
    parser.command(name === "check" ? [usage, "$0"] : usage, command.describe, build, (given) => {
      const paths = [given.paths ?? [], given["--"] ?? []].flat().map(String);
      const operand = command.operand && given[command.operand.slice(1, -1)];
      if (given._.length === 0) rejectMisspeltCommand(paths[0]);
      run = () => command.run({ ...given, paths }, String(operand ?? ""));
    });
  }

  let helpOrVersion = "";
  await parser.parseAsync(args, {}, (_error, _given, output) => {
    helpOrVersion = output;
  });
  return run ?? (() => print(`${helpOrVersion}\n`).then(() => ExitCode.Clean));
}

async function commandsFor(args: readonly string[]): Promise<Commands> {
  const wantsAll = args.some((arg) => arg === "help" || HELP_FLAGS.includes(arg));
  const commands = new Map<string, Command>();
  for (const [name, load] of Object.entries(COMMANDS)) {
    if (wantsAll || name === "check" || args.includes(name)) commands.set(name, (await load()).default);
  }
  return commands;
}

/** A hook appends the staged files, whatever their names. A real flag still wins, so that no file can turn one off. */
function withFilesAsPaths(args: readonly string[], commands: Commands): string[] {
  const known = ["-", "--", "--version", ...HELP_FLAGS, ...flagsOf(commands).map(({ spelling }) => spelling)];
  return args.map((arg, index) => {
    const isAmbiguous = arg === "help" || (arg.startsWith("-") && !known.includes(arg.replace(/=.*/s, "")));
    const stats = isAmbiguous ? lstatSync(arg, { throwIfNoEntry: false }) : undefined;
    const asksForHelp = arg === "help" && index === 0 && stats?.isDirectory();
    return stats && !asksForHelp ? `./${arg}` : arg;
  });
}

/** Until it has met the command, yargs cannot tell a switch from a flag that takes the next word as its value. */
function withCommandFirst(args: readonly string[], commands: Commands): readonly string[] {
  const valueFlags = flagsOf(commands).flatMap(({ spelling, takesValue }) => (takesValue ? spelling : []));
  const at = args.findIndex(
    (arg, index) => arg === "--" || !(arg.startsWith("-") || valueFlags.includes(args[index - 1] ?? "")),
  );
  const word = args[at];
  return word !== undefined && commands.has(word) ? [word, ...args.toSpliced(at, 1)] : args;
}

function flagsOf(commands: Commands): { spelling: string; takesValue: boolean }[] {
  return [...commands.values()]
    .flatMap(({ flags }) => Object.entries(flags))
    .flatMap(([name, { requiresArg = false, alias = [] }]) =>
      [name, alias].flat().map((each) => ({ spelling: asFlag(each), takesValue: requiresArg })),
    );
}

function newParser(args: readonly string[], commands: Commands): Argv {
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
      throw new UserError(reword(message, args, commands));
    });
}

function declare(builder: Argv, { operand, takesPaths, flags }: Command): Argv {
  if (operand) builder.positional(operand.slice(1, -1), { type: "string" });
  if (takesPaths) {
    const describe = "Files and folders to report on. The whole project is read either way";
    builder.positional("paths", { type: "string", describe, defaultDescription: "." });
  }
  return builder.options(flags);
}

function rejectMisspeltCommand(word: string | undefined): void {
  if (word === undefined || !/^[a-z]+$/.test(word) || existsSync(word)) return;
  const hint = didYouMean(word, Object.keys(COMMANDS));
  if (hint) throw new UserError(`"${word}" is neither a command nor a path.${hint}`);
}

/** yargs says "Unknown argument: fromat", which hides that a flag is meant and offers no way on. */
function reword(message: string, args: readonly string[], commands: Commands): string {
  const seeHelp = ' See "mixlint --help".';
  const [, lacking] = /^Not enough arguments following: (.+)/.exec(message) ?? [];
  if (lacking) return `${asFlag(lacking)} needs a value.`;
  const name = args.find((arg) => commands.has(arg)) ?? "check";
  if (message.startsWith("Not enough non-option"))
    return `"mixlint ${name}" needs ${commands.get(name)?.operand}.${seeHelp}`;

  const [, unknown] = /^Unknown arguments?: ([^,]+)/.exec(message) ?? [];
  if (unknown === undefined) return message;
  if (args.includes(unknown)) return `unexpected argument "${unknown}".${seeHelp}`;
  const known = Object.keys(commands.get(name)?.flags ?? {}).map(asFlag);
  return `unknown flag ${asFlag(unknown)}.${didYouMean(asFlag(unknown), known) || seeHelp}`;
}

function asFlag(name: string): string {
  return name.length === 1 ? `-${name}` : `--${name}`;
}
