import { setFlagsFromString } from "node:v8";

const MANY_FILES = 10_000;

/**
 * A run lasts seconds, so V8's optimiser has little time to repay its work, which it does on the cores that the
 * parsers need. Without inlining, a run on Rails takes a quarter less CPU time. Only the command does this: a
 * program that imports mixlint keeps its own flags.
 */
export function tuneForShortRun(): void {
  setFlagsFromString("--no-turbo-inlining");
}

/** V8 lets its heap grow to several times what is in use before it collects. With this many files that is gigabytes. */
export function tuneForSize(fileCount: number): void {
  if (fileCount > MANY_FILES) setFlagsFromString("--heap-growing-percent=15");
}
