import { expect, test } from "vitest";
import { skimConstants } from "../../src/gems/skim.js";

/** A `*` marks a body that is more than a namespace. */
const skim = (text) => skimConstants(text).map(({ name, hasContent }) => name + (hasContent ? "*" : ""));

test("joins nested names, and tells namespaces from bodies with content", () => {
  const text =
    "module A\n  class B < C\n  end\n  module D::E\n    def x; end\n  end\n  class ::F\n  end\nend\nclass G\nend";
  expect(skim(text)).toEqual(["A", "A::B*", "A::D::E*", "F", "G"]);
});

test("follows bodies that are on one line, or not indented", () => {
  expect(skim("module A; module B\n  class C; end\n  class D; end\nend; end")).toEqual([
    "A",
    "A::B",
    "A::B::C*",
    "A::B::D*",
  ]);
  expect(skim("module A\r\nclass B\r\n  include C\r\nend\r\nclass D\r\nend\r\nend")).toEqual(["A", "A::B*", "A::D"]);
});

test("sees factories and aliases", () => {
  expect(skimConstants("module A\n  Error = Class.new(B)\n  Worker = Job\n  LIMIT = 3\nend").slice(1)).toEqual([
    { name: "A::Error", hasContent: true },
    { name: "A::Worker", hasContent: true, aliasOf: "Job" },
  ]);
});
