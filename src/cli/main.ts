/** Arguments in, exit code out. */

import { causeOf, UserError } from "../base/user-error.js";
import { terminalLines } from "../report/escape.js";
import { ExitCode } from "./exit-code.js";
import { keepConsoleOffReport, note, watchStreams } from "./terminal.js";

export async function main(args: readonly string[]): Promise<number> {
  watchStreams();
  keepConsoleOffReport();
  try {
    const paths = barePaths(args);
    if (paths) return await (await import("./commands/check.js")).default.run({ paths }, "");
    const { parseCommand } = await import("./parser.js");
    return await (await parseCommand(args))();
  } catch (error) {
    if (error instanceof UserError) {
      for (const mistake of error.mistakes) note(`error: ${mistake}`);
    } else if (process.env.MIXLINT_DEBUG && error instanceof Error) {
      process.stderr.write(`${terminalLines(error.stack ?? error.message)}\n`);
    } else {
      note(`internal error: ${causeOf(error)}. Please report it, with the output under MIXLINT_DEBUG=1.`);
    }
    return ExitCode.Failure;
  }
}

/** A hook passes paths and nothing else. That needs no parser, and loading one is much of its start-up. */
function barePaths(args: readonly string[]): string[] | undefined {
  const paths = args[0] === "check" ? args.slice(1) : [...args];
  const mayBeCommand = args[0] !== undefined && args[0] !== "check" && !/[./]/.test(args[0]);
  return mayBeCommand || paths.some((path) => path.startsWith("-")) ? undefined : paths;
}
