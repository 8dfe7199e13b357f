import { expect, test } from "vitest";
import { extractTextFacts } from "../../src/facts/text-facts.js";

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
