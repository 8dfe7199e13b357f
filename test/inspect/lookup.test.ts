import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { formatLookup } from "../../src/inspect/index.js";
import { runRuby } from "../support/ruby.js";
import { unitsOf } from "../support/units.js";

const SOURCE = `module Audit
  def total = [Audit, *super]
end
module Priced
  def total = [Priced]
end
class Base
  def total = [Base]
  def self.build = new
end
class Cart < Base
  prepend Audit
  include Priced
  def total = []
  def total = [Cart, *super]
end
class Sealed < Base
  undef total
end
class Ghost
  def method_missing(name) = name
end
`;

const graph = buildGraph(unitsOf({ "cart.rb": SOURCE, "job.rb": "class Job < Queuer::Base\nend" }));
const json = (query) => JSON.parse(formatLookup(graph, query, { format: "json" }));

test("shows the line, the winner and where super goes", () => {
  expect(formatLookup(graph, "Cart#total")).toBe(`Cart#total

=> Audit        cart.rb:2  wins, calls super
-> Cart         cart.rb:15  reached by super, calls super, replaces cart.rb:14
-> Priced       cart.rb:5  reached by super
   Base         cart.rb:8  hidden
   Object
   Kernel
   BasicObject

Ruby calls Audit#total.
Its super goes to Cart#total.
Then super goes to Priced#total.
`);
});

test("the methods that it says are reached are those that Ruby runs", async () => {
  const { stdout } = await runRuby({ "main.rb": `${SOURCE}print Cart.new.total.join(" ")` });
  const reached = json("Cart#total").line.filter(({ method }) => method && method.role !== "hidden");
  expect(reached.map(({ name }) => name).join(" ")).toBe(stdout);
});

test("walks singleton classes for a class method", () => {
  const text = formatLookup(graph, "::Cart.build");
  expect(text).toMatch(/^ {3}#<Class:Cart>\n=> #<Class:Base> +cart.rb:9 {2}wins$/m);
  expect(formatLookup(graph, "Cart.new")).toMatch(/^=> Class +\(core\) {2}wins$/m);
});

test("stops at an undef", () => {
  expect(json("Sealed#total").line).toMatchObject([{ name: "Sealed", undefinedAt: { path: "cart.rb", line: 18 } }]);
});

test("falls back on method_missing", () => {
  expect(formatLookup(graph, "Ghost#boo")).toContain("The call falls to Ghost#method_missing at cart.rb:21.");
});

test("does not claim that an unknown parent lacks the method", () => {
  expect(formatLookup(graph, "Job#perform")).toContain("Not fully known, and may define it: Queuer::Base.");
});

test.each([
  ["Crat#total", "no class or module is named Crat. Did you mean Cart?"],
  ["Cart#totl", "found no definition of Cart#totl. Did you mean Cart#total or Cart#to_s?"],
  ["Cart#build", "found no definition of Cart#build. Did you mean Cart.build?"],
  ["Cart", "name a method as 'Name#method' or 'Name.method', not 'Cart'."],
])("%s is a user's error", (query, message) => {
  expect(() => formatLookup(graph, query)).toThrow(expect.objectContaining({ name: "UserError", message }));
});

test("a top-level def is a private method of Object", () => {
  const graph = buildGraph(unitsOf({ "a.rb": "def shout = 1\nclass Cart; end" }));
  const { line } = JSON.parse(formatLookup(graph, "Cart#shout", { format: "json" }));
  expect(line.find(({ method }) => method).method).toMatchObject({ symbol: "Object#shout", visibility: "private" });
});
