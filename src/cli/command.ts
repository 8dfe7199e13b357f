import type { FlagSet, Flags } from "./flags.js";

/** A file in commands/ exports one as its default, and has a line in commands/index.ts. */
export interface Command<Set extends FlagSet = FlagSet> {
  readonly describe: string;
  /** The one positional argument that comes before any paths: `<required>` or `[optional]`. */
  readonly operand?: string;
  readonly takesPaths: boolean;
  readonly flags: Set;
  /** Gives the exit code. `operand` is empty where none was given. */
  run(flags: Flags<Set>, operand: string): Promise<number>;
}

export function defineCommand<Set extends FlagSet>(command: Command<Set>): Command<Set> {
  return command;
}
