/** V8's defaults suit a long life. Only the command changes them: a program that imports mixlint keeps its own. */
import { setFlagsFromString } from "node:v8";

const MANY_FILES = 10_000;

/**
 * A run lasts seconds, so the optimiser has little time to repay its work, which it does on the cores that the
 * parsers need. Without inlining, a run on Rails takes a quarter less CPU time.
 */
export function tuneForShortRun(): void {
  setFlagsFromString("--no-turbo-inlining");
  // Later versions lack this flag, and would say so.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=500000");
}

/** Nearly all that a run on a few files allocates stays in use, so a larger young generation is only more to fault in. */
export function tuneForHook(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
}

/** V8 lets its heap grow to several times what is in use before it collects. With this many files that is gigabytes. */
export function tuneForSize(fileCount: number): void {
  if (fileCount > MANY_FILES) setFlagsFromString("--heap-growing-percent=15");
}
