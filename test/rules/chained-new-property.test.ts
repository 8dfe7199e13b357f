// The chained-new fix is unsafe for what it cannot see. Where all is in sight, it must still keep the output.
import fc from "fast-check";
import { expect, test } from "vitest";
import { runFixes } from "../../src/session/fix-run.js";
import { withSession } from "../../src/session/session.js";
import { readFolder, withScratchProject } from "../../src/testing/scratch-project.js";
import { runRubyBatch } from "../support/ruby.js";

const SEED = Number(process.env.SEED ?? 20);

/** Each leaves a number in `@size`. */
const CONSTRUCTORS = [
  { parameters: "(size)", body: "@size = size", values: ["(2)"] },
  { parameters: "(size = 3)", body: "@size = size", values: ["", "(2)"] },
  { parameters: "(size:)", body: "@size = size", values: ["(size: 2)"] },
  { parameters: "(count, size: 1)", body: "@size = size * count", values: ["(2)", "(2, size: 4)"] },
  { parameters: "(*sizes)", body: "@size = sizes.sum", values: ["", "(1, 2)"] },
  { parameters: "(options)", body: "@size = options[:size]", values: ["(size: 2)", "({ size: 2 })"] },
  { parameters: "(text)", body: "@size = text.size", values: ['("abc")'] },
  { parameters: " size, extra", body: "@size, @extra = size, extra", values: ["(2, 3)"] },
  { parameters: "(size)", body: "@size = size + 1\n@before = size\nputs @before", values: ["(2)"] },
  { parameters: "", body: "@size = 5", values: [""] },
];

const METHODS = [
  { parameters: "", result: "VALUE", values: [""] },
  { parameters: "(text)", result: "text * VALUE", values: ['("a")', ' "b"'] },
  { parameters: "(size)", result: "[size, VALUE]", values: ["(7)"] },
  { parameters: "(text = 'x', loud: false)", result: "[text, loud, VALUE]", values: ["", '("a", loud: true)'] },
  { parameters: "(*items)", result: "items.map { |item| item + VALUE }", values: ["(1, 2)", "(*[3])"] },
  { parameters: "", result: "yield(VALUE)", values: [" { |value| value + 1 }", "(&:to_s)"] },
  { parameters: "(depth)", result: "depth.zero? ? VALUE : [run(depth - 1)]", values: ["(2)"] },
];

/** Ways to get at the number. */
const ACCESSES = [
  { value: "@size" },
  { value: '"#@size".to_i' },
  { value: "self.size", members: "attr_reader :size" },
  { value: "doubled", members: "private\ndef doubled = @size * 2" },
  { value: "plus(1)", members: "private\ndef plus(more) = inner + more\ndef inner = @size" },
  { value: "{ doubled: }.values.sum", members: "private def doubled = @size * 2" },
  { value: "(once + once)", members: "private\ndef once = @once ||= (puts('once'); @size)" },
  { value: "(bump && bump)", members: "private\ndef bump = @size += 1" },
  { value: "(@seen = @size; seen)", members: "private\ndef seen = @seen + 1" },
  {
    value: "(slow + slow)",
    members: "private\ndef slow\nreturn @slow if defined?(@slow)\nputs 'slow'\n@slow = @size\nend",
  },
];

const recipe = fc.record({
  made: fc.constantFrom(...CONSTRUCTORS),
  method: fc.constantFrom(...METHODS),
  access: fc.constantFrom(...ACCESSES),
  isEndless: fc.boolean(),
});

function programFrom({ made, method, access, isEndless }, number) {
  const result = method.result.replace("VALUE", access.value);
  const calls = made.values.flatMap((first) =>
    method.values.map((second) => `result = Job${number}.new${first}.run${second}\np result`),
  );
  return `class Job${number}
def initialize${made.parameters}
${made.body}
end

def run${method.parameters}${isEndless ? ` = ${result}` : `\n${result}\nend`}

${access.members ?? ""}
end
${calls.join("\n")}
`;
}

test.for(["auto", "def_self"])("the constructor's arguments reach the function (%s)", async (moduleStyle) => {
  const programs = fc.sample(recipe, { seed: SEED + moduleStyle.length, numRuns: 80 }).map(programFrom);
  const files = Object.fromEntries(programs.map((text, index) => [`job${index}.rb`, text]));
  const fixed = await withScratchProject(
    {
      ...files,
      ".mixlint.yml": JSON.stringify({ moduleStyle, rules: { "chained-new": { allowMethodObjects: false } } }),
    },
    async (root) => {
      const { result } = await withSession({ cwd: root, root, cache: false, jobs: 1 }, (session) =>
        runFixes(session, { includesUnsafe: true, isDryRun: false }),
      );
      expect.soft(result.findings.map(({ path, suggestion }) => files[path] + suggestion.code)).toEqual([]);
      const folder = readFolder(root);
      return Object.keys(files).map((path) => String(folder[path]));
    },
  );

  const runs = await runRubyBatch([...programs, ...fixed].map((text) => ({ "main.rb": text })));
  for (const [index, program] of programs.entries()) {
    const [before, after] = [runs[index], runs[index + programs.length]];
    expect.soft(before.error, program).toBeUndefined();
    expect
      .soft({ stdout: after.stdout, error: after.error }, `${program}\nbecame\n\n${fixed[index]}`)
      .toEqual({ stdout: before.stdout });
  }
});
