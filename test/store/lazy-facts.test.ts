import { expect, test } from "vitest";
import { createExtractor } from "../../src/facts/extractor.js";
import { encodeFacts } from "../../src/store/job.js";
import { LazyFacts } from "../../src/store/lazy-facts.js";
import { plain, rubyClass } from "./project.js";

const extractor = await createExtractor();

test.each([false, true])("facts come back as they were encoded, frugally: %s", (isFrugal) => {
  for (const text of [
    "",
    rubyClass("Élan", 3),
    rubyClass("Élan", 200),
    "Élan.new\n".repeat(200),
    'class A\n  @b = "\n😀"\nend',
  ]) {
    const facts = extractor.extract(text);
    expect(plain([{ facts: LazyFacts.of(encodeFacts(facts, isFrugal)) }])).toEqual(plain([{ facts }]));
  }
});
