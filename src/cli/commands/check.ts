import { buffer } from "node:stream/consumers";
import { UserError } from "../../base/user-error.js";
import type { LintResult } from "../../lint/result.js";
import { type Format, formatReport } from "../../report/index.js";
import type { FixOutcome } from "../../session/fix-run.js";
import type { LintOptions } from "../../session/options.js";
import { present } from "../../session/present.js";
import { type Session, withSession } from "../../session/session.js";
import { exitCodeOf, reaches } from "../exit-code.js";
import type * as sets from "../flags.js";
import { type Flags, toLintOptions } from "../flags.js";
import { withProgress } from "../progress.js";
import { note, noteProblems, print, wantsColor, writeOutputFile } from "../terminal.js";
import { tuneForHook, tuneForShortRun, tuneForSize } from "../tuning.js";

type CheckFlags = Flags<
  typeof sets.REPORT_FLAGS &
    typeof sets.RULE_FLAGS &
    typeof sets.FIX_FLAGS &
    typeof sets.PROJECT_FLAGS &
    typeof sets.RUBOCOP_FLAGS
>;

interface Outcome {
  readonly session: Session;
  readonly result: LintResult;
  readonly fixes?: FixOutcome;
}

export async function run(flags: CheckFlags): Promise<number> {
  rejectConflicts(flags);
  tuneForShortRun();
  if (flags.paths.some((path) => path.endsWith(".rb")) || flags["stdin-filename"]) tuneForHook();
  const options = { ...toLintOptions(flags), changedSince: flags["changed-since"], stdin: await readStdin(flags) };
  const { session, result, fixes } = await withProgress((onProgress) =>
    withSession({ ...options, onProgress }, (opened) => check(opened, flags)),
  );

  const { nothingBecause } = session.loader.discovery;
  if (nothingBecause && session.scope.isEmpty) note(`nothing to lint: ${nothingBecause}.`);
  if (fixes && flags.diff) await printPatch(fixes, session.workspace.cwd);
  else
    await print(
      await formatReport(flags.output ? "text" : formatOf(flags), result, { color: wantsColor(process.stdout) }),
    );
  if (fixes) noteFixes(fixes, flags);
  noteProblems(result.problems);
  if (flags.output) writeOutputFile(flags.output, await formatReport(formatOf(flags), result));

  const failing = flags["exit-zero"] ? [] : result.findings.filter(reaches(flags["fail-level"] ?? "warning"));
  return exitCodeOf(result.problems, failing);
}

async function check(session: Session, flags: CheckFlags): Promise<Outcome> {
  tuneForSize(session.loader.discovery.files.length);
  if (!flags.fix && !flags.diff) return { session, result: present(await session.analyze()).result };
  const { runFixes } = await import("../../session/fix-run.js");
  const fixes = await runFixes(session, { includesUnsafe: !!flags["unsafe-fixes"], isDryRun: !!flags.diff });
  return { session, result: fixes.result, fixes };
}

function rejectConflicts(flags: CheckFlags): void {
  if (flags["unsafe-fixes"] && !flags.fix && !flags.diff) throw new UserError("--unsafe-fixes needs --fix or --diff.");
  if (flags["stdin-filename"] === undefined) return;
  if (flags.paths.length > 0) throw new UserError("--stdin-filename names the one file to lint, so it takes no paths.");
  if (flags.fix || flags.diff) {
    throw new UserError("--fix and --diff work on saved files, not standard input. --format json carries the edits.");
  }
}

async function readStdin({ "stdin-filename": filename }: CheckFlags): Promise<LintOptions["stdin"]> {
  return filename === undefined ? undefined : { filename, content: await buffer(process.stdin) };
}

/** danger-rubocop always asks for `json`, and means RuboCop's. The flag that it passes along gives it away. */
function formatOf({ format = "text", ...flags }: CheckFlags): Format {
  return format === "json" && flags["only-recognized-file-types"] ? "rubocop" : format;
}

async function printPatch({ changes }: FixOutcome, cwd: string): Promise<void> {
  const { formatPatch } = await import("../../fix/index.js");
  const { bytes, applyIn } = formatPatch(changes, cwd);
  await print(bytes);
  if (applyIn !== undefined) note(`the patch reaches outside this folder: apply it in ${applyIn}`);
}

function noteFixes({ skipped, editedBeyondScope, changes, result }: FixOutcome, flags: CheckFlags): void {
  for (const { finding, path, reason } of skipped) {
    note(`${finding.symbol} [${finding.rule}] is not fixed, since ${path} must be left alone: ${reason}.`);
  }
  for (const path of editedBeyondScope) {
    note(`${flags.diff ? "the patch also edits" : "also edited"} ${path}, which lies beyond the linted paths.`);
  }
  if (flags.diff && changes.length === 0 && result.summary.unsafeFixable > 0 && !flags["unsafe-fixes"]) {
    note("there is no safe fix. Add --unsafe-fixes to see the others.");
  }
}
