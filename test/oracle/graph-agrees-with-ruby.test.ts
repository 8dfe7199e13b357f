import fc from "fast-check";
import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { formatGraph } from "../../src/inspect/index.js";
import { runRubyBatch } from "../support/ruby.js";
import { unitsOf } from "../support/units.js";
import { programs } from "./programs.js";
import { REFLECT, reflectGraph } from "./reflection.js";

const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.RUNS ?? 50);

// Small sizes come first, so that the first failure is the easiest to read.
test.each([3, 6, 14])(
  "ancestors, method owners and visibility are Ruby's in programs of %i statements",
  async (size) => {
    const sample = fc.sample(programs(size), { seed, numRuns }).sort((a, b) => listing(a).length - listing(b).length);
    const runs = await runRubyBatch(
      sample.map((files) => ({ ...files, "reflect.rb": REFLECT })),
      "reflect.rb",
    );
    // Hooks can make a cycle, and an `undef` can hide what a later alias needs.
    expect(runs.filter((run) => run.error).length).toBeLessThan(numRuns / 5);

    const disagreements = sample.flatMap((files, index) => {
      if (runs[index].error) return [];
      const settle = prependsToModule(runs[index].stdout) ? withoutRepeats : (line: string) => line;
      const ruby = runs[index].stdout.split("\n").filter(Boolean).map(settle);
      const ours = reflectGraph(buildGraph(unitsOf(files))).map(settle);
      const only = (label: string, a: string[], b: string[]) =>
        a.filter((line) => !b.includes(line)).map((line) => label + line);
      const lines = [...only("ruby: ", ruby, ours), ...only("ours: ", ours, ruby)];
      return lines.length > 0 ? [`${listing(files)}\n${lines.join("\n")}`] : [];
    });
    expect(disagreements.length, disagreements.slice(0, 3).join("\n\n=====\n")).toBe(0);
  },
);

test("the order in which files are read makes no difference", () => {
  const shuffled = programs(14).chain((files) => {
    const units = unitsOf(files);
    return fc.tuple(fc.constant(units), fc.shuffledSubarray(units, { minLength: units.length }));
  });
  const json = (units) => formatGraph(buildGraph(units), { format: "json" });
  fc.assert(
    fc.property(shuffled, ([units, reordered]) => {
      expect(json(reordered)).toBe(json(units));
    }),
    { seed, numRuns: numRuns / 2, endOnFailure: true },
  );
});

function listing(files: Record<string, string>) {
  return Object.entries(files)
    .map(([path, text]) => `--- ${path}\n${text}`)
    .join("");
}

/** A late mix-in into such a module reaches its hosts twice in CRuby 3.4.1, but once in 3.1 and in the graph. */
function prependsToModule(reflection: string) {
  return /^(\S*M\d+) instance line: (?!\1( |$))/m.test(reflection);
}

function withoutRepeats(line: string) {
  const [label, ancestors] = line.split(" line: ");
  return ancestors ? `${label} line: ${[...new Set(ancestors.split(" "))].join(" ")}` : line;
}
