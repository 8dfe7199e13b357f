// For a longer search: FUZZ_RUNS=5000 FUZZ_SEED=2 npx vitest run test/store/fuzz
import { dirname } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { scratch } from "../support/scratch.js";
import { FIXTURE_SOURCES } from "./corpus.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 300);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const TOKEN = /\r?\n|[ \t]+|[@$:]*\w+[?!]?|::|./gsu;
const SCRAPS = [
  ..."class module def end do self self. new super private module_function include prepend extend alias".split(" "),
  ..."Object String Class.new ::A A::B constructor __proto__ toString initialize method_missing send".split(" "),
  ..."( ) [ ] { } | , . &. :: ; = < << * ** & ... -> ? : ' \" ` #{ \\ %w[ / @a @@a :a é 😀 \0 \r".split(" "),
  ...["\n", "<<~X\n", "\nX\n", "\n=begin\n", "\n__END__\n", "class << self\n", "# mixlint:disable all\n", " if a"],
];

const position = fc.noBias(fc.nat(9999));
const mutation = fc.record({
  kind: fc.constantFrom("drop", "insert", "replace", "copy", "rename", "dropLine", "copyLine", "join", "truncate"),
  file: position,
  at: position,
  from: position,
  scrap: fc.noBias(fc.constantFrom(...SCRAPS)),
});

function mutate(text, { kind, at, from, scrap }) {
  const parts = (kind.endsWith("Line") ? text.split(/^/m) : text.match(TOKEN)) ?? [""];
  const pick = (pattern, number) => {
    const indexes = [...parts.keys()].filter((index) => pattern.test(parts[index]));
    return indexes[number % indexes.length] ?? 0;
  };
  const [index, other] = [at % parts.length, parts[from % parts.length]];
  if (kind === "drop" || kind === "dropLine") parts[index] = "";
  if (kind === "insert") parts[index] += scrap;
  if (kind === "replace") parts[pick(/\w/, at)] = scrap;
  if (kind === "copy" || kind === "copyLine") parts[index] += other;
  if (kind === "rename") parts[pick(/^[A-Z]/, at)] = parts[pick(/^[A-Z]/, from)];
  if (kind === "join") parts[pick(/\n/, at)] = "; ";
  if (kind === "truncate") parts.length = index;
  return parts.join("");
}

// Without their caret comments, where most mutations would be wasted.
const folders = new Map();
for (const [path, text] of FIXTURE_SOURCES) {
  folders.set(dirname(path), [...(folders.get(dirname(path)) ?? []), text.replace(/^\s*#.*\n/gm, "")]);
}

const mutatedProject = fc
  .tuple(fc.noBias(fc.constantFrom(...folders.values())), fc.array(mutation, { minLength: 1, maxLength: 5 }))
  .map(([originals, mutations]) => {
    const texts = [...originals];
    for (const next of mutations) texts[next.file % texts.length] = mutate(texts[next.file % texts.length], next);
    return Object.fromEntries(texts.map((text, index) => [`file${index}.rb`, text]));
  });

test("mutated fixtures go through the parser, the graph and every rule", { timeout: 0 }, async () => {
  let findings = 0;
  await fc.assert(
    fc.asyncProperty(mutatedProject, fc.constantFrom("strict", "recommended"), async (files, preset) => {
      const root = scratch(files);
      const result = await lint({ cwd: root, root, preset, cache: false });
      const isExpected = ({ kind, message }) => /parse$|suppression$/.test(kind) || message.includes("binary data");
      expect(result.problems.filter((problem) => !isExpected(problem))).toEqual([]);

      for (const { path, start, end } of result.findings.flatMap((f) => [f, ...f.related, ...(f.fix?.edits ?? [])])) {
        const lines = files[path].split("\n");
        for (const { line, column } of [start, end]) {
          expect(column).toBeGreaterThanOrEqual(1);
          expect(column).toBeLessThanOrEqual([...lines[line - 1]].length + 1);
        }
      }
      findings += result.findings.length;
    }),
    { seed: SEED, numRuns: RUNS },
  );
  expect(findings, "enough must survive to reach the rules").toBeGreaterThan(RUNS / 4);
});
