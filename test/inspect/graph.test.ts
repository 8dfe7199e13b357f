import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { formatGraph } from "../../src/inspect/index.js";
import { unitsOf } from "../support/units.js";

const graph = buildGraph(
  unitsOf({
    "lib/audit.rb": "module Shop\n  module Audit\n    def total = super\n  end\nend",
    "lib/cart.rb":
      "module Shop\n  class Cart\n    prepend Audit\n    include Enumerable\n    extend Forwardable\n    def each; end\n  end\nend",
    "lib/gift.rb": 'require "forwardable"\nclass Gift < Shop::Cart; end\nclass Point < Struct.new(:x); end',
  }),
);

const declarations = (options = {}) => JSON.parse(formatGraph(graph, { format: "json", ...options })).declarations;
const names = (options) => declarations(options).map(({ name }) => name);

test("JSON describes each of the project's classes and modules", () => {
  expect(names({})).toEqual(["Gift", "Point", "Shop", "Shop::Audit", "Shop::Cart"]);
  expect(declarations({ showPath: (path) => `../${path}` }).at(-1)).toEqual({
    name: "Shop::Cart",
    kind: "class",
    methodList: "complete",
    origin: "project",
    superclass: "Object",
    ancestors: ["Shop::Audit", "Shop::Cart", "Enumerable", "Object", "Kernel", "BasicObject"],
    extends: ["Forwardable"],
    ancestry: "complete",
    definitions: [{ path: "../lib/cart.rb", line: 2 }],
    methods: [{ name: "each", side: "instance", visibility: "public" }],
  });
});

test("JSON passes over an anonymous parent", () => {
  const point = declarations().find(({ name }) => name === "Point");
  expect([point.superclass, ...point.ancestors.slice(0, 2)]).toEqual(["Struct", "Point", "Struct"]);
});

test("named files and a focus narrow it", () => {
  expect(names({ files: graph.files.filter(({ path }) => path === "lib/gift.rb") })).toEqual(["Gift", "Point"]);
  expect(names({ focus: "Shop::Audit" })).toEqual(["Shop::Audit", "Shop::Cart"]);
  expect(() => names({ focus: "Cart" })).toThrow("no class or module is named Cart. Did you mean Shop::Cart?");
});

test("Mermaid draws what lies above and below the focus", () => {
  const lines = formatGraph(graph, { format: "mermaid", focus: "Shop::Cart" }).split("\n");
  expect(lines.slice(0, 10).map((line) => line.trim())).toEqual([
    "flowchart RL",
    'n0["Shop::Cart"]:::classNode',
    'n1(["Shop::Audit"]):::moduleNode',
    'n2(["Enumerable<br>(core)"]):::foreignNode',
    'n3(["Forwardable<br>(stdlib)"]):::foreignNode',
    'n4["Gift"]:::classNode',
    "n0 -. prepends .-> n1",
    "n0 -. includes .-> n2",
    "n0 -. extends .-> n3",
    "n4 --> n0",
  ]);
});

test("DOT leaves out a module that is only a namespace", () => {
  const dot = formatGraph(graph, { format: "dot" });
  expect(dot).toContain('label="Shop::Cart"');
  expect(dot).not.toContain('label="Shop"');
  expect(dot.match(/ -> /g)).toHaveLength(5);
});

test("source text in a label stays text", () => {
  const odd = buildGraph(unitsOf({ "a.rb": 'class A < make("]\\\\", "<b>&\u001b`")\nend' }));
  expect(formatGraph(odd, { format: "mermaid" })).toMatch(/n1\["make(#\d+;|[\w ])+<br>\(unknown\)"\]/);
  expect(formatGraph(odd, { format: "dot" })).toContain(String.raw`label="make(\"]\\\\\", \"<b>&amp;\\e`);
});

test("a gem's own mix-ins are drawn only when its class is the focus", () => {
  const gem = unitsOf({ "lib/orm.rb": "module Saving; end\nclass Record\n  include Saving\nend" }, "orm");
  const app = buildGraph([...gem, ...unitsOf({ "a.rb": "module Audit; end\nRecord.prepend(Audit)" })]);
  expect(formatGraph(app, { format: "dot" }).match(/prepends|includes/g)).toEqual(["prepends"]);
  expect(formatGraph(app, { format: "dot", focus: "Record" }).match(/prepends|includes/g)).toEqual([
    "includes",
    "prepends",
  ]);
});

test("two dollar signs do not open a Mermaid formula", () => {
  const odd = buildGraph(unitsOf({ "a.rb": "class A < make($$)\nend" }));
  expect(formatGraph(odd, { format: "mermaid" })).toContain("#36;#8203;#36;");
});
