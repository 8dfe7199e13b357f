import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { runRubyBatch } from "../support/ruby.js";
import { unitsOf } from "../support/units.js";
import { REFLECT, reflectGraph } from "./reflection.js";

async function expectAgreement(source: string) {
  const files = { "main.rb": source };
  const [run] = await runRubyBatch([{ ...files, "reflect.rb": REFLECT }], "reflect.rb");
  expect(run.error).toBeUndefined();
  expect(reflectGraph(buildGraph(unitsOf(files)))).toEqual(run.stdout.trimEnd().split("\n"));
}

test("const_set names a class that was made without one", () =>
  expectAgreement(`
    module M0
      class C1; end
      %w[C2 C3].each { |name| const_set(name, Class.new(C1) { def alpha; end }) }
      class C4 < C2; end
    end
    Object.const_set(:M5, Module.new { include M0 })`));

test("a child of Struct makes classes as Struct does", async () => {
  const source = `
    class C0 < Struct; end
    C1 = C0.new(:alpha) do
      def beta; end
    end`;
  const graph = buildGraph(unitsOf({ "main.rb": source }));
  const [run] = await runRubyBatch([
    { "main.rb": `${source}\nprint C1.superclass, " ", C1.instance_methods(false).sort.join(" ")` },
  ]);
  const made = graph.find("C1");
  const methods = made.methods.filter(({ side }) => side === "instance").map(({ name }) => name);
  expect([made.superclass.name, ...methods.sort()].join(" ")).toBe(run.stdout);
});
