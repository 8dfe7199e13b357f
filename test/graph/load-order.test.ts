import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { unitsOf } from "../support/units.js";

const ancestors = (files, name) =>
  buildGraph(unitsOf(files))
    .find(name)
    .ancestors.map((each) => each.name);

test("a library's entry file loads first, though its parts require it", () => {
  const files = {
    "lib/shop.rb": "module A; end\nmodule B; end\nComparable.prepend(A)",
    "lib/shop/cart.rb": 'require "shop"',
    "a.rb": "module B; end\nComparable.prepend(B)",
  };
  expect(ancestors(files, "Comparable")).toEqual(["B", "A", "Comparable"]);
});

test.each([
  'Dir["#{__dir__}/parts/**/*.rb"].each { |path| require path }',
  'Dir.glob(File.expand_path("parts/*/*.rb", __dir__)).sort.each do |path|\n  require path\nend',
  "Dir[File.join(File.dirname(__FILE__), 'parts', '**', '*.rb')].each { require _1 }",
])("%s loads those files there, in order", (statement) => {
  const mixIn = (name) => `module ${name}; end\nComparable.prepend(${name})`;
  const files = {
    "app/boot.rb": `${statement}\n${mixIn("Last")}`,
    "app/parts/x/b.rb": mixIn("B"),
    "app/parts/x/a.rb": mixIn("A"),
  };
  expect(ancestors(files, "Comparable")).toEqual(["Last", "B", "A", "Comparable"]);
});

test.each([
  ["case\nwhen Lib.on_jruby? then Java\nelse Plain\nend", "Plain"],
  ['case RUBY_ENGINE\nwhen "ruby" then Plain\nelse Java\nend', "Plain"],
  ["if defined?(JRUBY_VERSION) then Java elsif mri? then Plain else Java end", "Plain"],
  ['RUBY_PLATFORM == "java" ? Java : Plain', "Plain"],
  ["fast? ? Java : Plain", "Base"],
  ["!jruby? ? Plain : Java", "Plain"],
])("a parent chosen by %j is %s", (choice, parent) => {
  const code = `class Plain; end\nclass Java; end\nBase = ${choice}\nclass A < Base; end`;
  expect(ancestors({ "a.rb": code }, "A")[1]).toBe(parent);
});

test("unary operators are named as Ruby names them", () => {
  const graph = buildGraph(unitsOf({ "a.rb": "class A\n  def ~@; end\n  def -@; end\nend" }));
  expect(graph.find("A").methods.map(({ name }) => name)).toEqual(["~", "-@"]);
});

test("the statements that load a file are known", () => {
  const main = 'require_relative "b"\nload "b.rb" if ENV["X"]\nautoload :B, "b"';
  const graph = buildGraph(unitsOf({ "a.rb": main, "b.rb": "" }));
  const loads = graph.loadsOf(graph.files[1]).map(({ how, isConditional }) => [how, isConditional]);
  expect(loads).toEqual([
    ["require", false],
    ["load", true],
    ["autoload", false],
  ]);
});

test("a def with no owner is known with the blocks that hold it", () => {
  const graph = buildGraph(
    unitsOf({ "a.rb": "def a; end\nnamespace(:x) { task(:y) { def b; end } }\nclass C; def c; end; end" }),
  );
  expect(graph.topLevelMethods.map(({ method, within }) => [method.symbol, ...within])).toEqual([
    ["Object#a"],
    ["Object#b", "namespace", "task"],
  ]);
});

const LIBRARY = {
  "lib/shop.rb": ["cart", "errors", "version"].map((part) => `require "shop/${part}"`).join("\n"),
  "lib/shop/cart.rb": "module Shop\n  class Cart; end\n  class Empty < StandardError; end\nend",
  "lib/shop/errors.rb": "module Shop\n  class StandardError < ::StandardError; end\nend",
  "lib/shop/version.rb": "",
  "lib/shop/debug.rb": "module Shop\n  module Debug; end\n  Cart.prepend(Debug)\nend",
};

test("a file that a library never requires mixes nothing into its classes, but leaves them partial", () => {
  const cart = buildGraph(unitsOf(LIBRARY)).find("Shop::Cart");
  expect([cart.ancestors[0].name, cart.ancestry, cart.mixins[0].isDeferred]).toEqual(["Shop::Cart", "partial", true]);
  expect(ancestors({ ...LIBRARY, "boot.rb": 'require "shop/debug"' }, "Shop::Cart")[0]).toBe("Shop::Debug");
});

test("a constant of a library's later file hides no outer one", () => {
  expect(ancestors(LIBRARY, "Shop::Empty")[1]).toBe("StandardError");
});

test.each(['load "caps.rb"', 'load File.expand_path("caps.rb", __dir__)', 'require Rails.root.join("caps")'])(
  "%s loads that file there",
  (statement) => {
    const graph = buildGraph(unitsOf({ "caps.rb": "", "main.rb": statement }));
    expect(graph.loadsOf(graph.files[0])).toHaveLength(1);
  },
);

test("what the hook of a mix-in that is left out would do is noted as deferred", () => {
  const debug =
    "module Shop\n  module Debug\n    def self.included(host) = host.attr_reader(:trace)\n  end\n  Cart.include(Debug)\nend";
  const { methods, methodHistory } = buildGraph(unitsOf({ ...LIBRARY, "lib/shop/debug.rb": debug })).find("Shop::Cart");
  expect([methods, methodHistory.map(({ name, isDeferred }) => [name, isDeferred])]).toEqual([[], [["trace", true]]]);
});
