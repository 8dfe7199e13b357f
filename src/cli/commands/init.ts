import { existsSync } from "node:fs";
import { join } from "node:path";
import type { LintResult } from "../../lint/result.js";
import { workTreeOf } from "../../project/config/markers.js";
import { inlineText } from "../../report/escape.js";
import { countOf } from "../../report/wording.js";
import { writeStartingConfig } from "../../session/init.js";
import { lint } from "../../session/lint.js";
import { defineCommand } from "../command.js";
import { ExitCode } from "../exit-code.js";
import { PROJECT_FLAGS, toLintOptions } from "../flags.js";
import { withProgress } from "../progress.js";
import { print } from "../terminal.js";

/** By the file or folder that shows a tool to be in use. */
type Advice = readonly (readonly [sign: string, step: string])[];

const HOOKS: Advice = [
  [".pre-commit-config.yaml", 'Check each commit: add the hook "id: mixlint" to .pre-commit-config.yaml.'],
  ["lefthook.yml", 'Check each commit: add "run: mixlint check -- {staged_files}" to lefthook.yml.'],
  [".overcommit.yml", 'Check each commit: add a hook that runs "mixlint --changed-since HEAD" to .overcommit.yml.'],
];
const ANY_HOOK = 'Check each commit: run "mixlint --changed-since HEAD" from a pre-commit hook.';
const CI: Advice = [
  [".github/workflows", 'In CI, install the gems and run "mixlint --format github --fail-on-stale".'],
  [
    ".gitlab-ci.yml",
    'In CI, install the gems and run "mixlint -f gitlab -o gl-code-quality-report.json --fail-on-stale".',
  ],
];
const ANY_CI = 'In CI, install the gems and run "mixlint --fail-on-stale".';

const { config: _, ...FLAGS } = PROJECT_FLAGS;

export default defineCommand({
  describe: "Write a starting config, and say what to do next",
  takesPaths: false,
  flags: FLAGS,
  async run(flags): Promise<number> {
    const options = toLintOptions(flags);
    const { path, root } = await writeStartingConfig(options);
    await print(`Wrote ${inlineText(path)}.\n`);
    const result = await withProgress((onProgress) => lint({ ...options, root, paths: [root], onProgress }));
    const steps = nextSteps(result, root).map((step, index) => `  ${index + 1}. ${step}\n`);
    const { files, findings } = result.summary;
    await print(
      `There ${findings === 1 ? "is" : "are"} ${countOf(findings, "finding")} in ${countOf(files, "file")}. Next:\n\n`,
    );
    await print(`${steps.join("")}\nmixlint's docs/integrations.md has a recipe for each tool.\n`);
    return ExitCode.Clean;
  },
});

function nextSteps({ summary, problems }: LintResult, root: string): string[] {
  const top = workTreeOf(root) ?? root;
  const pick = (advice: Advice): string | undefined => advice.find(([sign]) => existsSync(join(top, sign)))?.[1];
  const steps = [
    problems.some(({ kind }) => kind === "gems-not-found") &&
      'Run "bundle install", so that patches on gems are checked.',
    summary.findings > 0 && 'Read them with "mixlint", or count them by rule with "mixlint --statistics".',
    summary.fixable > 0 && `Mend ${summary.fixable} safely with "mixlint --fix".`,
    'Run "mixlint baseline" and commit its file, so that only new findings fail a run.',
    pick(HOOKS) ?? ANY_HOOK,
    pick(CI) ?? ANY_CI,
  ];
  return steps.filter((step) => step !== false);
}
