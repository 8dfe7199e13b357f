// Suggestions that would go wrong if the method were simply moved. Ruby runs each in place of the flagged code.
import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

async function suggested(rule, program) {
  const [finding] = await findingsOf(rule, program);
  return finding.suggestion.code;
}

async function printedBy(source) {
  const [{ stdout }] = await runRubyBatch([{ "main.rb": source }]);
  return stdout;
}

test("a block that is patched in from a method keeps that method's locals", async () => {
  const within = (code) => `def label(string, text)\n${code}\nstring\nend`;
  const code = await suggested("monkey-patch", within("String.define_method(:tag) { text }"));
  expect(await printedBy(`${within(code)}\np label(+"a", "b").tag, "c".respond_to?(:tag)`)).toBe('"b"\nfalse\n');
});

test("an alias of a chain's new body moves with it", async () => {
  const page = 'class Page\n  def escape = "a"\nend';
  const chain = "class Page\n  alias raw escape\n  def escape = raw.upcase\n  alias h escape\nend";
  const code = await suggested("alias-chain", `${page}\n${chain}`);
  expect(await printedBy(`${page}\n${code}\np Page.new.h`)).toBe('"A"\n');
});

test("a kept wrapper's name runs its own layer, and an alias of the whole chain runs them all", async () => {
  const page = 'class Page\n  def title = "a"\nend';
  const chain = `class Page
  def title_with_stars = "*#{title_without_stars}"
  alias title_without_stars title
  alias title title_with_stars
  def title_with_box = "[#{title_without_box}]"
  alias title_without_box title
  alias title title_with_box
  alias t title
end`;
  const use = "puts Page.new.title, Page.new.title_with_stars, Page.new.t";
  const code = await suggested("alias-chain", `${page}\n${chain}\n${use}`);
  expect(await printedBy(`${page}\n${code}\n${use}`)).toBe(await printedBy(`${page}\n${chain}\n${use}`));
});

test("a module of functions that is handed to the gem is the project's own", async () => {
  const files = {
    "Gemfile.lock": "GEM\n  specs:\n    hopper (1.0.0)\n",
    "config/jobs.rb": "module Hopper\n  module Mail\n    def self.perform(id) = puts(id)\n  end\nend",
  };
  expect(await findingsOf("monkey-patch", files)).toHaveLength(1);
  expect(await findingsOf("monkey-patch", { ...files, "main.rb": "Hopper.enqueue(Hopper::Mail, 1)" })).toEqual([]);
});

test.for([
  ["class Hopper::Log\n  def self.write(text) = puts(text)\nend", "Hopper::Log.write(1)", "Hopper::Log.rotate"],
  ["class Hopper::Sweep\n  def run = puts(1)\nend", "Hopper::Sweep.new.run", "Hopper::Sweep.new(3).run"],
  ["module Hopper::Codes\n  def self.valid?(code) = !!code\nend", "Hopper::Codes.valid?(1)", "include Hopper::Codes"],
])("%s is the project's own, until it is asked for more than it has", async ([body, ownUse, gemUse]) => {
  const files = { "Gemfile.lock": "GEM\n  specs:\n    hopper (1.0.0)\n", "config/extra.rb": body };
  expect(await findingsOf("monkey-patch", { ...files, "main.rb": ownUse })).toEqual([]);
  expect(await findingsOf("monkey-patch", { ...files, "main.rb": `${ownUse}\n${gemUse}` })).toHaveLength(1);
});

test.for([
  ["class Hopper::Types::Money\n  def cast(value) = value.to_i\nend", "Hopper.register(:money, self)"],
  ["class Hopper::Strategies::Card\n  def start = redirect(1)\nend", "include Hopper::Strategy"],
])("%s is the project's own with %s in its body", async ([body, sign]) => {
  const lock = { "Gemfile.lock": "GEM\n  specs:\n    hopper (1.0.0)\n" };
  expect(await findingsOf("monkey-patch", { ...lock, "config/extra.rb": body })).toHaveLength(1);
  expect(
    await findingsOf("monkey-patch", { ...lock, "config/extra.rb": body.replace(/end$/, `${sign}\nend`) }),
  ).toEqual([]);
});

test("a module of the project's is not the gem's whose name only runs together to the same", async () => {
  const wrapper = "module NetSsh\n  module Guard\n    def run = session.run\n  end\nend";
  const files = { "Gemfile.lock": "GEM\n  specs:\n    net-ssh (1.0.0)\n", "lib/net_ssh.rb": wrapper };
  expect(await findingsOf("monkey-patch", files)).toEqual([]);
});

test("a chain's suggestion names the macro that the wrapper was given to", async () => {
  const source = "class Job\n  def run = 1\n  alias plain run\n  retried def run = plain + 1\nend";
  expect((await findingsOf("alias-chain", source))[0].suggestion.summary).toContain("Keep retried :run in the class.");
});

test("a class with a file of its own is new, unless the path or the code speaks of patching", async () => {
  const lock = { "Gemfile.lock": "GEM\n  specs:\n    hopper (1.0.0)\n" };
  const feed = (body) => `module Hopper\n  class Feed\n    def title = ${body}\n  end\nend`;
  const count = async (path, body) => (await findingsOf("monkey-patch", { ...lock, [path]: feed(body) })).length;
  expect(await count("lib/import/feed.rb", "name")).toBe(0);
  expect(await count("lib/import/feed.rb", "super")).toBe(1);
  expect(await count("lib/core_ext/feed.rb", "name")).toBe(1);
  expect(await count("config/initializers/feed.rb", "name")).toBe(1);
  const withNamesake = `module Import\n  class Feed\n  end\nend\n${feed("name")}`;
  expect(await findingsOf("monkey-patch", { ...lock, "lib/import/feed.rb": withNamesake })).toHaveLength(1);
});

test("a patch in a load hook is mixed in from that hook", async () => {
  const code = await suggested("monkey-patch", "ActiveSupport.on_load(:active_record) do\n  def limit = 3\nend");
  const hooks = "module ActiveSupport\n  def self.on_load(name, &block) = $hook = block\nend";
  const late = "module ActiveRecord\n  class Base; end\nend\nActiveRecord::Base.class_eval(&$hook)";
  expect(await printedBy(`${hooks}\n${code}\n${late}\np ActiveRecord::Base.new.limit`)).toBe("3\n");
});

test("only a patch within to_prepare is told to stay there", async () => {
  const patch = (name) => `  ActiveJob::Base.class_eval do\n    def ${name} = 3\n  end`;
  const source = `Rails.configuration.to_prepare do\n${patch("inside")}\nend\nbegin\n${patch("outside")}\nend`;
  const findings = await findingsOf("monkey-patch", source);
  expect(findings.map(({ suggestion }) => suggestion.summary.includes("within to_prepare"))).toEqual([true, false]);
});

test("a script's top-level include gives a patch nothing to replace", async () => {
  const files = {
    "bin/setup.rb": 'require "fileutils"\ninclude FileUtils',
    "a.rb": "class Hash\n  def remove = 1\nend",
  };
  expect((await findingsOf("monkey-patch", files))[0].message).toContain("Hash#remove adds a method");
});

test("a backport is no patch, but what follows its guard is", async () => {
  const body = "  class ActiveJob::Batch\n    def size = jobs.size\n  end\n";
  const guard = "unless defined?(ActiveJob::Batch)\n";
  expect(await findingsOf("monkey-patch", `${guard}${body}end`)).toEqual([]);
  expect(await findingsOf("monkey-patch", `${guard}  warn 1\nelse\n${body}end`)).toHaveLength(1);
});

test("a decorator's mix-in sees through a Sorbet assertion, and keeps its own name", async () => {
  const code = await suggested(
    "method-missing-decorator",
    `class Stock < SimpleDelegator
  def size = T.must(__getobj__).size * 2
  def title = self.class.name
end`,
  );
  expect(await printedBy(`object = [1]\n${code}\np object.size, object.title`)).toBe('2\n"Stock"\n');
});

test("extend self is not offered to a function that needs a method of its includer", async () => {
  const host = 'class Script\n  include Header\n  def source = "#!ruby"\nend';
  const helper = "module Header\n  private def first_line = source.lines.first\nend";
  const fn = 'module Header\n  module_function def shebang? = first_line.start_with?("#!")\nend';
  const [{ suggestion, fix }] = await findingsOf("broken-module-function", `${helper}\n${fn}\n${host}`);
  expect(fix).toBeFalsy();
  expect(await printedBy(`${helper}\n${suggestion.code}\n${host}\np Script.new.shebang?`)).toBe("true\n");
});

test("a patch on a gem without source still finds the gem's constants", async () => {
  const gem = "module ActiveJob\n  LIMIT = 3\n  class Base; end\nend";
  const code = await suggested("monkey-patch", "module ActiveJob\n  class Base\n    def limit = LIMIT\n  end\nend");
  expect(await printedBy(`${gem}\n${code}\np ActiveJob::Base.new.limit`)).toBe("3\n");
});

test("a project with views, which cannot use a refinement, is offered a mix-in", async () => {
  const patch = { "main.rb": "class String\n  def shout = upcase\nend" };
  expect(await suggested("monkey-patch", patch)).toContain("using StringShout");
  expect(await suggested("monkey-patch", { ...patch, "show.html.erb": "<%= title.shout %>" })).toContain(
    "String.include(StringShout)",
  );
});

test("a decorator's set-up is given the locals that it needs", async () => {
  const code = await suggested(
    "method-missing-decorator",
    `class Words < SimpleDelegator
  attr_reader :letters
  def initialize(line)
    text = line.strip
    @letters = text.size
    super(text.split)
  end
end`,
  );
  expect(await printedBy(`line = " a b "\n${code}\np Words.wrap(line).letters`)).toBe("3\n");
});

test.for([
  ["its own", 'class Nic\n  def password = "x"\nend'],
  ["an inherited", 'class Base\n  def password = "x"\nend\nclass Nic < Base\nend'],
])("the saved name of %s method stays if other code calls it", async ([, nic]) => {
  const caller = "class Nic\n  def login = raw\nend";
  const chain = 'class Nic\n  alias raw password\n  def password = raw.tr("x", "*")\nend';
  const code = await suggested("alias-chain", `${nic}\n${chain}\n${caller}`);
  expect(await printedBy(`${nic}\n${code}\n${caller}\nputs Nic.new.password, Nic.new.login`)).toBe("*\nx\n");
});

test("a chain's own super still passes the saved method by", async () => {
  const page = 'class Base\n  def title = "a"\nend\nclass Page < Base\n  def title = "b"\nend';
  const chain = "class Page\n  alias raw title # raw is the old one\n  def title = super + raw\nend";
  const code = await suggested("alias-chain", `${page}\n${chain}`);
  expect(code).not.toContain("raw");
  expect(await printedBy(`${page}\n${code}\nputs Page.new.title`)).toBe("ab\n");
});

test("a wrapper's own name stays if other code calls it", async () => {
  const use = 'puts "a".center(3), "a".center_with_stars(3)';
  const patch = `class String
  def center_with_stars(width) = center_without_stars(width, "*")
  alias center_without_stars center
  alias center center_with_stars
end`;
  const findings = await findingsOf("monkey-patch", `${patch}\n${use}`);
  const { suggestion } = findings.find(({ symbol }) => symbol === "String#center");
  expect(await printedBy(`${suggestion.code}\n${use}`)).toBe("*a*\n*a*\n");
});

test.for([
  [
    "a constant that is named from within the gem's namespace",
    "module ActiveJob\n  class Base; end\nend",
    "module ActiveJob\n  Base.class_eval do\n    def limit = 3\n  end\nend",
    "p ActiveJob::Base.new.limit",
  ],
  [
    "nothing of a receiver in brackets",
    "module ActiveJob\n  class Base; end\nend",
    "def (ActiveJob::Base).limit = 3",
    "p ActiveJob::Base.limit",
  ],
  [
    "a class variable that it updates, and shares with the body",
    "module ActiveJob\n  class Base\n    @@limit = 1\n    def self.limit = @@limit\n  end\nend",
    "class ActiveJob::Base\n  @@limit = 1\n  def widen\n    @@limit ||= 7\n    @@limit += 1 + 1 if defined?(@@limit)\n  end\nend",
    "ActiveJob::Base.new.widen\np ActiveJob::Base.limit",
  ],
  [
    "the chain that alias_method_chain makes of it",
    "module ActiveJob\n  class Base\n    def limit = 1\n  end\nend",
    "class ActiveJob::Base\n  def limit_with_slack = limit_without_slack + 2\n  alias_method_chain :limit, :slack\nend",
    "p ActiveJob::Base.new.limit",
  ],
  [
    "a constant that follows a quote in a regular expression",
    "module ActiveJob\n  class Base; end\nend",
    "class ActiveJob::Base\n  LIMIT = 3\n  def limit = [/'/, LIMIT].last\nend",
    "ActiveJob::Base::LIMIT = 3\np ActiveJob::Base.new.limit",
  ],
  [
    "a class variable",
    "module ActiveJob\n  class Base\n    @@limit = 1\n    def limit = @@limit\n  end\nend",
    "class ActiveJob::Base\n  def widen\n    @@limit = @@limit + 2\n  end\nend",
    "p ActiveJob::Base.new.tap(&:widen).limit",
  ],
  [
    "a super that passes the original by",
    "module ActiveJob\n  module Limits\n    def limit(by) = 0\n  end\nend",
    "module ActiveJob::Limits\n  def limit(by) = super + 1\nend",
    "parent = Class.new { def limit(by) = by }\np Class.new(parent) { include ActiveJob::Limits }.new.limit(2)",
  ],
  [
    "a bare super that switches the original off",
    "module ActiveJob\n  class Parent\n    def limit = 3\n  end\n  class Base < Parent\n    def limit = 0\n  end\nend",
    "ActiveJob::Base.class_eval do\n  def limit = super\nend",
    "p ActiveJob::Base.new.limit",
  ],
  [
    "the copy that module_function makes",
    "module ActiveJob\n  module Limits\n    module_function def limit = 0\n  end\nend",
    "module ActiveJob::Limits\n  def limit = 3\n  module_function :limit\nend",
    "p ActiveJob::Limits.limit",
  ],
  [
    "an undef that makes way for method_missing",
    "module ActiveJob\n  class Base\n    def open = 0\n    def method_missing(*) = 3\n  end\nend",
    "class ActiveJob::Base\n  undef open\nend",
    "p ActiveJob::Base.new.open",
  ],
])("a patch's suggestion keeps %s", async ([, gem, patch, use]) => {
  const code = await suggested("monkey-patch", patch);
  expect(await printedBy(`${gem}\n${code}\n${use}`)).toBe("3\n");
});

test("a method that is swapped for a while gets a switch", async () => {
  const patch = `class String
  def self.loudly
    alias_method :plain_strip, :strip
    alias_method :strip, :upcase
    yield
  ensure
    alias_method :strip, :plain_strip
  end
end`;
  const { suggestion } = (await findingsOf("monkey-patch", patch)).find(({ symbol }) => symbol === "String#strip");
  const use = 'puts "a ".strip\nThread.current[:string_strip] = true\nputs "a".strip';
  expect(await printedBy(`${suggestion.code}\n${use}`)).toBe("a\nA\n");
});

test("patches on two classes of one short name get a module each", async () => {
  const patch = (name) => `class ${name}::Base\n  def label = "${name}"\nend\n`;
  const findings = await findingsOf("monkey-patch", patch("ActiveJob") + patch("ActiveRecord"));
  expect(findings.map(({ suggestion }) => suggestion.code.split("\n")[0])).toEqual([
    "module ActiveJobBaseLabel",
    "module ActiveRecordBaseLabel",
  ]);
});

test("a module attribute's reader and writer move together", async () => {
  const findings = await findingsOf("monkey-patch", "module ActiveJob\n  mattr_accessor :limit\nend");
  expect(new Set(findings.map(({ suggestion }) => suggestion.code)).size).toBe(1);
});

test.for([
  ["class ActiveJob::Base\n  class_attribute :limit, default: 3\nend", "class_attribute :limit, default: 3"],
  ["class ActiveJob::Base\n  thread_mattr_accessor :limit\nend", "thread_mattr_accessor :limit"],
  ["class ActiveJob::Base\n  cattr_reader(:limit) { 3 }\nend", "cattr_reader(:limit) { 3 }"],
  ["String.mattr_accessor :limit, instance_writer: false", "mattr_accessor :limit, instance_writer: false"],
  ["String.send(:class_attribute, :limit)", "class_attribute(:limit)"],
  ["class ActiveJob::Base\n  delegate :size, :first, to: :LIMITS\nend", "delegate :size, :first, to: :LIMITS"],
])("the macro in %j is still called on its class", async ([patch, call]) => {
  const findings = await findingsOf("monkey-patch", patch);
  const [code, ...others] = new Set(findings.map(({ suggestion }) => suggestion.code));
  expect(others).toEqual([]);
  expect(code).toContain(`base.class_eval do\n      ${call}\n`);
  expect(code).toMatch(/^(?:ActiveJob::Base|String)\.include\(/m);
});

test("delegators move to a module together, with what they need", async () => {
  const patch = "class String\n  extend Forwardable\n  def_delegators :chars, :first, :last\n  private :last\nend";
  const code = await suggested("monkey-patch", patch);
  const use = 'p "ab".first, "ab".respond_to?(:last)';
  expect(await printedBy(`require "forwardable"\n${code}\n${use}`)).toBe('"a"\nfalse\n');
});

test.for([
  ["class ActiveRecord::Base\n  def base_kind? = 1\nend", ["ActiveRecordBaseKind"]],
  ["class Date\n  def date_kind = 1\n  def date_kind? = 1\nend", ["DateKind", "DateKindQuery"]],
  ["class Date\n  def date_label = 1\nend", ["DateLabel"]],
  [
    "class Date\n  def label = 1\n  def date_label = 1\n  def label? = 1\nend",
    ["DateLabel", "DateDateLabel", "DateLabelQuery"],
  ],
  ["module ActiveJob::Roles::InstanceMethods\n  def admin? = 1\nend", ["RolesAdmin"]],
])("the modules for %j are named %j", async ([patch, names]) => {
  const findings = await findingsOf("monkey-patch", patch);
  expect(findings.map(({ suggestion }) => /^module (\w+)/.exec(suggestion.code)?.[1])).toEqual(names);
});

test.for([
  ["class String\n  def upcase = 1\nend", true],
  ["class ActiveJob::Queue\n  def size = super\nend\nActiveJob::Queue.new", true],
  ["class ActiveJob::Queue\n  def size = super\nend", false],
  ["class ActiveRecord::Base\n  def save = super\nend", false],
  ["class String\n  def initialize = 1\nend", false],
])("extending one object is offered for %j: %s", async ([patch, isOffered]) => {
  expect((await suggested("monkey-patch", patch)).includes("for one object alone")).toBe(isOffered);
});

test("an alias that stays behind is said to come after the module", async () => {
  const patch = "class ActiveJob::Base\n  def label = 3\n  alias tag label\nend";
  const [{ suggestion }] = await findingsOf("monkey-patch", patch);
  expect(suggestion.summary).toContain("before the alias tag (main.rb:3)");
  const [gem, rest] = ["module ActiveJob\n  class Base; end\nend", "class ActiveJob::Base\n  alias tag label\nend"];
  expect(await printedBy(`${gem}\n${suggestion.code}\n${rest}\np ActiveJob::Base.new.tag`)).toBe("3\n");
});

test("an alias that saves the original is said to come before the module", async () => {
  const patch = "class String\n  alias plain_strip strip\n  def strip = relay(:plain_strip)\nend";
  const [{ suggestion }] = await findingsOf("monkey-patch", patch);
  expect(suggestion.summary).toContain("Keep the alias plain_strip (main.rb:2) ahead of it");
});

test("a hook that mixes in one of the gem's modules by its short name stays in the gem's namespace", async () => {
  const gem = "module Ledger\n  module Sums\n    def sum = 3\n  end\nend";
  const host = "class Book\n  include Ledger\nend";
  const code = await suggested("monkey-patch", {
    "Gemfile.lock": "GEM\n  specs:\n    ledger (1.0.0)\n",
    "config/patch.rb": "module Ledger\n  def self.included(base)\n    base.extend(Sums)\n  end\nend",
    "main.rb": host,
  });
  expect(await printedBy(`${gem}\n${code}\n${host}\np Book.sum`)).toBe("3\n");
});

const HOPPER = "vendor/bundle/ruby/3.3.0/gems/hopper-1.0.0/lib";

/** What `use` prints with the gem and the patch, and then with the gem and the first suggestion. */
async function printedWithGem(gemFiles, patch, use) {
  const installed = Object.entries(gemFiles).map(([path, code]) => [`${HOPPER}/${path}`, code]);
  const lock = "GEM\n  specs:\n    hopper (1.0.0)\n";
  const code = await suggested("monkey-patch", {
    ...Object.fromEntries(installed),
    "Gemfile.lock": lock,
    "a.rb": patch,
  });
  const gem = Object.values(gemFiles).join("\n");
  return Promise.all([patch, code].map((each) => printedBy(`${gem}\n${each}\n${use}`)));
}

test.for(["run", "added"])("a moved %s still finds a constant in a file of the gem that is not read", async (name) => {
  const gem = {
    "hopper/job.rb": "module Hopper\n  class Job\n    def run = 1\n  end\nend",
    "hopper/errors.rb": "module Hopper\n  class Jam; end\nend",
  };
  const patch = `module Hopper\n  class Job\n    def ${name} = Jam\n  end\nend`;
  expect(await printedWithGem(gem, patch, `p Hopper::Job.new.${name}`)).toEqual(["Hopper::Jam\n", "Hopper::Jam\n"]);
});

test("a word in a heredoc is not spelled out as a constant", async () => {
  const gem = { "hopper.rb": "module Hopper\n  class Job\n    SIZE = 2\n  end\nend" };
  const patch = "module Hopper\n  class Job\n    def why = <<~SIZE\n      Job of #{SIZE}\n    SIZE\n  end\nend";
  expect(await printedWithGem(gem, patch, "puts Hopper::Job.new.why")).toEqual(["Job of 2\n", "Job of 2\n"]);
});

test("a removal that uncovers the next method goes on doing so", async () => {
  const gem = { "hopper.rb": "module Hopper\n  module Moves\n    def back(n) = :gem\n  end\nend" };
  const patch = "module Hopper::Moves\n  remove_method :back\nend";
  const use = "base = Class.new { def back(n) = n }\np Class.new(base) { include Hopper::Moves }.new.back(3)";
  expect(await printedWithGem(gem, patch, use)).toEqual(["3\n", "3\n"]);
});

test("a block that is patched in from a loop keeps the loop's variable", async () => {
  const within = (code) => `class String\n  %i[upcase reverse].each do |step|\n    ${code}\n  end\nend`;
  const code = await suggested("monkey-patch", within('define_method(:"#{step}_twice") { (self * 2).send(step) }'));
  expect(await printedBy(`${within(code)}\nputs "ab".upcase_twice, "ab".reverse_twice`)).toBe("ABAB\nbaba\n");
});

test("a reader and its writer move together", async () => {
  const code = await suggested("monkey-patch", "class Time\n  attr_accessor :tag\nend");
  expect(code).toContain("attr_accessor :tag");
});

test("an alias that saves what a prepended module then wraps is no patch", async () => {
  const saving = "module Loud\n  def upcase = super + '!'\nend\nclass String\n  alias plain upcase\n";
  expect(await findingsOf("monkey-patch", `${saving}end`)).toHaveLength(1);
  expect(await findingsOf("monkey-patch", `${saving}  prepend Loud\nend`)).toEqual([]);
});

test("a module with a file of its own under app/ is new in a gem's namespace", async () => {
  const lock = { "Gemfile.lock": "GEM\n  specs:\n    hopper (1.0.0)\n" };
  const code = "module Hopper\n  module Tools\n    def list = fetch\n  end\nend";
  expect(await findingsOf("monkey-patch", { ...lock, "lib/tools.rb": code })).toHaveLength(1);
  expect(await findingsOf("monkey-patch", { ...lock, "app/hopper/tools.rb": code })).toEqual([]);
});

test("a word in a list, a pattern or a percent string is not spelled out as a constant", async () => {
  const gem = { "hopper.rb": "module Hopper\n  class Job\n    SIZE = 2\n  end\nend" };
  const patch = "class Hopper::Job\n  def all = [%w[SIZE], %q(SIZE), /SIZE/, 1 < SIZE, [] << SIZE] # it's SIZE\nend";
  const printed = '[["SIZE"], "SIZE", /SIZE/, true, [2]]\n';
  expect(await printedWithGem(gem, patch, "p Hopper::Job.new.all")).toEqual([printed, printed]);
});

test("the new body of a chain keeps its class's class variables", async () => {
  const gem = { "hopper.rb": "module Hopper\n  class Job\n    def run(n) = n\n  end\nend" };
  const setUp = "class Hopper::Job\n  @@step = 2\nend";
  const patch = `${setUp}\nclass Hopper::Job\n  alias plain run\n  def run(n) = plain(n + @@step)\nend`;
  const withSetUp = { ...gem, "hopper/set_up.rb": setUp };
  expect(await printedWithGem(withSetUp, patch, "p Hopper::Job.new.run(1)")).toEqual(["3\n", "3\n"]);
});

test("a patch of another class within a load hook stays within it", async () => {
  const patch = "ActiveSupport.on_load(:action_view) do\n  Hopper::Job.class_eval do\n    def run = 1\n  end\nend";
  const [{ suggestion }] = await findingsOf("monkey-patch", patch);
  expect(suggestion.summary).toContain("Keep it within on_load.");
});

test("a class that is removed and written anew is no patch, nor is what it holds", async () => {
  const body =
    "module ActiveSupport\n  class Cache\n    def read = @store\n    class Entry\n      def size = @size\n    end\n  end\nend";
  expect(await findingsOf("monkey-patch", body)).toHaveLength(2);
  expect(await findingsOf("monkey-patch", `ActiveSupport.send(:remove_const, :Cache)\n${body}`)).toEqual([]);
});

test("a constant of class << self is spelled through the singleton class", async () => {
  const gem = { "hopper.rb": "module Hopper\n  class Job; end\nend" };
  const setUp = "class Hopper::Job\n  class << self\n    LIMIT = 3\n  end\nend";
  const patch = "class Hopper::Job\n  class << self\n    LIMIT = 3\n    def limit = LIMIT\n  end\nend";
  const [, printed] = await printedWithGem({ ...gem, "hopper/set_up.rb": setUp }, patch, "p Hopper::Job.limit");
  expect(printed).toBe("3\n");
});

test("a reopening that names its parent still defines the class where the gem has not yet", async () => {
  const code = await suggested("monkey-patch", {
    "Gemfile.lock": "GEM\n  specs:\n    hopper (1.0.0)\n",
    [`${HOPPER}/hopper.rb`]: "module Hopper\n  class Job < String; end\nend",
    "a.rb": "module Hopper\n  class Job < String\n    def run = upcase\n  end\nend",
  });
  expect(await printedBy(`${code}\nputs Hopper::Job.new("a").run`)).toBe("A\n");
});

test.for(["remove_method :chop", "remove_possible_method :chop"])("%s before a patch has to go", async (removal) => {
  const [{ suggestion }] = await findingsOf("monkey-patch", `class String\n  ${removal}\n  def chop = 1\nend`);
  expect(suggestion.summary).toContain("Drop the removal at main.rb:2.");
});

test("a module that is made in place is not wrapped in its load hook again", async () => {
  const patch = "ActiveSupport.on_load(:active_record) do\n  limit = 2\n  define_method(:limit) { limit }\nend";
  const code = await suggested("monkey-patch", patch);
  const base = "module ActiveRecord\n  class Base; end\nend\nlimit = 2";
  expect(await printedBy(`${base}\n${code}\np ActiveRecord::Base.new.limit`)).toBe("2\n");
});

test("an operator's super goes on reaching what it did", async () => {
  const gem = { "hopper.rb": "module Hopper\n  class Job\n    def ==(other) = :gem\n  end\nend" };
  const patch = "class Hopper::Job\n  def ==(other)\n    super or other == 1\n  end\nend";
  const use = "job = Hopper::Job.new\np [job == job, job == 1, job == 2]";
  expect(await printedWithGem(gem, patch, use)).toEqual(["[true, true, false]\n", "[true, true, false]\n"]);
});

test.for([
  "alias plain to_s\n  alias other to_s\n  def to_s(raw = nil) = raw ? plain : other",
  "alias plain to_s\n  def to_s = parent ? parent.plain : plain",
  "def to_s_with_cast = 1\n  alias_method_chain :to_s, :cast",
  "def to_s_with_cast = parent.to_s_without_cast\n  alias_method_chain :to_s, :cast",
])("a wrapper that one super cannot serve is no chain: %s", async (body) => {
  expect(await findingsOf("alias-chain", `class Page\n  ${body}\nend`)).toEqual([]);
});

test("a chain in a module that is in Object too is spared", async () => {
  const code = "module Out\n  alias plain puts\n  def puts(text) = plain(text)\nend\nclass Job\n  include Out\nend";
  expect(await findingsOf("alias-chain", code)).toHaveLength(1);
  expect(await findingsOf("alias-chain", `${code}\ninclude Out`)).toEqual([]);
  expect(await findingsOf("alias-chain", { "a.rb": code, "a.rake": "task :run do\n  include Out\nend" })).toEqual([]);
});

test("a name that is kept from alias_method_chain needs no public alias_method", async () => {
  const page = 'class Page\n  def title = "a"\nend';
  const chain = 'class Page\n  def title_with_star = "*#{title_without_star}"\n  alias_method_chain :title, :star\nend';
  const use = "puts Page.new.title, Page.new.title_without_star";
  const code = await suggested("alias-chain", `${page}\n${chain}\n${use}`);
  expect(await printedBy(`Module.send(:private, :alias_method)\n${page}\n${code}\n${use}`)).toBe("*a\na\n");
});

test("a chain on an unseen class's initialize is prepended, and keeps that class's constants", async () => {
  const gem = "class Hopper\n  SIZE = 2\n  attr_reader :size\n  def initialize(size) = @size = size\nend";
  const chain = "class Hopper\n  alias plain initialize\n  def initialize(size) = plain(size * SIZE)\nend";
  expect(await printedBy(`${gem}\n${await suggested("alias-chain", chain)}\np Hopper.new(3).size`)).toBe("6\n");
});

test("a chain whose wrapper is out of sight says where that body goes", async () => {
  const code = await suggested("alias-chain", "class Page\n  alias_method_chain :title, :star\nend");
  expect(code).toContain("# The body of title_with_star, with super for title_without_star.");
});

test("a chain that stands in for prepend on an old Ruby is spared", async () => {
  const chain = (test) =>
    `class Page\n  def title = 1\n  if ${test}\n    alias plain title\n    def title = plain + 1\n  end\nend`;
  const [{ suggestion }] = await findingsOf("alias-chain", chain("ENV['LOUD']"));
  expect(suggestion.summary).toContain("only where its chain is made now");
  expect(await findingsOf("alias-chain", chain("!respond_to?(:prepend)"))).toEqual([]);
});

const FRAMED = (hosts) => `module Hopper
  module Framed
    def run = "[#{super}]"
  end
  class Job
    def run = "a"
  end
  class Task; end
  ${hosts.map((host) => `${host}.prepend(Framed)`).join("\n  ")}
end`;
const NEW_RUN = 'class Hopper::Job\n  def run = "b"\nend';

test("a patch that stands behind a gem's own prepend stays behind it", async () => {
  const printed = await printedWithGem({ "hopper.rb": FRAMED(["Job"]) }, NEW_RUN, "puts Hopper::Job.new.run");
  expect(printed).toEqual(["[b]\n", "[b]\n"]);
});

test("where that module has other hosts too, the suggestion says what changes", async () => {
  const [{ suggestion }] = await findingsOf("monkey-patch", {
    "Gemfile.lock": "GEM\n  specs:\n    hopper (1.0.0)\n",
    [`${HOPPER}/hopper.rb`]: FRAMED(["Job", "Task"]),
    "a.rb": NEW_RUN,
  });
  expect(suggestion.caveat).toContain("It then runs before Hopper::Framed#run");
});

test("a patch that the gem overwrites later is not brought to life", async () => {
  const [{ suggestion }] = await findingsOf("monkey-patch", {
    "Gemfile.lock": "GEM\n  specs:\n    hopper (1.0.0)\n",
    [`${HOPPER}/hopper.rb`]: "module Hopper\n  class Job; end\nend",
    [`${HOPPER}/hopper/running.rb`]: 'class Hopper::Job\n  def run = "a"\nend',
    "a.rb": `${NEW_RUN}\nrequire "hopper/running"`,
  });
  expect(suggestion.summary).toMatch(/^Delete it: run is defined again at lib\/hopper\/running.rb:2/);
  expect(suggestion.code).not.toMatch(/^Hopper::Job.prepend/m);
});

test.for(["block_given? ? yield : 1", "super"])("a block that the alias dropped does not reach %s", async (body) => {
  const page = `class Base\n  def title = block_given? ? yield : 1\nend\nclass Page < Base\n  def title = ${body}\nend`;
  const code = await suggested("alias-chain", `${page}\nclass Page\n  alias plain title\n  def title = plain + 1\nend`);
  expect(await printedBy(`${page}\n${code}\np Page.new.title { 7 }`)).toBe("2\n");
});

test.for([
  ["2.7", "def shout = upcase", 'p "a".shout'],
  ["3.3", "def shout = upcase", 'p "a".shout'],
  ["3.3", "attr_reader :shout", 'p shout || "A"'],
])("under strict, a core mix-in's suggestion for Ruby %s loads today: %s", async ([version, member, use]) => {
  const loud = `module Loud\n  ${member}\nend`;
  const code = await suggested("monkey-patch", {
    ".mixlint.yml": `preset: strict\nrubyVersion: "${version}"`,
    "main.rb": `${loud}\nString.include(Loud)`,
  });
  expect(await printedBy(`${loud}\n${code}\n${use}`)).toBe('"A"\n');
});

test.for(["mattr_accessor :limit, :delay", "attr_accessor :limit, :delay"])("%s gets one suggestion", async (call) => {
  const findings = await findingsOf("monkey-patch", `class String\n  ${call}\nend`);
  expect(findings.length).toBeGreaterThan(3);
  expect(new Set(findings.map(({ suggestion }) => JSON.stringify(suggestion))).size).toBe(1);
});
