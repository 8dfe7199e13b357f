// A suggestion must be more than valid Ruby: pasted in, it has to do what the class did.
import { expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { withScratchProject } from "../../src/testing/scratch-project.js";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

function suggestionFor(rule, code, config = {}) {
  return withScratchProject({ "main.rb": code, ".mixlint.yml": JSON.stringify(config) }, async (root) => {
    const { findings } = await lint({ cwd: root, root, only: [rule], cache: false, jobs: 1 });
    return findings[0].suggestion.code;
  });
}

const SLUGGER = `class Slugger
  def slug(title) = dashed(title.downcase)
  private def dashed(text) = text.tr(" ", "-")
end`;
const SLUG = `module Slug
  def self.build(title) = dashed(title.downcase)
  private_class_method def self.dashed(text) = text.tr(" ", "-")
end`;
const METER = `class Meter
  def initialize(metres) = @metres = metres
  def feet(digits) = exact.round(digits)
  private def exact = @metres * 3.281
end
kept = Meter.new(1)
Meter.new(2).feet(1)`;

// The locals are those that the suggestion's last line passes.
const CASES = [
  ...["auto", "module_function", "extend_self", "def_self"].flatMap((moduleStyle) => [
    { rule: "stateless-class", code: SLUGGER, config: { moduleStyle }, locals: 'title = "A B"', value: '"a-b"' },
    {
      rule: "chained-new",
      code: METER,
      config: { moduleStyle, preset: "strict" },
      locals: "metres, digits = 2, 1",
      value: "6.6",
    },
  ]),
  ...["auto", "module_function"].map((moduleStyle) => ({
    rule: "dual-interface",
    code: SLUG,
    config: { moduleStyle },
    locals: 'title = "A B"',
    value: '"a-b"',
  })),
  {
    rule: "stateless-class",
    code: "class Trim\n  def self.run(text) = new.run(text.to_s)\n  def run(text) = text.strip\nend",
    locals: 'text = " a "',
    value: '"a"',
  },
  {
    rule: "static-class",
    code: "class Money < Object\n  private_class_method :new\n  def self.cents(amount) = amount * 100\nend",
    locals: "amount = 2",
    value: "200",
  },
  {
    rule: "chained-new",
    code: `class Total
  def initialize(lines) = @lines = lines
  def to_s = "#{net} and #{net / 5}"
  private def net = @net ||= @lines.shift
end
Total.new([10]).to_s`,
    config: { rules: { "chained-new": { allowMethodObjects: false } } },
    locals: "lines = [10, 99]",
    value: '"10 and 2"',
  },
  {
    rule: "core-subclass",
    code: "class Tally < Hash\n  def initialize(start) = super(start)\n  def bump(key) = self[key] += 1\nend",
    locals: "start, key = 5, :a",
    value: "6",
  },
  {
    rule: "core-subclass",
    code: 'class Stack < Array\n  def with(item) = self.class.new([*self, item]).describe\n  def describe = join("/")\nend',
    locals: "item = 1",
    value: '"1"',
  },
  {
    rule: "core-subclass",
    code: "Label = Class.new(String) do\n  def add(text) = self << text\nend",
    locals: 'text = "a"',
    value: '"a"',
  },
  {
    rule: "core-subclass",
    code: 'class Path < Array\n  def down(part) = dup.push(part).show\n  def show = join("/")\nend\nPath.new(parts)',
    locals: 'parts, part = ["a"], "b"',
    value: '"a/b"',
  },
  {
    rule: "core-subclass",
    code: "class Tags < Hash\n  alias_method :raw, :fetch\n  def fetch(key) = raw(key.to_s, Tags[1, 2].raw(1))\nend",
    locals: "key = :a",
    value: "2",
  },
  {
    rule: "core-subclass",
    code: "class Row < Array\n  def wide = Wide.new(3).width\n  def width = size\nend\nclass Wide < Row; end",
    locals: "",
    value: "3",
  },
  {
    rule: "prefer-call",
    code: "class Min\n  def initialize(size) = @size = size\n  def valid?(text) = text.size >= @size\nend\ncheck(Min.new(2))",
    locals: 'size, text = 2, "abc"',
    value: "true",
  },
];

test("each suggestion runs, and its example call gives the right value", async () => {
  const suggestions = [];
  for (const { rule, code, config } of CASES) suggestions.push(await suggestionFor(rule, code, config));

  const runs = await runRubyBatch(
    suggestions.map((code, index) => ({
      "main.rb": `${CASES[index].locals}\n${code.replace(/.*$/, (call) => `print((${call}).inspect)`)}`,
    })),
  );
  for (const [index, { stdout, error }] of runs.entries()) {
    expect.soft({ stdout, error }, suggestions[index]).toEqual({ stdout: CASES[index].value });
  }
});

test.for([
  ["auto", "extend self"],
  ["extend_self", "extend self"],
  ["module_function", "module_function"],
  ["def_self", "def self.slug"],
])("moduleStyle %s, with a private helper, gives %s", async ([moduleStyle, expected]) => {
  expect(await suggestionFor("stateless-class", SLUGGER, { moduleStyle })).toContain(expected);
});

test("a long class is cut down to what changes", async () => {
  const methods = Array.from({ length: 30 }, (_, index) => `  def self.rate${index} = ${index}`);
  expect(await suggestionFor("static-class", `class Rates\n${methods.join("\n")}\nend`)).toBe(
    "module Rates\n  def self.rate0 = 0\n\n  # The rest stays as it is.\nend\n\nRates.rate0",
  );
});

test("a test that keeps an instance does not shape the suggestion", async () => {
  const files = {
    "main.rb": `class Label
  attr_reader :text
  def initialize(text) = @text = text
  def to_s = text.upcase
end
Label.new("a").to_s`,
    "test/label_test.rb": 'kept = Label.new("a")\nLabel.new("b").text',
  };
  const { findings } = await withScratchProject(files, (root) => lint({ cwd: root, root, cache: false, jobs: 1 }));
  expect(findings.map(({ fix, suggestion }) => [fix, suggestion.code])).toEqual([
    [null, "module Label\n  module_function\n\n  def call(text) = text.upcase\nend\n\nLabel.call(text)"],
  ]);
});

test("a method called from within stays in one piece", async () => {
  const code = `class Query
  def initialize(scope = nil) = @scope = scope

  def call = [@scope, sql]

  def sql = "x"
end
Query.new(1).call
Query.new.sql`;
  expect(await suggestionFor("chained-new", code)).toBe(`module Query
  module_function

  def call(scope = nil) = [scope, sql(scope)]

  def sql(_scope = nil) = "x"
end

Query.call(scope)
Query.sql`);
});

test("an argument that is stored through a writer needs no local of its own", async () => {
  const code = `class Link
  def initialize(page)
    self.page = page
  end

  def call = page.url

  attr_accessor :page
end
Link.new(page).call`;
  expect(await suggestionFor("chained-new", code)).toBe(
    "module Link\n  module_function\n\n  def call(page) = page.url\nend\n\nLink.call(page)",
  );
});

test("a private helper that must give way to a class method is not renamed call", async () => {
  const code =
    "class Trim\n  def self.clean(text) = text.strip\n  def run(text) = clean(text)\n  private def clean(text) = text\nend";
  expect(await suggestionFor("stateless-class", code)).toContain("def run(text) = do_clean(text)");
});

const factory = (body) => `class Factory\n  def self.build(n)\n    ${body}\n  end\n  def build(n) = n * 2\nend`;

test("a method that gives way is renamed at the calls on a kept instance", async () => {
  const code = await suggestionFor("stateless-class", factory("factory = new\n    factory.build(n + 1)"));
  expect(code).toContain("factory = self\n    factory.call(n + 1)");
});

test("a method that gives way where its callers are out of sight leaves a caveat, and no fix", async () => {
  const code = factory("[new].map { |factory| factory.build(n + 1) }");
  const [{ fix, suggestion }] = await findingsOf("stateless-class", code);
  expect([fix, suggestion.caveat]).toEqual([
    null,
    expect.stringContaining("both a class method and an instance method"),
  ]);
});

test("a private helper does not hide the module's own name", async () => {
  const code = "class Card\n  def print(who) = name(who)\n  private def name(who) = who.upcase\nend";
  expect(await suggestionFor("stateless-class", code)).toContain(
    "def print(who) = do_name(who)\n  private def do_name(who)",
  );
});

test("the summary speaks of a constructor's arguments only where there are some", async () => {
  const summaryFor = async (code) => (await findingsOf("chained-new", code))[0].suggestion.summary;
  expect(await summaryFor("class Tick\n  def initialize = @n = 1\n  def go = @n\nend\nTick.new.go")).toBe(
    "Make it a module, and call Tick.go.",
  );
  expect(await summaryFor("class Tick\n  def initialize(n) = @n = n\n  def go = @n\nend\nTick.new(1).go")).toContain(
    "takes the constructor's arguments too",
  );
});

test.for([
  ["class << self", "class << self\nclass Guest\ndef key = 1\nend\nend", "Guest.key"],
  ["private_constant", "class Guest\ndef key = 1\nend\nprivate_constant :Guest", "Guest.key"],
  ["a private namespace", "module Kit\nclass Guest\ndef key = 1\nend\nend\nprivate_constant :Kit", "Kit::Guest.key"],
])("a class hidden by %s is called by a name that reaches it", async ([, body, call]) => {
  const [{ suggestion }] = await findingsOf("stateless-class", `module Shop\n${body}\nend`);
  expect(suggestion.summary).toBe(`Make it a module, and call ${call} within Shop.`);
  expect(suggestion.code.split("\n").at(-1)).toBe(call);
});

test.for([
  ["a, b = 1, c: 2, d: 3", "run", "new(1).run", "a"],
  ["a, b = 1, c: 2, d: 3", "run", "new(1, d: 4).run", "a, d: d"],
  ["a, b = 1, c = 2", "run", "new(1, 2).run", "a, b"],
  ["a, b = {}", "run", "new(1, x: 2).run", "a, b"],
  ["a, b = 1", "run(e, f = 1, g: 2)", "new(1, 2).run(3, g: 4)", "a, e, b: b, g: g"],
  ["a, c: 1, **rest", "run", "new(1, x: 2).run", "a, **rest"],
  ["a, b = 1", "run", "new(*list).run", "a, b"],
])("for initialize(%s) and %s, %s shows %s", async ([parameters, method, call, shown]) => {
  const code = `class Job\ndef initialize(${parameters}) = @a = a\ndef ${method} = @a\nend\nJob.${call}`;
  expect((await suggestionFor("chained-new", code)).split("\n").at(-1)).toBe(`Job.run(${shown})`);
});

test("a collection keeps its module when other code copies it", async () => {
  const code = await suggestionFor("core-subclass", "class Marks < Array\n  def best = max\nend");
  const [run] = await runRubyBatch([{ "main.rb": `${code}\nprint marks.freeze.dup.push(3).best, marks.size` }]);
  expect(run.stdout).toBe("30");
});

test("the inner half of a split method is private in every style", async () => {
  const code = "class Job\ndef initialize = @n = 1 + 1\ndef run\n@n\nrescue IOError\n0\nend\nend\nJob.new.run";
  const programs = [];
  for (const moduleStyle of ["module_function", "extend_self", "def_self"]) {
    const suggestion = await suggestionFor("chained-new", code, { moduleStyle });
    programs.push({ "main.rb": `${suggestion}\nprint Job.run, Job.respond_to?(:run_with)` });
  }
  expect((await runRubyBatch(programs)).map(({ stdout }) => stdout)).toEqual(["2false", "2false", "2false"]);
});

test("a helper is handed what the function that it calls takes", async () => {
  const code = `class Poller
  def initialize(pause) = @pause = pause
  def run = [self.poll, @pause]
  def poll = sources.size
  def sources = [1, 2]
end
Poller.new(5).run
Poller.new(5).sources`;
  const [run] = await runRubyBatch([
    { "main.rb": `pause = 5\n${await suggestionFor("chained-new", code)}\np Poller.run(5)` },
  ]);
  expect(run.stdout).toBe("[2, 5]\n");
});

const SIZED = "def initialize(size) = @size = size";

test.for([
  ["chained-new", `${SIZED}\ndef run(&step) = step.(@size)`, "Job.new(1).run(&work)", "and call Job.run(size, &step)"],
  ["chained-new", `${SIZED}\ndef run = yield(@size)`, "Job.new(1).run { 2 }", "and call Job.run(size, &block)"],
  ["chained-new", `${SIZED}\ndef run(&step) = @size`, "Job.new(1).run", "and call Job.run(size)"],
  ["chained-new", `def self.run(id) = new(id + 1).run\n${SIZED}\ndef run = @size`, "", "still write Job.run(id)"],
  ["stateless-class", "def self.run(n = 1) = new.run(n) + 1\ndef run(n) = n", "", "still write Job.run"],
  ["stateless-class", "def self.start(n) = new.run(n)\ndef run(n) = n", "Job.new.run(1)", "and call Job.run(n)"],
  ["static-class", "def self.lock = yield", "Job.lock { 1 }", "still write Job.lock(&block)"],
  ["static-class", "def self.method_missing(name, *) = name", "Job.start 1", "still write Job.start(1)"],
  ["static-class", "def self.const_missing(name) = name\ndef self.run = 1", "", "still write Job.run"],
  ["static-class", "LIMIT = 1\ndef self.const_missing(name) = name", "", "still write Job::LIMIT"],
])("%s shows what callers write for %j", async ([rule, members, caller, advice]) => {
  const [finding] = await findingsOf(rule, `class Job\n${members}\nend\n${caller}`);
  expect(finding.suggestion.summary).toContain(`${advice}.`);
});

test("the summary names a body that only holds other classes, which has to change too", async () => {
  const files = {
    "lib/table.rb": "class Table\n  def render(rows) = rows.join\nend\nTable.new.render([])",
    "lib/table/row.rb": "class Table\n  class Row; end\nend",
  };
  const [{ suggestion, related }] = await findingsOf("stateless-class", files);
  expect(suggestion.summary).toContain("Change class to module at lib/table/row.rb:1 too.");
  expect(related.at(-1)).toMatchObject({ path: "lib/table/row.rb", message: "also opened here" });
});

test("the summary names a keyword that callers have to spell anew", async () => {
  const code = `class Page
  def initialize(limit:) = @limit = limit
  def rows(all, limit: 5) = all.first([@limit, limit].min)
end
Page.new(limit: 2).rows([])`;
  const [{ suggestion }] = await findingsOf("chained-new", code);
  expect(suggestion.summary).toContain("The keyword limit: becomes page_limit:");
});
