import { expect, test } from "vitest";
import { extractTextFacts } from "../../src/facts/text-facts.js";
import { buildGraph } from "../../src/graph/build.js";
import { unitsOf } from "../support/units.js";

const names = (text, kind) =>
  extractTextFacts(text, kind)
    .detail.references.flat()
    .map(({ path }) => path);

test.each([
  ["ERB", "<h1>Slugger</h1><%# Note %><%= Shop::Tax.new.total %><%% Shown %>", ["Shop::Tax"]],
  [
    "Haml",
    "%h1 Slugger\n- tax = Tax.new\n%p= Rate.of(1)\n%p Hello #{Greeter.new}\n-# Note\n",
    ["Tax", "Rate", "Greeter"],
  ],
  ["Slim", "h1 Slugger\nruby:\n  tax = 1\n  Tax.new\np Done\n= render Card.new\n", ["Tax", "Card"]],
])("%s names a class only in its code", (_, text, expected) => {
  expect(names(text, "template")).toEqual(expected);
});

test("YAML names a class with a whole value, and not within prose", () => {
  const text = 'a: Thumb\r\nb: "Shop::Tax" # why\nc: Some prose\nd: [One, Two]\ne:\n  - Item\nf: <%= Env.name %>\n';
  expect(names(text, "yaml").sort()).toEqual(["Env", "Item", "One", "Shop::Tax", "Thumb", "Two"]);
});

test.each([
  ["yaml", "# job: Thumb\na: 1 # or: Thumb\nb: 'x # y'\nc: [\"#\", Kept]\n", ["Kept"]],
  ["template", "<% # Thumb.new %><%= Kept.new # not Thumb %><%= link '#', Also %>", ["Kept", "Also"]],
  ["template", "-# Thumb\n  = Thumb.new\n\n  = Thumb.old\n/ a = Thumb\n= Kept.new # Thumb\n", ["Kept"]],
])("a comment in %s names no class", (kind, text, expected) => {
  expect(names(text, kind)).toEqual(expected);
});

test("a translated word is no use of a class, but a tag or code beside it is", () => {
  const words = "pt-BR:\n  a: Search\n  b: !ruby/object:Rule {}\n  c: <%= Env.name %>\n";
  expect(names(words, "yaml")).toEqual(["Env", "Rule"]);
  expect(names("kab:\n  a: Search\n", "translations")).toEqual([]);
  expect(names("db:\n  adapter: Search\n", "yaml")).toEqual(["Search"]);
  expect(names("en:\n  a: Search\njob: Thumb\n", "yaml")).toEqual(["Search", "Thumb"]);
});

test("a template gives each method that it calls on a class", () => {
  const { references } = extractTextFacts("<%= Tax.rate + Tax.rate + Tax.new.total(Tax) %>", "template").detail;
  expect(references.flat().map(({ call }) => call?.name)).toEqual(["rate", "new", undefined]);
});

test("a quoted word in a template is only perhaps a name", () => {
  const { references } = extractTextFacts(`<%= link_to "Search", 'Tax'.constantize %>`, "template").detail;
  expect(references.flat().map(({ kind }) => kind)).toEqual(["maybe-named", "named"]);
});

const CONFIGS = "module Tool\n  class Config; end\nend\nmodule Other\n  class Config; end\nend\n";

test.each([
  ["Kernel.const_get(:Tool).const_get(:Config)", ["named"], []],
  ["Tool.const_get(:Config)", ["named"], []],
  ["thing.const_get(:Config)", ["maybe-named"], ["maybe-named"]],
  ['YAML.load("--- !ruby/object:Tool::Config {}")', ["named"], []],
  ["# Config.new, !ruby/object:Tool::Config", [], []],
  ['eval "x = Config.new" # Config.new', ["maybe-named"], ["maybe-named"]],
])("%s uses the classes that it can mean", (code, ofTool, ofOther) => {
  const graph = buildGraph(unitsOf({ "a.rb": CONFIGS + code }));
  const kinds = (name) => graph.find(name).uses.map(({ kind }) => kind);
  expect([kinds("Tool::Config"), kinds("Other::Config")]).toEqual([ofTool, ofOther]);
});

test.each(["self.make = self::U.new", "make = self.class::U.new"])("def %s builds the nested class", (method) => {
  const graph = buildGraph(unitsOf({ "a.rb": `class S\n  class U; end\n  def ${method}\nend` }));
  expect(graph.find("S::U").uses.map(({ kind }) => kind)).toContain("new");
});
