// Ruby is the judge: each flagged program misbehaves, and neither the suggested nor the fixed one does.
import { describe, expect, test } from "vitest";
import rule from "../../rules/broken-module-function.js";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf, fixedFiles } from "./findings.js";

const KINDS = {
  "a private helper": {
    module: `module Slug
  def build(title) = dashed(title.downcase)
  module_function :build

  private

  def dashed(text) = text.tr(" ", "-")
end`,
    use: 'p Slug.build("Red Hat")',
    broken: "NoMethodError",
    right: '"red-hat"',
  },
  "a helper that needs another": {
    module: `module Slug
  module_function

  def build(title) = dashed(title)

  private

  def dashed(text) = plain(text).tr(" ", "-")
  def plain(text) = text.downcase
end`,
    use: 'p Slug.build("Red Hat")',
    broken: "NoMethodError",
    right: '"red-hat"',
  },
  "a function in a private section": {
    module: `module Slug
  private

  def dashed(text) = text.tr(" ", "-")
  def build(title) = dashed(title)
  module_function :build
end`,
    use: 'p Slug.build("a b")',
    broken: "NoMethodError",
    right: '"a-b"',
  },
  "an included method": {
    others: 'module Phrases\n  def hello = "hello"\nend',
    module: "module Welcome\n  include Phrases\n\n  module_function\n\n  def banner = hello.upcase\nend",
    use: "p Welcome.banner",
    broken: "NameError",
    right: '"HELLO"',
  },
  "an alias": {
    module:
      "module Maths\n  module_function\n\n  def double(n) = n * 2\n  alias twice double\n  def quadruple(n) = twice(twice(n))\nend",
    use: "p Maths.quadruple(2)",
    broken: "NoMethodError",
    right: "8",
  },
  "an attribute": {
    module: "module Counter\n  attr_accessor :count\n  module_function def bump = self.count = (count || 0) + 1\nend",
    use: "p Counter.bump",
    broken: "NameError",
    right: "1",
  },
  "a helper that Kernel shadows": {
    module: `module Price
  def label(text) = format(text)
  module_function :label

  private

  def format(text) = "$" + text
end`,
    use: 'p Price.label("5")',
    broken: '"5"',
    right: '"$5"',
  },
  "a def self.": {
    module: "module Tax\n  def self.add(cents) = cents + levy\n\n  private\n\n  def levy = 5\nend",
    use: "p Tax.add(10)",
    broken: "NameError",
    right: "15",
  },
  "a module on one line": {
    module: "module Tax; def levy = 5; def add(cents) = cents + levy; module_function :add; end",
    use: "p Tax.add(10)",
    broken: "NameError",
    right: "15",
  },
  "a stale copy": {
    module: `module Rounding
  def round(n) = n.round
  module_function :round
end

module Rounding
  def round(n) = n.round(1)
end`,
    use: "p Rounding.round(1.26)",
    broken: "1",
    right: "1.3",
  },
  "a stale copy whose new body needs a helper": {
    module: `module Rounding
  def round(n) = n.round
  module_function :round

  def round(n) = n.round(digits)
  def digits = 1
end`,
    use: "p Rounding.round(1.26)",
    broken: "1",
    right: "1.3",
  },
  "the private copy, called on an instance": {
    module: "module Geometry\n  module_function\n\n  def area(side) = side**2\nend",
    use: "class Yard\n  include Geometry\nend\nyard = Yard.new\np yard.area(3) + Geometry.area(1)",
    broken: "NoMethodError",
    right: "10",
  },
  "the private copy, called on a class that extends it": {
    module: "module Geometry\n  def area(side) = side**2\n  module_function :area\nend",
    use: "class Yard\n  extend Geometry\nend\np Yard.area(3)",
    broken: "NoMethodError",
    right: "9",
  },
};

const outcome = ({ error, stdout }) => error?.class ?? stdout.trim();

describe.for(["auto", "module_function", "extend_self", "def_self"])("with moduleStyle %s", (style) => {
  test("each kind misbehaves in Ruby, and works as suggested and as fixed", async () => {
    const programs = [];
    for (const [kind, { others = "", module, use }] of Object.entries(KINDS)) {
      const flagged = { ".mixlint.yml": `moduleStyle: ${style}`, "main.rb": `${others}\n${module}\n${use}\n` };
      const findings = await findingsOf(rule.id, flagged);
      expect(findings, kind).toHaveLength(1);

      // The suggestion's last line shows a call, with names that stand for the arguments.
      const suggested = findings[0].suggestion.code.replace(/.*$/, "");
      const fixed = await fixedFiles(rule.id, flagged);
      expect(await findingsOf(rule.id, fixed), `${kind}, once fixed`).toEqual([]);
      programs.push(flagged, { "main.rb": `${others}\n${suggested}\n${use}\n` }, fixed);
    }

    const outcomes = (await runRubyBatch(programs)).map(outcome);
    const byKind = (three) =>
      Object.fromEntries(Object.entries(KINDS).map(([name, kind], at) => [name, three(kind, at)]));
    expect(byKind((_, at) => outcomes.slice(at * 3, at * 3 + 3))).toEqual(
      byKind(({ broken, right }) => [broken, right, right]),
    );
  });
});

test("a test that expects the private copy to raise is no fault", async () => {
  const files = {
    "geometry.rb": "module Geometry\n  module_function\n\n  def area = 1\nend\nclass Yard\n  include Geometry\nend\n",
    "spec/yard_spec.rb": "expect { Yard.new.area }.to raise_error(NoMethodError)\n",
  };
  expect(await findingsOf(rule.id, files)).toEqual([]);
});

test("a test file that extends the module does not hide the fault", async () => {
  const files = { "slug.rb": KINDS["a private helper"].module, "test/helper.rb": "Slug.extend(Slug)\n" };
  expect(await findingsOf(rule.id, files)).toMatchObject([{ symbol: "Slug.build" }]);
});

test.for(["describe(:till) { include Stubs }", "extend Stubs"])(
  "a function that needs its host's methods loses module_function, given `%s`",
  async (use) => {
    const module = "module Stubs\n  def till = fake\n  module_function :till\n  private def fake = double(:till)\nend";
    const [{ suggestion, fix }] = await findingsOf("broken-module-function", `${module}\n${use}`);
    expect(suggestion.summary).toMatch(/^Drop module_function for till, .* needs double/);
    expect(fix).toBeFalsy();
  },
);
