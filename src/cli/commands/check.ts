import { buffer } from "node:stream/consumers";
import { UserError } from "../../base/user-error.js";
import type { LintResult } from "../../lint/result.js";
import { SEVERITIES } from "../../project/config/config.js";
import { FORMATS, type Format, formatReport } from "../../report/index.js";
import type { FixOutcome } from "../../session/fix-run.js";
import type { LintOptions } from "../../session/options.js";
import { present } from "../../session/present.js";
import { type Session, withSession } from "../../session/session.js";
import { defineCommand } from "../command.js";
import { exitCodeOf, reaches } from "../exit-code.js";
import {
  BASELINE_FLAG,
  choice,
  type Flags,
  outputFile,
  PROJECT_FLAGS,
  RULE_FLAGS,
  text,
  toggle,
  toLintOptions,
  under,
} from "../flags.js";
import { withProgress } from "../progress.js";
import { note, noteProblems, print, wantsColor, writeOutputFile } from "../terminal.js";
import { tuneForHook, tuneForShortRun, tuneForSize } from "../tuning.js";

const REPORT_FLAGS = under("Report", {
  format: { ...choice("format", FORMATS, "The report's format"), alias: "f" },
  output: outputFile("Write the report to this file, and print text as well"),
  "fail-level": choice("fail-level", SEVERITIES, "The lowest severity that gives exit code 1 (warning by default)"),
  "exit-zero": toggle("Give exit code 0 whatever is found"),
  "changed-since": text("Report only on files changed since HEAD left this branch, tag or commit"),
  "stdin-filename": text("Lint standard input as this file"),
});

const FIX_FLAGS = under("Fixes", {
  fix: toggle("Apply the safe fixes"),
  diff: toggle("Print the fixes as a patch, and write nothing"),
  "unsafe-fixes": toggle("With --fix or --diff, take the unsafe fixes too"),
});

/** Tools that drive RuboCop pass these. Both describe what mixlint does anyway. */
const RUBOCOP_FLAGS = {
  "only-recognized-file-types": { type: "boolean", hidden: true },
  "force-exclusion": { type: "boolean", hidden: true },
} as const;

const FLAGS = { ...REPORT_FLAGS, ...RUBOCOP_FLAGS, ...BASELINE_FLAG, ...RULE_FLAGS, ...FIX_FLAGS, ...PROJECT_FLAGS };
type CheckFlags = Flags<typeof FLAGS>;

interface Outcome {
  readonly session: Session;
  readonly result: LintResult;
  readonly fixes?: FixOutcome;
}

export default defineCommand({ describe: "Report findings (the default)", takesPaths: true, flags: FLAGS, run });

async function run(flags: CheckFlags): Promise<number> {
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
