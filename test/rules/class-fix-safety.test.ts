// The grade of each fix, and the reason given for an unsafe one.
import { describe, expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { withScratchProject } from "../../src/testing/scratch-project.js";

const slugger = (members = "", body = "title.downcase") =>
  `class Slugger\n  def slug(title) = ${body}\n${members}\nend\nSlugger.new.slug("A")\n`;
const urlSlugger = (rest) => slugger().replaceAll("Slugger", "UrlSlugger") + rest;
const money = (members = "") => `class Money\n  def self.cents(amount) = amount * 100\n${members}\nend\n`;
const discount = (members = "") =>
  `class Discount\n  def initialize(percent) = @percent = percent\n  def apply(cents) = cents - @percent\n${members}\nend\nDiscount.new(1).apply(2)\n`;
const spec = (subject, example) => ({ "spec/a_spec.rb": `RSpec.describe ${subject} do\n  it { ${example} }\nend\n` });
const namedInSpec = (naming, example) => ({
  "spec/a_spec.rb": `RSpec.describe Money do\n  ${naming}\n  it { ${example} }\nend\n`,
});
const GEMSPEC = { "a.gemspec": "Gem::Specification.new { |spec| spec.name = 'a' }" };
const EXCLUDE = { ".mixlint.yml": 'exclude: ["generated/**"]' };

function gradeOf(rule, code, files) {
  return withScratchProject({ "lib/a.rb": code, ...files }, async (root) => {
    const { findings } = await lint({ cwd: root, root, only: [rule], cache: false, jobs: 1 });
    expect(findings).toHaveLength(1);
    const { fix } = findings[0];
    return fix ? (fix.reason ?? fix.safety) : "none";
  });
}

const CASES = {
  "stateless-class": [
    ["a chained call in a spec", "safe", slugger(), spec("Slugger", 'described_class.new.slug("A")')],
    ["an autoload", "safe", slugger(), { "lib/b.rb": 'autoload :Slugger, "a"' }],
    ["a method named like a global function", "safe", slugger("private def open = 1")],
    ["a helper reached by send", "safe", slugger("private def cut = 1"), spec("Slugger", "Slugger.new.send(:cut)")],
    ["no new", "no new is seen", "", { "lib/slugger.rb": "class Slugger\n  def slug = 1\nend" }],
    ["a kept instance", "an instance is kept", `${slugger()}kept = Slugger.new`],
    ["an instance kept by a test", "a test keeps an instance", slugger(), spec("Slugger", "kept = Slugger.new")],
    ["an implicit subject", "as the subject", slugger(), spec("Slugger", 'subject.slug("A")')],
    ["a stub of new", "a test stubs new", slugger(), spec("Slugger", "allow(Slugger).to receive(:new)")],
    ["Minitest's stub of new", "a test stubs new", slugger(), { "test/a_test.rb": "Slugger.stub(:new, 1) { }" }],
    ["any instance", "allow_any_instance_of", slugger(), spec("Slugger", "allow_any_instance_of(Slugger)")],
    ["Mocha's any instance", "any_instance", slugger(), { "test/a_test.rb": "Slugger.any_instance.stubs(:slug)" }],
    ["a double", "instance_double", slugger(), spec("Slugger", "instance_double(Slugger)")],
    ["a double by name", "by name", slugger(), spec("Slugger", 'instance_double("Slugger")')],
    ["a Sorbet type", "used as a type", `${slugger()}def run(tool) = T.let(tool, Slugger)`],
    [
      "a patch of Object that asks self",
      "may notice",
      `class Object; def kind = self.class; end\n${slugger("", "kind")}`,
    ],
    ["a name with a computed namespace", "fits one", `${slugger()}"#{area}::Slugger".constantize`],
    ["a name with a computed start", "fits one", urlSlugger('name = "#{kind.capitalize}Slugger"')],
    ["a name that is added up", "fits one", urlSlugger('(kind + "Slugger").constantize')],
    ["a name that is camelized", "fits one", urlSlugger('"#{kind}_slugger".camelize.constantize')],
    ["a name with a computed end", "fits one", urlSlugger('Object.const_get("Url#{role}")')],
    ["strings that only look like it", "safe", urlSlugger('p "Url#{n}", "#{kind}_slugger", "#{kind}Mailer"')],
    ...["lib/a/job.rb.erb", "lib/a/job.rb.tt", "lib/a/job.tt", "lib/generators/a/job.erb"].map((path) => [
      `the literal text of ${path}`,
      "a generator's template names it",
      slugger(),
      { [path]: "class <%= name %>\n  TOOL = Slugger.new\nend\n" },
    ]),
    ["the prose of a view", "safe", slugger(), { "app/views/a.html.erb": "<h1>Slugger</h1>" }],
    [
      "a namesake in a template",
      "safe",
      `${slugger()}module Kit; module Slugger; end; end`,
      { "a.rb.tt": "<%= 1 %>Kit::Slugger" },
    ],
    ...[
      ['name.gsub("Kit::", "")', "safe"],
      ['name.delete_prefix("Kit::")', "safe"],
      ['name.start_with?("Box::", "Kit::#{kind}")', "safe"],
      ['name.include?("Kit::")', "safe"],
      ['name.end_with?("Slugger")', "safe"],
      ['name.sub("Box::", "Kit::").constantize', "searched by computed name"],
    ].map(([code, grade]) => [code, grade, `module Kit\n${slugger()}end\n${code}`]),
    ["a second name", "second name", `${slugger()}Tool = Slugger`],
    ["self.class", "self.class would be asked", slugger("", "self.class.name")],
    ["self handed on", "lets self out", slugger("", "title.watch(self)")],
    ["super", "calls super", slugger("private def format(*) = super")],
    ["a name that Module has", "a module has a name of its own", slugger("private def name = 1")],
    ["a helper named require", "a module has a require", slugger('private def require(x) = 1\nrequire "set"')],
    [
      "a helper that a constant's value would reach",
      "a module has a format",
      slugger('private def format(*) = 1\nX = format("")'),
    ],
    ["its name handed on", "its name is handed on", `${slugger()}register(Slugger.name)`],
    ["a block for new", "would be dropped", `${slugger()}Slugger.new { 1 }.slug("A")`],
    ["instance_method", "instance_method is called on it", `${slugger()}Slugger.instance_method(:slug)`],
    ["a public class of a gem", "public in a gem", slugger(), GEMSPEC],
    ["a class method of the same name", "none", slugger("def self.slug(title) = new.slug(title.strip)")],
    ["a bare call that a class method would catch", "none", slugger("def self.format = 1", "format(title)")],
    ["a subclass in a test", "none", slugger(), { "test/a_test.rb": "class Loud < Slugger; end" }],
    ["a caller in an excluded file", "none", slugger(), { ...EXCLUDE, "generated/a.rb": "Slugger.new.slug(1)" }],
  ],
  "static-class": [
    ["a stub of its own method", "safe", money(), spec("Money", "allow(Money).to receive(:cents)")],
    ["Minitest's stub of its own method", "safe", money(), { "test/a_test.rb": "Money.stub(:cents, 1) { }" }],
    ["a caller in an excluded file", "safe", money(), { ...EXCLUDE, "generated/a.rb": "Money.cents(1)" }],
    ["the class as the subject", "safe", money(), namedInSpec("subject { described_class }", "subject.cents(1)")],
    ["the class in a let", "safe", money(), namedInSpec("let(:money) { Money }", "money.send(:cents, 1)")],
    ["a let that is sent new", "stored", money(), namedInSpec("let(:money) { Money }", "money.new")],
    ["a named subject that is sent new", "stored", money(), namedInSpec("subject(:money) { Money }", "subject.new")],
    [
      "a subject that is handed on",
      "stored",
      money(),
      namedInSpec("subject { Money }", "expect(subject).to be_a(Class)"),
    ],
    ["a subject that is not named", "stored", money(), namedInSpec("subject { Money }", "is_expected.to be_a(Class)")],
    [
      "a subject that a helper builds",
      "stored",
      money(),
      { ...namedInSpec("subject { Money }", "build"), "spec/support/build.rb": "def build = subject.new" },
    ],
    [
      "a subject that only other specs' shared examples build",
      "safe",
      money(),
      {
        ...namedInSpec("subject { Money }", "subject.cents(1)"),
        "spec/support/maker.rb": 'shared_examples("a maker") { it { subject.new } }',
      },
    ],
    ["its own method on an unresolved name", "safe", `module Bank\n${money()}end\nMoney.cents(1)`],
    ["another method on an unresolved name", "by name", `module Bank\n${money()}end\nMoney.superclass`],
    ["a wholly computed name", "safe", `${money()}kind.constantize`],
    [
      "a private constant of a gem",
      "safe",
      `module Bank\n${money()}private_constant :Money\nMoney.cents(1)\nend`,
      GEMSPEC,
    ],
    [
      "a computed name in its namespace",
      "searched by computed name",
      `module Bank\n${money()}end\nBank::Money.cents(1)\n"Bank::#{kind}".constantize`,
    ],
    ["a name from the standard library", "standard library", "class Tempfile\n  def self.folder = 1\nend"],
    ["its ancestors", "ancestors", money("def self.line = ancestors")],
    [
      "a constant found through Object",
      "through its ancestors",
      `module Limits\n  MAX = 1\nend\ninclude Limits\n${money()}Money::MAX`,
    ],
    [
      "such a constant in a string",
      "through its ancestors",
      `module Limits\n  MAX = 1\nend\ninclude Limits\n${money()}puts "#{Money::MAX}"`,
    ],
    ["an inherited hook on Object", "inherited hook", `def Object.inherited(child) = puts(child)\n${money()}`],
    ["an instance in a test", "none", money(), { "test/a_test.rb": "Money.new" }],
    ["superclass in a test", "none", money(), { "test/a_test.rb": "Money.superclass" }],
    ["a definition in an excluded file", "none", money(), { ...EXCLUDE, "generated/a.rb": "class Money; end" }],
  ],
  "chained-new": [
    ["plain calls", "every caller changes", discount()],
    ["an instance kept by a test", "none", discount(), spec("Discount", "kept = Discount.new(1)")],
    ["a block for new", "none", `${discount()}Discount.new(1) { 2 }.apply(3)`],
  ],
};

describe.for(Object.entries(CASES))("%s", ([rule, cases]) => {
  test.for(cases)("%s: %s", async ([, expected, code, files]) => {
    const grade = await gradeOf(rule, code, files);
    if (expected === "safe" || expected === "none") expect(grade).toBe(expected);
    else expect(grade).toContain(expected);
  });
});
