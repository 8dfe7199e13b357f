// The suggestions of ineffective-mixin and mixin-collision, run in Ruby.
import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

const outcomes = async (...programs) =>
  (await runRubyBatch(programs.map((code) => ({ "main.rb": code })))).map(
    ({ error, stdout }) => error?.class ?? stdout.trim(),
  );

const usesAmong = (related) =>
  related.filter(({ message }) => message.includes("used here")).map(({ path, start }) => `${path}:${start.line}`);

const STRICT = { preset: "strict" };
const TAX = "module Tax\n  def self.rate = 2\nend\nclass Order\n  include Tax\nend\n";

test.for([
  ["auto", "module_function"],
  ["module_function", "module_function"],
  ["extend_self", "extend self"],
])("with moduleStyle %s, the suggested module serves its host too", async ([style, keyword]) => {
  const [{ suggestion }] = await findingsOf("ineffective-mixin", {
    ".mixlint.yml": `moduleStyle: ${style}`,
    "main.rb": TAX,
  });
  const use = "p Tax.rate + Order.new.instance_eval { rate }";
  expect(suggestion.code).toContain(keyword);
  expect(await outcomes(TAX + use, `${suggestion.code}\n${use}`)).toEqual(["NameError", "4"]);
});

test("with moduleStyle def_self, the include is dropped", async () => {
  const [{ suggestion }] = await findingsOf("ineffective-mixin", {
    ".mixlint.yml": "moduleStyle: def_self",
    "main.rb": TAX,
  });
  expect(suggestion.summary).toBe("Drop `include Tax`, and call Tax.rate.");
});

test("a host that is itself asked for the function is told to extend the module", async () => {
  const use = "p Tax.rate + Order.rate";
  const [{ suggestion }] = await findingsOf("ineffective-mixin", TAX + use);
  expect(await outcomes(TAX + use, `${suggestion.code}\n${use}`)).toEqual(["NoMethodError", "4"]);
});

test("a hidden method runs once its module is prepended", async () => {
  const framed = 'module Framed\n  def render = "[" + super + "]"\nend\n';
  const flagged = `${framed}class Report\n  include Framed\n  def render = "text"\nend\n`;
  const [{ suggestion }] = await findingsOf("ineffective-mixin", flagged);
  const use = "puts Report.new.render";
  expect(await outcomes(flagged + use, `${framed}${suggestion.code}\n${use}`)).toEqual(["text", "[text]"]);
});

test.for([
  [
    "a variable",
    "module A\n  def a! = @value = 1\n  def a = @value\nend\nmodule B\n  attr_accessor :value\nend",
    "host.a!\nhost.value = 2\np [host.a, host.value]",
    ["[2, 2]", "[1, 2]"],
  ],
  [
    "a private method",
    "module A\n  def a = helper\n  private def helper = 1\nend\nmodule B\n  def b = self.helper\n  private def helper = 2\nend",
    "p [host.a, host.b]",
    ["[2, 2]", "[1, 2]"],
  ],
  [
    "initialize",
    "module A\n  def initialize = @a = 1\nend\nmodule B\n  def initialize\n    @b = 2\n  end\nend",
    "p host.instance_variables",
    ["[:@b]", "[:@a, :@b]"],
  ],
])("mix-ins that collide on %s stop doing so as suggested", async ([, modules, use, expected]) => {
  const flagged = `${modules}\nclass Host\n  include A\n  include B\nend\n`;
  const [{ suggestion }] = await findingsOf("mixin-collision", flagged);
  const run = `host = Host.new\n${use}`;
  expect(await outcomes(flagged + run, `${flagged}${suggestion.code}\n${run}`)).toEqual(expected);
});

test("a rename reaches a callback, and lists the host's own use", async () => {
  const [{ suggestion, related }] = await findingsOf(
    "mixin-collision",
    `module Followable
  extend ActiveSupport::Concern
  included do
    after_follow :accept, if: -> { inbox.accept }
  end
  def retry = send(:accept)
  private def accept = 1
end
module Talkative
  def talk = accept
  private def accept = 2
end
class Creator
  include Followable
  include Talkative
  def greet = accept
end`,
    STRICT,
  );
  expect(suggestion.code).toContain("after_follow :followable_accept, if: -> { inbox.accept }");
  expect(suggestion.code).toContain("send(:followable_accept)");
  expect(usesAmong(related)).toEqual(["main.rb:16"]);
});

test("a name that templates use stays with the method that they reach", async () => {
  const [{ suggestion, related }] = await findingsOf(
    "mixin-collision",
    {
      "main.rb": `module Trial
  extend ActiveSupport::Concern
  included { helper_method :limited? }
  def notice = limited?
  private def limited? = plan.trial?
end
module Quota
  def upload = limited?
  private def limited? = used > 9
end
class FilesController
  include Trial
  include Quota
  def show = account.limited?
end`,
      "other.rb": "class PlansController\n  include Trial\n  def show = limited?\nend",
      "app/views/layouts/main.html.erb": "<%= limited? %>",
    },
    STRICT,
  );
  expect(suggestion.code).toContain("def notice = trial_limited?");
  expect(suggestion.code).not.toMatch(/helper_method|quota_limited/);
  expect(suggestion.caveat).toContain("may mean either module's");
  expect(usesAmong(related)).toEqual(["other.rb:3", "app/views/layouts/main.html.erb:1"]);
});

test("a hidden initialize with other parameters is reached by super", async () => {
  const counted = "module Counted\n  def initialize\n    super\n    @count = 0\n  end\nend\n";
  const flagged = `${counted}class Till\n  include Counted\n  def initialize(name) = @name = name\nend\n`;
  const [{ suggestion }] = await findingsOf("ineffective-mixin", flagged);
  const use = "p Till.new(1).instance_variable_get(:@count)";
  expect(await outcomes(flagged + use, `${counted}${suggestion.code}\n${use}`)).toEqual(["nil", "0"]);
});

test("a prepended module's included hook still runs", async () => {
  const framed = `module Framed
  def self.included(host) = host.const_set(:EDGE, "|")
  def render = self.class::EDGE + super
end\n`;
  const flagged = `${framed}class Report\n  include Framed\n  def render = "text"\nend\n`;
  const [{ suggestion }] = await findingsOf("ineffective-mixin", flagged);
  expect(await outcomes(`${framed}${suggestion.code}\nputs Report.new.render`)).toEqual(["|text"]);
});

test("colliding initializers with parameters get a warning about super's arguments", async () => {
  const [{ suggestion }] = await findingsOf(
    "mixin-collision",
    `module Named
  def initialize(name = nil) = @name = name
end
module Placed
  def initialize(x = 0, y = 0) = @point = [x, y]
end
class Town
  include Named
  include Placed
end`,
    STRICT,
  );
  expect(suggestion.summary).toContain("Give super only the arguments that the next initialize takes");
});

test("a module that Module.new makes empty is there to be filled", async () => {
  const host = "class Page\n  include Flags\nend";
  expect(await findingsOf("ineffective-mixin", `module Flags; end\n${host}`)).toHaveLength(1);
  expect(await findingsOf("ineffective-mixin", `Flags = Module.new\n${host}`)).toEqual([]);
});

test.for([
  ["callers name the module", "lib/tax.rb", "def total = Tax.rate", /^Drop/],
  ["the host has that method", "lib/tax.rb", "def rate = 1", /^Drop/],
  ["every view would get the method", "app/helpers/tax.rb", "def total = 1", /^Drop/],
  ["the host misses the method", "lib/tax.rb", "def total = rate + Tax.rate", /^Use module_function/],
])("the advice for an include that gives nothing, where %s", async ([, path, method, advice]) => {
  const files = {
    [path]: "module Tax\n  def self.rate = 2\nend",
    "a.rb": `class Order\n  include Tax\n  ${method}\nend`,
  };
  expect((await findingsOf("ineffective-mixin", files))[0].suggestion.summary).toMatch(advice);
});

test("a hidden Concern is not told to be prepended where another's included block would be skipped", async () => {
  const program = (block) => `module Limits\n  extend ActiveSupport::Concern\n  ${block}\nend
module Guarded\n  extend ActiveSupport::Concern\n  include Limits\n  def run = super\nend
class Job\n  include Guarded\n  def run = 1\nend`;
  expect(await findingsOf("ineffective-mixin", program("MAX = 1"))).toHaveLength(1);
  expect(await findingsOf("ineffective-mixin", program("included { attr_reader :limit }"))).toEqual([]);
});

test("a helper's function that needs the view is not told to extend self", async () => {
  const code = "module NavHelper\n  module_function\n  def link = path\n  private\n  def path = request.path\nend";
  const [{ suggestion }] = await findingsOf("broken-module-function", { "app/helpers/nav_helper.rb": code });
  expect(suggestion.summary).toMatch(/^Drop module_function for link/);
});

test("a module that gives nothing to many hosts is reported once", async () => {
  const hosts = ["Cart", "Bill"].map((name) => `class ${name}\n  include Tax\nend\n`).join("");
  const findings = await findingsOf("ineffective-mixin", TAX + hosts);
  expect(findings.map(({ symbol }) => symbol)).toEqual(["Order"]);
  expect(findings[0].related.map(({ message }) => message)).toEqual(["the module", "nor does Cart", "nor does Bill"]);
});

test.for([
  ["def valid?(context = nil) = context", "def valid? = true", "def valid?(context = nil) = true"],
  ["def valid?(context) = context", "def valid? = true", "def form_valid? = true"],
])("a method that hides `%s` works as suggested", async ([inherited, own, advice]) => {
  const model = `class Model\n  def save = valid?(:save)\n  ${inherited}\nend\n`;
  const [{ suggestion }] = await findingsOf("shadowed-method", `${model}class Form < Model\n  ${own}\nend`);
  expect(suggestion.code).toContain(advice);
  const run = (form) => `${model}class Form < Model; end\n${form}\np !Form.new.save`;
  expect(await outcomes(run(`class Form; ${own}; end`), run(suggestion.code))).toEqual(["ArgumentError", "false"]);
});

test.for([
  ["the other hosts' module", "module Names\n  def title = 'a'\nend\nclass Post\n  include Names\n  include Slug\nend"],
  ["another host's method", "class Post\n  include Slug\n  def title = 'a'\nend"],
])("a host that lacks a method works with %s", async ([, others]) => {
  const program = `module Slug\n  def slug = title.upcase\nend\n${others}\nclass Page\n  include Slug\nend\n`;
  const use = "puts Page.new.slug";
  const [{ suggestion }] = await findingsOf("missing-host-method", program + use);
  expect(await outcomes(program + use, `${program}${suggestion.code}\n${use}`)).toEqual(["NameError", "A"]);
});
