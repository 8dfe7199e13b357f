import fc from "fast-check";
import { expect, test } from "vitest";
import { buildGraph, buildState, graphOf } from "../../src/graph/build.js";
import { GRAPH_CLASSES } from "../../src/graph/snapshot/classes.js";
import { Snapshot, takeSnapshot } from "../../src/graph/snapshot/snapshot.js";
import { rubyLibrary } from "../../src/knowledge/library.js";
import { writeHeap } from "../../src/store/heap/writer.js";
import { programs } from "../oracle/programs.js";
import { FIXTURE_SOURCES } from "../store/corpus.js";
import { unitsOf } from "../support/units.js";
import { dumpGraph } from "./dump-graph.js";

const keyed = (files) => unitsOf(files).map((unit) => ({ ...unit, key: unit.text }));

function restored(before, after) {
  const snapshot = new Snapshot(Buffer.concat(takeSnapshot(buildState(keyed(before), {}), "", null)));
  const state = snapshot.fits(keyed(after)) ? snapshot.restore([], "") : undefined;
  return state && graphOf(state, {});
}

/** Whether a snapshot of `before` serves for `after`. If it does, it must give the graph that a build gives. */
function serves(before, after) {
  const graph = restored(before, after);
  if (graph) expect(dumpGraph(graph)).toEqual(dumpGraph(buildGraph(keyed(after))));
  return graph !== undefined;
}

const FIXTURES = new Map();
for (const [path, text] of FIXTURE_SOURCES) {
  const folder = path.split(/[\\/]/).slice(0, 2).join("/");
  FIXTURES.set(folder, { ...FIXTURES.get(folder), [path]: text });
}

/** The objects with offsets that a snapshot could not move. */
function strayOffsetsIn(state) {
  const seen = new Set([rubyLibrary(), ...state.files.map(({ unit }) => unit)]);
  const reach = (root) => {
    const reached = new Set([root]);
    for (const object of reached) {
      seen.add(object);
      const values = object instanceof Map || object instanceof Set ? [...object] : Object.values(object);
      for (const value of values) if (value && typeof value === "object" && !seen.has(value)) reached.add(value);
    }
    return [...reached];
  };
  reach(state.files.map(({ outline, runsRead }) => [outline, runsRead]));
  const isPlace = (object) => object.constructor === Object && "file" in object;
  const objects = reach(state);
  const holders = objects.filter((object) => object.constructor === Object && "place" in object);
  const held = new Set(holders.flatMap((holder) => Object.values(holder).flat()));
  return objects.filter((object) => ("start" in object || "end" in object) && !isPlace(object) && !held.has(object));
}

test("a graph holds only what can be saved, and only offsets that can be moved", () => {
  const units = keyed(Object.fromEntries(FIXTURE_SOURCES));
  const state = buildState(units, {});
  expect(() => writeHeap(state, { classes: GRAPH_CLASSES, outsiders: [rubyLibrary(), ...units] })).not.toThrow();
  expect(strayOffsetsIn(state).map((object) => Object.keys(object))).toEqual([]);
});

test("every fixture's graph comes back whole, with its places moved", () => {
  const withNotes = (text) => text.replace(/^( *)(?=class |module |def )/gm, "$1# note\n$1");
  const moved = [...FIXTURES.values()].filter((files) =>
    serves(files, Object.fromEntries(Object.entries(files).map(([path, text]) => [path, withNotes(text)]))),
  );
  expect(moved.length).toBeGreaterThan(FIXTURES.size * 0.9);
});

const SHOP = `module Audit
  extend ActiveSupport::Concern
  included { attr_reader :log }
  class_methods do
    def audited(*names) = include(Comparable)
  end
end

class Cart
  include Audit
  def total = 1
  validates :total
end

class Order
  Line = Struct.new(:sku)
  def pay = 1
  alias settle pay
end
`;

test.each([
  ["a comment", true, "class Cart", "# A cart.\nclass Cart"],
  ["a method's body", true, "def total = 1", "def total = Order.new.pay + 100"],
  ["the body of a method that has an alias", true, "def pay = 1", "def pay = 1 + 2"],
  ["a new method", true, "def total = 1", "def total = 1\n  private\n  def tax = 2"],
  ["a new call to a library's macro", true, "validates :total", "validates :total\n  has_many :lines"],
  ["a new call to the project's macro", false, "validates :total", "validates :total\n  audited"],
  ["a new method before an alias", false, "def pay = 1", "def pay = 1\n  def settle = 2"],
  ["a new mix-in", false, "include Audit", "include Audit, Enumerable"],
  ["a new parent", false, "class Order", "class Order < Cart"],
  ["a new class", false, "class Order", "class Tax; end\nclass Order"],
  ["a Struct's members", false, ":sku", ":size"],
  ["a body that now changes a class", false, "def total = 1", "def total = Order.include(Audit)"],
  ["a statement that no longer parses", false, "def total = 1", "def total = (1"],
])("after an edit to %s, the snapshot serves: %s", (_, isServed, old, now) => {
  expect(serves({ "shop.rb": SHOP }, { "shop.rb": SHOP.replace(old, now) })).toBe(isServed);
});

test.each(["Enumerable.include(M)", "Comparable.prepend(M)", "Object.include(Enumerable, M)"])(
  "after %s, library classes that are made late have the same ancestors",
  (call) => {
    const files = { "a.rb": `module M; end\n${call}` };
    expect(serves(files, files)).toBe(true);
  },
);

test("it does not serve once a file is added, renamed or removed", () => {
  const files = { "shop.rb": SHOP, "a.rb": "" };
  for (const after of [{ ...files, "b.rb": "" }, { "shop.rb": SHOP, "b.rb": "" }, { "shop.rb": SHOP }]) {
    expect(serves(files, after)).toBe(false);
  }
});

test("it does not serve for a file whose text decided who owns a class", () => {
  const file = (call) => ({ "a.rb": `module ActiveRecord\n  class Own\n    def initialize = ${call}\n  end\nend` });
  expect(serves(file("Own.new"), file("super"))).toBe(false);
});

test("a long line of parents needs no deep stack", () => {
  const classes = Array.from({ length: 5000 }, (_, index) => `class C${index + 1} < C${index}; end`);
  const files = { "a.rb": ["class C0; end", ...classes].join("\n") };
  expect(restored(files, files).find("C5000").ancestors).toHaveLength(5004);
});

test("a plugin that copies a restored declaration gets what it would of a built one", () => {
  const files = { "shop.rb": SHOP };
  const [copy, expected] = [restored(files, files), buildGraph(keyed(files))].map((graph) => ({
    ...graph.find("Cart"),
  }));
  expect(Object.keys(copy)).toEqual(Object.keys(expected));
  expect([copy.name, copy.superclass.name]).toEqual(["Cart", "Object"]);
});

test("after any edit to a generated program, the snapshot gives a build's graph or does not serve", () => {
  const LINES = ["# note", "", "def extra = 1", "private", "attr_reader :a", "def self.included(base) = 1", "puts 1"];
  const edit = fc.record({ at: fc.nat(), line: fc.option(fc.constantFrom(...LINES), { nil: undefined }) });
  const outcomes = fc.sample(fc.tuple(programs(10), edit), { seed: 3, numRuns: 120 }).map(([files, { at, line }]) => {
    const [path, text] = Object.entries(files)[at % Object.keys(files).length];
    const lines = text.split("\n");
    const edited =
      line === undefined ? lines.toSpliced(at % lines.length, 1) : lines.toSpliced(at % lines.length, 0, line);
    return serves(files, { ...files, [path]: edited.join("\n") });
  });
  for (const outcome of [true, false]) expect(outcomes.filter((each) => each === outcome).length).toBeGreaterThan(20);
});
