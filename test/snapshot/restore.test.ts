import fc from "fast-check";
import { expect, test } from "vitest";
import { buildGraph, buildState, graphOf } from "../../src/graph/build.js";
import { Snapshot, takeSnapshot } from "../../src/snapshot/snapshot.js";
import { programs } from "../oracle/programs.js";
import { FIXTURE_SOURCES } from "../store/corpus.js";
import { unitsOf } from "../support/units.js";
import { dumpGraph } from "./dump.js";

const keyed = (files) => unitsOf(files).map((unit) => ({ ...unit, key: unit.text }));
const snapshotOf = (units) => new Snapshot(Buffer.concat(takeSnapshot(buildState(units, {}), {}, null)));

/** Whether a snapshot of `before` serves for `after`. If it does, it must give the graph that a build gives. */
function serves(before, after) {
  const old = keyed(before);
  const snapshot = snapshotOf(old);
  const state = snapshot.restore(keyed(after), {}, (key) => old.find((unit) => unit.key === key).facts);
  if (state) expect(dumpGraph(graphOf(state))).toEqual(dumpGraph(buildGraph(keyed(after))));
  return state !== undefined;
}

const mapTexts = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, change(text)]));

test("every fixture's graph comes back whole, with its places moved", () => {
  const projects = new Map();
  for (const [path, text] of FIXTURE_SOURCES) {
    const folder = path.split(/[\\/]/).slice(0, 2).join("/");
    projects.set(folder, { ...projects.get(folder), [path]: text });
  }
  let moved = 0;
  for (const [folder, files] of projects) {
    expect(serves(files, files), folder).toBe(true);
    if (
      serves(
        files,
        mapTexts(files, (text) => text.replace(/^( *)(?=class |module |def )/gm, "$1# note\n$1")),
      )
    )
      moved++;
  }
  expect(moved).toBeGreaterThan(projects.size * 0.9);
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
  const units = keyed({ "a.rb": ["class C0; end", ...classes].join("\n") });
  const state = snapshotOf(units).restore(units, {}, () => undefined);
  expect(graphOf(state).find("C5000").ancestors).toHaveLength(5004);
});

test("after any edit to a generated program, the snapshot gives a build's graph or does not serve", () => {
  const LINES = ["# note", "", "def extra = 1", "private", "attr_reader :a", "def self.included(base) = 1", "puts 1"];
  const edit = fc.record({ at: fc.nat(), line: fc.option(fc.constantFrom(...LINES), { nil: undefined }) });
  const outcomes = fc.sample(fc.tuple(programs(10), edit), { seed: 3, numRuns: 300 }).map(([files, { at, line }]) => {
    const [path, text] = Object.entries(files)[at % Object.keys(files).length];
    const lines = text.split("\n");
    const edited =
      line === undefined ? lines.toSpliced(at % lines.length, 1) : lines.toSpliced(at % lines.length, 0, line);
    return serves(files, { ...files, [path]: edited.join("\n") });
  });
  for (const outcome of [true, false]) expect(outcomes.filter((each) => each === outcome).length).toBeGreaterThan(50);
});
