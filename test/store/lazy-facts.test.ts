import { expect, test } from "vitest";
import { createExtractor } from "../../src/facts/extractor.js";
import { encodeFacts, LazyFacts } from "../../src/store/encoded-facts.js";
import { plain, rubyClass } from "./project.js";

const extractor = await createExtractor();

test("facts come back as they were encoded", () => {
  for (const text of [
    "",
    rubyClass("Élan", 3),
    rubyClass("Élan", 200),
    "Élan.new\n".repeat(200),
    'class A\n  @b = "\n😀"\nend',
  ]) {
    const facts = extractor.extract(text);
    expect(plain([{ facts: LazyFacts.of(encodeFacts(facts)) }])).toEqual(plain([{ facts }]));
  }
});
