/** V8's defaults suit a long life. Only the command changes them: a program that imports mixlint keeps its own. */
import { setFlagsFromString } from "node:v8";

const MANY_FILES = 10_000;

/**
 * A run lasts seconds, so the optimiser has little time to repay its work, which it does on the cores that the
 * parsers need. Without inlining, a run on Rails takes a quarter less CPU time. A young generation that
 * starts small would only copy the graph more often.
 */
export function tuneForShortRun(): void {
  setFlagsFromString("--no-turbo-inlining --semi-space-growth-factor=16");
}

/** Where every core is parsing, the optimiser had best wait longer still. A hook leaves it a core of its own. */
export function tuneForParsing(): void {
  // Later versions lack this flag, and would say so.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=500000");
}

/** V8 lets its heap grow to several times what is in use before it collects. With this many files that is gigabytes. */
export function tuneForSize(fileCount: number): void {
  if (fileCount > MANY_FILES) setFlagsFromString("--heap-growing-percent=15");
}
