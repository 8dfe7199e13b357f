/** The report goes to standard output, and everything else to standard error. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf, UserError } from "../base/user-error.js";
import type { Problem } from "../lint/result.js";
import { inlineText } from "../report/escape.js";
import { formatProblems } from "../report/problems.js";

/** A failed write reaches `print` through its callback. Without a listener it would also crash the process. */
export function watchStreams(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
}

/** What a plugin logs would otherwise land in the middle of the report. */
export function keepConsoleOffReport(): void {
  for (const level of ["log", "info", "debug"] as const) console[level] = console.error;
}

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

export function wantsColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" && FORCE_COLOR !== "false" : isTerminal(stream);
}

/** A reader that has seen enough, such as `head`, is no error. */
export function print(output: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(output, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === "EPIPE" || error.code === "EOF") resolve();
      else reject(new UserError(`cannot write to standard output: ${causeOf(error)}.`));
    });
  });
}

export function note(message: string): void {
  process.stderr.write(`mixlint: ${inlineText(message)}\n`);
}

export function noteProblems(problems: readonly Problem[]): void {
  if (problems.length > 0) process.stderr.write(formatProblems(problems, { color: wantsColor(process.stderr) }));
}

export function writeOutputFile(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new UserError(`cannot write ${path}: ${causeOf(error)}.`);
  }
}
