import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { fixedFiles } from "./findings.js";
import { expectRubyAgrees } from "./judged.js";

const RULE = "broken-hook";
const tracker = (hook) => `SEEN = []
module Tracker
  def ${hook}(other)
    SEEN << other
    super
  end
end
`;
const CHECK = "\nSEEN.fetch(0)\n";
const base = (body) =>
  `${tracker("inherited")}class Base\n  extend Tracker\n  ${body}\nend\nclass Kid < Base; end${CHECK}`;
const mixin = (hook, verb, body) =>
  `${tracker(hook)}module Tags\n  extend Tracker\n  ${body}\nend\nclass Post\n  ${verb} Tags\nend${CHECK}`;
const SETUP = "module Setup\n  def inherited(kid) = @kid = kid\nend\n";

const CRASHING = [
  ["over an extended module", base("def self.inherited(kid) = @kid = kid"), "Base.inherited"],
  [
    "private, in class << self",
    base("class << self\n    private\n\n    def inherited(kid)\n      @kid = kid\n    end\n  end"),
    "Base.inherited",
  ],
  ["define_singleton_method", base("define_singleton_method(:inherited) { |kid| @kid = kid }"), "Base.inherited"],
  ["a later module", SETUP + base("extend Setup"), "Setup#inherited"],
  [
    "prepended to the singleton class",
    `${SETUP}SEEN = []\nclass Base\n  def self.inherited(kid) = SEEN << kid\n  singleton_class.prepend(Setup)\nend\nclass Kid < Base; end${CHECK}`,
    "Setup#inherited",
  ],
  [
    "ClassMethods",
    `module Paging\n  def self.included(host) = host.extend(ClassMethods)\n  module ClassMethods\n    def inherited(kid) = @kid = kid\n  end\nend\n${base("include Paging")}`,
    "Paging::ClassMethods#inherited",
  ],
  [
    "over a parent's",
    "class Base\n  def self.inherited(kid) = kid.instance_variable_set(:@fields, [])\n  def self.field(name) = @fields << name\nend\nclass Form < Base\n  def self.inherited(kid) = @kid = kid\nend\nclass Login < Form\n  field :name\nend",
    "Form.inherited",
  ],
  [
    "in a child of Module",
    "class Fields < Module\n  def included(host) = host.attr_reader(:a)\nend\nclass More < Fields\n  def included(host) = host.attr_reader(:b)\nend\nClass.new.include(More.new).new.a",
    "More#included",
  ],
  ["included", mixin("included", "include", "def self.included(host) = @host = host"), "Tags.included"],
  ["extended", mixin("extended", "extend", "def self.extended(host) = @host = host"), "Tags.extended"],
  ["prepended", mixin("prepended", "prepend", "def self.prepended(host) = @host = host"), "Tags.prepended"],
  [
    "method_added",
    `${tracker("method_added")}class Job\n  extend Tracker\n  def self.method_added(name) = @last = name\n  def run = 1\nend${CHECK}`,
    "Job.method_added",
  ],
  [
    "the standard library's",
    'require "singleton"\nclass Config\n  include Singleton\n  def self.inherited(kid) = @kid = kid\nend\nclass Local < Config; end\nLocal.instance',
    "Config.inherited",
  ],
];

const WORKING = [
  ["super", base("def self.inherited(kid)\n    @kid = kid\n    super\n  end")],
  ["super in a block", base("def self.inherited(kid) = tap { super(kid) }")],
  ["a guarded super", base("def self.inherited(kid) = (super if defined?(super))")],
  ["a saved alias", base("class << self\n    alias tracked inherited\n    def inherited(kid) = tracked(kid)\n  end")],
  ["a saved method", base("old = method(:inherited)\n  define_singleton_method(:inherited) { |kid| old.call(kid) }")],
  ["Ruby's own behind it", "class Base\n  def self.inherited(kid) = @kid = kid\nend\nclass Kid < Base; end"],
  [
    "only super behind it",
    "class Base\n  def self.inherited(kid) = super\nend\nclass Mid < Base\n  def self.inherited(kid) = @kid = kid\nend",
  ],
  [
    "a hook that refuses children",
    `${tracker("inherited")}class Final\n  extend Tracker\n  def self.inherited(_) = raise(TypeError)\nend`,
  ],
  [
    "an empty hook, to opt out",
    `${tracker("inherited")}class Quiet\n  extend Tracker\n  def self.inherited(_); end\nend\nclass Kid < Quiet; end`,
  ],
  [
    "it does the other's work itself",
    "SEEN = []\nclass Base\n  def self.inherited(kid) = SEEN << kid\nend\nclass Mid < Base\n  def self.inherited(kid)\n    SEEN << kid\n    @kid = kid\n  end\nend",
  ],
  [
    "the hooks of two modules, which are not in one line",
    "module A\n  def self.included(host) = @host = host\nend\nmodule B\n  include A\n  def self.included(host) = @host = host\nend\nclass C\n  include B\nend",
  ],
  [
    "a class method that only shares the name",
    "class Plan\n  def self.included(item) = [item]\nend\nclass Gold < Plan\n  def self.included(item) = [item, 1]\nend",
  ],
  [
    "an instance method that only shares the name",
    "class Gene\n  def inherited(from) = from\nend\nclass Mutant < Gene\n  def inherited(from) = nil.to_a\nend",
  ],
];

test("a hook is reported exactly where Ruby crashes", () => expectRubyAgrees(RULE, [...CRASHING, ...WORKING]));

test("each fix stops the crash", async () => {
  const programs = [];
  for (const [, program] of CRASHING) programs.push(await fixedFiles(RULE, { "main.rb": program }));
  for (const [index, { error }] of (await runRubyBatch(programs)).entries())
    expect.soft(error, `${CRASHING[index][0]}:\n${programs[index]["main.rb"]}`).toBeUndefined();
});
