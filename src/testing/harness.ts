/** Tests a rule against Ruby with caret comments. A mismatch throws, so it works under any test framework. */
import { AssertionError } from "node:assert";
import type { Finding, LintResult } from "../lint/result.js";
import type { Rule } from "../lint/rule-api.js";
import { CONFIG_FILE } from "../project/config/config.js";
import type { Options, Preset } from "../project/config/options.js";
import { decode, encode } from "../project/files/decode.js";
import { kindByName } from "../project/files/file-kinds.js";
import { problemSeverity } from "../report/problems.js";
import { runFixes } from "../session/fix-run.js";
import { lint } from "../session/lint.js";
import type { LintOptions } from "../session/options.js";
import { withSession } from "../session/session.js";
import { compareWithCarets, type MarkedText, readCarets } from "./carets.js";
import { type Files, readFolder, withScratchProject } from "./scratch-project.js";

const EXPECTED_FOLDER = "expected/";

/** `code`, `files` and `folder` add up to one project. */
export interface RuleTest {
  /** The text of `main.rb`. */
  readonly code?: string;
  readonly files?: Files;
  /** It is copied, never changed. What its `expected/` folder holds counts as `fixed`. */
  readonly folder?: string;
  readonly preset?: Preset;
  /** The rule's options. They take the place of any `.mixlint.yml` among the files. */
  readonly options?: Options;
  /** Files as they must read once every fix, safe or not, is applied. A string is `main.rb`. */
  readonly fixed?: string | Files;
}

export interface FixedProject {
  /** All of them, changed or not. */
  readonly files: Readonly<Record<string, Uint8Array>>;
  /** Those that are left. */
  readonly findings: readonly Finding[];
}

export interface TestRun extends LintResult {
  /** The project as it was linted: without caret comments. */
  readonly files: Readonly<Record<string, Uint8Array>>;
  /** Fixes a copy until the fixes settle. */
  fix(options?: { unsafe?: boolean }): Promise<FixedProject>;
}

/** Runs this one rule. Its findings must be exactly those that the caret comments mark. */
export function testRule(rule: Rule, test: RuleTest): Promise<TestRun> {
  const config: Files = test.options ? { [CONFIG_FILE]: JSON.stringify({ rules: { [rule.id]: test.options } }) } : {};
  return testProject({ ...test, files: { ...test.files, ...config } }, { rules: [rule], only: [rule.id] });
}

/** The rule's `docs.flagged` must give a finding, and its `docs.preferred` none. */
export async function testExamples(rule: Rule): Promise<void> {
  const options = { rules: [rule], only: [rule.id] };
  for (const name of ["flagged", "preferred"] as const) {
    const { findings, problems } = await lintFiles({ ...rule.docs.files, "main.rb": rule.docs[name] }, options);
    const [problem] = problems;
    if (problem) fail(`${rule.id}: docs.${name}, line ${problem.line}: ${problem.message}`);
    if (name === "flagged" && findings.length === 0) fail(`${rule.id}: docs.flagged gives no finding`);
    if (name === "preferred" && findings[0]) fail(`${rule.id}: docs.preferred is flagged: ${findings[0].message}`);
  }
}

/** As `testRule`, with whichever rules the project's config and `options` turn on. */
export async function testProject(test: RuleTest, options: LintOptions = {}): Promise<TestRun> {
  const inFolder = Object.entries(test.folder === undefined ? {} : readFolder(test.folder));
  const isExpected = ([path]: [string, unknown]): boolean => path.startsWith(EXPECTED_FOLDER);
  const { files, marked } = withoutCarets({
    ...Object.fromEntries(inFolder.filter((entry) => !isExpected(entry))),
    ...asFiles(test.code),
    ...test.files,
  });
  if (marked.size === 0) fail("the test has no Ruby: give it code, files or a folder");

  const lintOptions = { preset: test.preset, ...options };
  const result = await lintFiles(files, lintOptions);
  const mismatches = [...marked].flatMap(([path, text]) =>
    compareWithCarets(
      path,
      text,
      result.findings.filter((finding) => finding.path === path),
    ),
  );
  if (mismatches.length > 0) fail(mismatches.join("\n\n"));

  const run: TestRun = { ...result, files, fix: ({ unsafe = false } = {}) => fixFiles(files, lintOptions, unsafe) };
  const expected = inFolder.filter(isExpected).map(([path, bytes]) => [path.slice(EXPECTED_FOLDER.length), bytes]);
  await assertFixed(run, withoutCarets({ ...Object.fromEntries(expected), ...asFiles(test.fixed) }).files);
  return run;
}

function lintFiles(files: Files, options: LintOptions): Promise<LintResult> {
  return withScratchProject(files, async (root) => withoutFailures(await lint(inScratch(root, options))));
}

function fixFiles(files: Files, options: LintOptions, includesUnsafe: boolean): Promise<FixedProject> {
  return withScratchProject(files, async (root) => {
    const { result, skipped } = await withSession(inScratch(root, options), (session) =>
      runFixes(session, { includesUnsafe, isDryRun: false }),
    );
    const broken = skipped.find(({ finding }) => finding.fix !== null);
    if (broken) fail(`${broken.path}: the fix for ${broken.finding.symbol} cannot be applied: ${broken.reason}`);
    return { files: readFolder(root), findings: withoutFailures(result).findings };
  });
}

async function assertFixed(run: TestRun, expected: Readonly<Record<string, Uint8Array>>): Promise<void> {
  if (Object.keys(expected).length === 0) return;
  const { files } = await run.fix({ unsafe: true });
  for (const [path, bytes] of Object.entries(expected)) {
    const actual = Buffer.from(files[path] ?? fail(`${path} is expected after the fix, but is not in the project`));
    if (actual.equals(bytes)) continue;
    const texts = { actual: decode(actual).text, expected: decode(Buffer.from(bytes)).text };
    const message = `${path} is not as expected after the fix. It reads:\n${texts.actual}`;
    throw new AssertionError({ message, ...texts, operator: "strictEqual" });
  }
}

function withoutCarets(written: Files): { files: Record<string, Buffer>; marked: Map<string, MarkedText> } {
  const files: Record<string, Buffer> = {};
  const marked = new Map<string, MarkedText>();
  for (const [path, content] of Object.entries(written)) {
    const bytes = Buffer.from(content);
    const kind = kindByName(path);
    files[path] = bytes;
    if (kind !== "ruby" && (kind !== "script" || !bytes.includes("#!"))) continue;
    const decoded = decode(bytes);
    const text = readCarets(decoded.text);
    marked.set(path, text);
    if (text.marks.length > 0) files[path] = encode(text.text, decoded);
  }
  return { files, marked };
}

function inScratch(root: string, options: LintOptions): LintOptions {
  return { ...options, cwd: root, root, cache: false, jobs: 1 };
}

function withoutFailures(result: LintResult): LintResult {
  const failure = result.problems.find((problem) => problemSeverity(problem) === "error");
  return failure ? fail([failure.path, failure.message].filter(Boolean).join(": ")) : result;
}

function asFiles(given: string | Files = {}): Files {
  return typeof given === "string" ? { "main.rb": given } : given;
}

function fail(message: string): never {
  throw new AssertionError({ message });
}
