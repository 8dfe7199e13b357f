// The class rules speak only where the class is the project's, and its instances are in sight.
import { expect, test } from "vitest";
import { findingsOf } from "./findings.js";

const RUN = "def run = 1";
const SIZED = "def initialize(size) = @size = size";
const klass = (name, members, after = "") => `class ${name}\n${members}\nend\n${after}\n`;
const tool = (members, after) => klass("Tool", members, after);
const within = (namespace, code) => `module ${namespace}\n${code}end\n`;
const LOCK = { "Gemfile.lock": "GEM\n  specs:\n    gatekeeper (1.0)\n" };
const inGemClass = (code, use = "") => ({
  ...LOCK,
  "a.rb": within("Gatekeeper", `class Door < Gatekeeper::Frame\n${code}end\n`) + use,
});

// Each row is a program that is spared, and its near twin that is flagged.
test.for([
  [
    "stateless-class",
    "a class whose key is asked of a container",
    { Gemfile: 'gem "hanami"', "a.rb": tool(RUN), "b.rb": 'include Deps["shed.tool"]' },
    { Gemfile: 'gem "hanami"', "a.rb": tool(RUN), "b.rb": 'include Deps["shed.rake"]' },
  ],
  [
    "static-class",
    "a class that is extended with a module that builds it",
    within("Making", "def make = new\n") + tool("extend Making\ndef self.run = make"),
    within("Making", "def make = 1\n") + tool("extend Making\ndef self.run = make"),
  ],
  [
    "static-class",
    "a class whose own macro hands it on",
    tool("def self.enrol = Registry.add(self)\nenrol"),
    tool("def self.enrol = Registry.add(1)\nenrol"),
  ],
  [
    "stateless-class",
    "an instance that a gem gets, unless it is a subscriber",
    tool("def call(event) = 1", "Bus.subscribe('a', Tool.new)"),
    tool("def call(event) = 1", "ActiveSupport::Notifications.subscribe('a', Tool.new)"),
  ],
  [
    "stateless-class",
    "an instance in the routes, unless it is a constraint",
    { "a.rb": tool("def call(env) = 1"), "config/routes.rb": "mount Tool.new" },
    { "a.rb": tool("def matches?(request) = true"), "config/routes.rb": "constraints(Tool.new) { root }" },
  ],
  [
    "chained-new",
    "a policy that Pundit builds by name",
    { Gemfile: 'gem "pundit"', "a.rb": klass("PostPolicy", `${SIZED}\ndef run = @size`, "PostPolicy.new(1).run") },
    { Gemfile: 'gem "rake"', "a.rb": klass("PostPolicy", `${SIZED}\ndef run = @size`, "PostPolicy.new(1).run") },
  ],
  [
    "chained-new",
    "a class that reads its object_id",
    tool(`${SIZED}\ndef run = [@size, object_id]`, "Tool.new(1).run"),
    tool(`${SIZED}\ndef run = @size.object_id`, "Tool.new(1).run"),
  ],
  ["stateless-class", "a class that reads its object_id", tool("def run = object_id"), tool("def run = 1.object_id")],
  [
    "static-class",
    "a Haml element that builds it",
    { "a.rb": tool("def self.run = 1"), "a.haml": "#box= Tool.new" },
    { "a.rb": tool("def self.run = 1"), "a.haml": "#box= Tool.run" },
  ],
  [
    "static-class",
    "a template that asks for more than its class methods and constants",
    { "a.rb": tool("MAX = 1\ndef self.run = 1"), "a.erb": "<%= Tool.run %><%= Tool.new %>" },
    { "a.rb": tool("MAX = 1\ndef self.run = 1"), "a.erb": "<%= Tool.run %><%= Tool::MAX %>" },
  ],
  [
    "static-class",
    "a delegate that asks for more than its class methods",
    tool("def self.run = 1", "class Shed\n  delegate :run, :new, to: Tool\nend"),
    tool("def self.run = 1", "class Shed\n  delegate :run, to: Tool\nend"),
  ],
  [
    "static-class",
    "a class in an initializer that the project never calls",
    { "config/initializers/dump.rb": tool("def self.run = 1") },
    { "config/initializers/dump.rb": tool("def self.run = 1", "Tool.run") },
  ],
  [
    "static-class",
    "a class in a patch file that is asked for what it lacks",
    { "lib/patches/tool.rb": tool("def self.run = 1", "Tool.run\nTool.limit = 1") },
    { "lib/tool.rb": tool("def self.run = 1", "Tool.run\nTool.limit = 1") },
  ],
  [
    "stateless-class",
    "an unbuilt class that sends a method it lacks",
    tool("def run = send(:work)"),
    tool("def run = send(:puts)"),
  ],
  [
    "stateless-class",
    "a gem's nested class",
    inGemClass(tool(RUN)),
    inGemClass(tool(RUN), "Gatekeeper::Door::Tool.new.run"),
  ],
  [
    "static-class",
    "a gem's nested class",
    inGemClass(tool("def self.run = 1")),
    inGemClass(tool("def self.run = 1"), "Gatekeeper::Door::Tool.run"),
  ],
  [
    "chained-new",
    "a gem's nested class",
    inGemClass(tool(`${SIZED}\ndef run = @size\ndef self.go = new(1).run`)),
    inGemClass(tool(`${SIZED}\ndef run = @size\ndef self.go = new(1).run`), "Gatekeeper::Door::Tool.go"),
  ],
  [
    "stateless-class",
    "a class that saves a method before it has one",
    tool(`OLD = instance_method(:run)\n${RUN}`, "Tool.new.run"),
    tool(`${RUN}\nOLD = instance_method(:run)`, "Tool.new.run"),
  ],
  [
    "stateless-class",
    "a class of Rails",
    { "lib/rails/tool.rb": within("Rails", tool(RUN)) },
    { "lib/rails/tool.rb": within("Rails", tool(RUN)), "lib/rails.rb": "module Rails; end", "rails.gemspec": "" },
  ],
  [
    "stateless-class",
    "an unused class in a stranger's file",
    { "lib/ext.rb": tool(RUN) },
    { "lib/tool.rb": tool(RUN) },
  ],
  ["stateless-class", "an unused class that lacks a method", tool("def run = unseen"), tool("def run = rand")],
  [
    "stateless-class",
    "a name that fits a computed one",
    klass("CsvTool", RUN, '"#{kind}Tool".constantize'),
    klass("CsvTool", RUN, '"#{kind}Job".constantize'),
  ],
  [
    "static-class",
    "an alias of a method that it lacks",
    tool("class << self\nalias_method :old_run, :run\ndef run = old_run\nend"),
    tool("class << self\ndef run = 1\nalias_method :go, :run\nend"),
  ],
  ["stateless-class", "Abstract", klass("Abstract", RUN), klass("Abstraction", RUN)],
  ["stateless-class", "an unused BaseX", klass("BaseTool", RUN), klass("Base64Tool", RUN)],
  [
    "stateless-class",
    "an XBase with a stub",
    klass("ToolBase", "def run; end", "ToolBase.new.run"),
    klass("ToolBase", RUN, "ToolBase.new.run"),
  ],
  [
    "stateless-class",
    "a helper that says not implemented",
    tool("def run = not_implemented!(:run)", "Tool.new.run"),
    tool("def run = implemented(:run)", "Tool.new.run"),
  ],
  [
    "static-class",
    "a method that only raises",
    tool('def self.run = raise("no")'),
    tool('def self.run = raise("no")', "Tool.run"),
  ],
  ...[
    ["logger.formatter = Tool.new", "module Shed\nclass << self\nattr_accessor :tool\nend\nend\nShed.tool = Tool.new"],
    ["tool = Tool.new\nlogger.formatter ||= tool", "tool = Tool.new\nlogger.line = tool.run"],
    ["TOOL = Tool.new\nlogger.formatter = TOOL", "TOOL = Tool.new\nTOOL.run"],
    ["app.config.hooks << Tool.new", "shed.hooks << Tool.new"],
    ["constraints Tool.new", "def constraints(tool) = tool.run\nconstraints Tool.new"],
    ["tool = Tool.new\ntool.extend(Loud)", "tool = Tool.new\ntool.run"],
    ["@tool = T.let(Tool.new, Tool)", "@tool = Tool.new"],
  ].map(([spared, flagged]) => ["stateless-class", spared, tool(RUN, spared), tool(RUN, flagged)]),
])("%s spares: %s", async ([rule, , spared, flagged]) => {
  expect(await findingsOf(rule, spared)).toHaveLength(0);
  expect(await findingsOf(rule, flagged)).toHaveLength(1);
});

test.for([
  "%i[wide].each { |name| define_method(name) { @size } }",
  "def wide(by = @size) = by",
  "def wide = send(:deep)\nprivate def deep = @size",
  "def wide = instance_variable_get(:@size)",
  "def wide = defined?(@size)",
  "def wide=(by)\np @size * by\nend",
])("chained-new does not spare a class for being hard to rewrite: %s", async (members) => {
  const code = tool(`${SIZED}\ndef run = wide\n${members}`, "Tool.new(1).run");
  expect(await findingsOf("chained-new", code)).toHaveLength(1);
});

test.for([
  ["core-subclass", "class Tool < Array\n  def top = last\nend"],
  ["method-missing-decorator", "class Tool < SimpleDelegator\n  def top = last\nend"],
])("%s names the other bodies that have to become modules", async ([rule, code]) => {
  const [{ suggestion }] = await findingsOf(rule, { "a.rb": code, "b.rb": "class Tool\n  class Part; end\nend" });
  expect(suggestion.summary).toContain("Change class to module at b.rb:1 too.");
});
