/** V8's defaults suit a long life. Only the command changes them: a program that imports mixlint keeps its own. */
import { setFlagsFromString } from "node:v8";

const MANY_FILES = 10_000;
const BUDGET_WHILE_PARSING = 500_000;
const BUDGET_AFTERWARDS = 100_000;

let presentBudget: number | undefined;

/**
 * A run lasts seconds, so the optimiser has little time to repay its work, which it does on the cores that the
 * parsers need. Without inlining, a run on Rails takes a quarter less CPU time. A young generation that
 * starts small would only copy the graph more often.
 */
export function tuneForShortRun(): void {
  setFlagsFromString("--no-turbo-inlining --sparkplug --semi-space-growth-factor=16");
}

/** While every core is parsing, the optimiser had best wait longer still. Afterwards it has a core of its own. */
export function tuneForProgress(done: number, total: number): void {
  const budget = done < total ? BUDGET_WHILE_PARSING : BUDGET_AFTERWARDS;
  // Later versions lack this flag, and would say so.
  if (budget === presentBudget || !process.versions.node.startsWith("20.")) return;
  presentBudget = budget;
  setFlagsFromString(`--interrupt-budget=${budget}`);
}

/** V8 lets its heap grow to several times what is in use before it collects. With this many files that is gigabytes. */
export function tuneForSize(fileCount: number): void {
  if (fileCount > MANY_FILES) setFlagsFromString("--heap-growing-percent=25");
}
