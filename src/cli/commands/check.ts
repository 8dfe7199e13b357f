import { buffer } from "node:stream/consumers";
import { UserError } from "../../base/user-error.js";
import type { LintResult, Problem } from "../../lint/result.js";
import { SEVERITIES } from "../../project/config/config.js";
import { FORMATS, type Format, formatReport } from "../../report/index.js";
import type { FixOutcome } from "../../session/fix-run.js";
import type { LintOptions } from "../../session/options.js";
import { present } from "../../session/present.js";
import { inEachProject, mergeResults, type ProjectResult } from "../../session/projects.js";
import type { Session } from "../../session/session.js";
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
import { tuneForProgress, tuneForShortRun, tuneForSize } from "../tuning.js";

const REPORT_FLAGS = under("Report", {
  format: { ...choice("format", FORMATS, "The report's format"), alias: "f" },
  output: outputFile("Write the report to this file, and print text as well"),
  "fail-level": choice("fail-level", SEVERITIES, "The lowest severity that gives exit code 1 (warning by default)"),
  "fail-on-stale": toggle("Give exit code 1 where the baseline lists a finding that is gone"),
  statistics: toggle("Print counts by rule in place of the findings"),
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

interface Outcome extends ProjectResult {
  /** Why there was nothing to lint, where that is so. */
  readonly nothingBecause?: string;
  readonly fixes?: FixOutcome;
}

export default defineCommand({ describe: "Report findings (the default)", takesPaths: true, flags: FLAGS, run });

async function run(flags: CheckFlags): Promise<number> {
  rejectConflicts(flags);
  tuneForShortRun();
  const options = { ...toLintOptions(flags), changedSince: flags["changed-since"], stdin: await readStdin(flags) };
  const outcomes = await withProgress((showProgress) => {
    const onProgress = (done: number, total: number): void => {
      tuneForProgress(done, total);
      showProgress?.(done, total);
    };
    return inEachProject({ ...options, onProgress }, (session) => check(session, flags));
  });
  const result = withStaleFailing(mergeResults(outcomes), flags);
  const fixes = outcomes.flatMap((outcome) => outcome.fixes ?? []);

  const nothingBecause = outcomes[0]?.nothingBecause;
  if (nothingBecause && result.summary.files === 0) note(`nothing to lint: ${nothingBecause}.`);
  if (flags.diff) await printPatch(fixes);
  else await print(await shownReport(result, flags));
  noteFixes(fixes, result, flags);
  noteProblems(result.problems);
  notePending(result);
  if (flags.output) writeOutputFile(flags.output, await formatReport(formatOf(flags), result));

  const failing = [
    ...result.findings.filter(reaches(flags["fail-level"] ?? "warning")),
    ...result.problems.filter((problem) => problem.failing),
  ];
  return exitCodeOf(result.problems, flags["exit-zero"] ? [] : failing);
}

async function check(session: Session, flags: CheckFlags): Promise<Outcome> {
  const { discovery } = session.loader;
  tuneForSize(discovery.files.length);
  const project = {
    root: session.workspace.layout.root,
    nothingBecause: session.scope.isEmpty ? discovery.nothingBecause : undefined,
  };
  if (!flags.fix && !flags.diff) return { ...project, result: present(await session.analyze()).result };
  const { runFixes } = await import("../../session/fix-run.js");
  const fixes = await runFixes(session, { includesUnsafe: !!flags["unsafe-fixes"], isDryRun: !!flags.diff });
  return { ...project, result: fixes.result, fixes };
}

function withStaleFailing(result: LintResult, flags: CheckFlags): LintResult {
  if (!flags["fail-on-stale"]) return result;
  const problems = result.problems.map(
    (problem): Problem => (problem.kind === "stale-baseline" ? { ...problem, failing: true } : problem),
  );
  return { ...result, problems };
}

/** With `--output`, the format is the file's. */
async function shownReport(result: LintResult, flags: CheckFlags): Promise<string> {
  const format = flags.output ? "text" : formatOf(flags);
  const options = { color: wantsColor(process.stdout) };
  if (!flags.statistics) return formatReport(format, result, options);
  const { statisticsJson, statisticsText } = await import("../../report/statistics.js");
  return format === "json" ? statisticsJson(result) : statisticsText(result, options);
}

function notePending({ findings }: LintResult): void {
  const rules = [...new Set(findings.filter(({ pending }) => pending).map(({ rule }) => rule))].sort();
  if (rules.length === 0) return;
  note(
    `the baseline predates ${rules.join(", ")}, so those findings are pending and do not fail the run. ` +
      'Run "mixlint baseline", or name the rule in the config.',
  );
}

function rejectConflicts(flags: CheckFlags): void {
  if (flags["unsafe-fixes"] && !flags.fix && !flags.diff) throw new UserError("--unsafe-fixes needs --fix or --diff.");
  if (flags["fail-on-stale"] && flags["no-baseline"])
    throw new UserError("--fail-on-stale needs the baseline: drop --no-baseline.");
  if (flags.statistics && flags.diff) throw new UserError("--statistics and --diff both take the report's place.");
  if (flags.statistics && !flags.output && !["text", "concise", "json"].includes(formatOf(flags))) {
    throw new UserError(
      `--statistics prints text or json. Add --output to write ${formatOf(flags)} to a file as well.`,
    );
  }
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

async function printPatch(fixes: readonly FixOutcome[]): Promise<void> {
  const { formatPatch } = await import("../../fix/index.js");
  const { bytes, applyIn } = formatPatch(
    fixes.flatMap(({ changes }) => changes),
    process.cwd(),
  );
  await print(bytes);
  if (applyIn !== undefined) note(`the patch reaches outside this folder: apply it in ${applyIn}`);
}

function noteFixes(fixes: readonly FixOutcome[], result: LintResult, flags: CheckFlags): void {
  for (const { finding, path, reason } of fixes.flatMap(({ skipped }) => skipped)) {
    note(`${finding.symbol} [${finding.rule}] is not fixed, since ${path} must be left alone: ${reason}.`);
  }
  for (const path of fixes.flatMap(({ editedBeyondScope }) => editedBeyondScope)) {
    note(`${flags.diff ? "the patch also edits" : "also edited"} ${path}, which lies beyond the linted paths.`);
  }
  const isEmpty = fixes.every(({ changes }) => changes.length === 0);
  if (flags.diff && isEmpty && result.summary.unsafeFixable > 0 && !flags["unsafe-fixes"]) {
    note("there is no safe fix. Add --unsafe-fixes to see the others.");
  }
}
