import { setFlagsFromString } from "node:v8";

/**
 * A run lasts seconds, so V8's optimiser has little time to repay its work, which it does on the cores that the
 * parsers need. Without inlining, a run on Rails takes a quarter less CPU time. Only the command does this: a
 * program that imports mixlint keeps its own flags.
 */
export function tuneForShortRun(): void {
  setFlagsFromString("--no-turbo-inlining");
}
