/** Arguments in, exit code out. */
import { terminalLines } from "../report/escape.js";
import { causeOf, UserError } from "../user-error.js";
import { ExitCode } from "./exit-code.js";
import { parseCommand } from "./parser.js";
import { note, watchStreams } from "./terminal.js";

export async function main(args: readonly string[]): Promise<number> {
  watchStreams();
  try {
    const run = await parseCommand(args);
    return await run();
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
