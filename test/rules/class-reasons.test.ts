// What `mixlint why` is told about a class that a rule leaves alone, and the options that take each exemption away.
import { expect, test } from "vitest";
import { explain } from "../../src/session/explain.js";
import { withScratchProject } from "../../src/testing/scratch-project.js";

function verdict(rule, code, options) {
  const config = JSON.stringify({ rules: { [rule]: { severity: "warning", ...options } } });
  return withScratchProject({ "a.rb": code, ".mixlint.yml": config }, async (root) => {
    const { rules } = await explain("Tool", { cwd: root, root, only: [rule], cache: false, jobs: 1 });
    return rules.find(({ id }) => id === rule).verdicts[0];
  });
}

const tool = (members, after = "", parent = "") => `class Tool${parent}\n${members}\nend\n${after}`;
const RUN = "def run = 1";
const STATEFUL = "def initialize(size) = @size = size\ndef run = @size";
const CHAINED = "Tool.new(1).run";
const SIBLINGS = `class Drill\n${STATEFUL}\nend\nclass Saw\n${STATEFUL}\nend`;
const KIT = `${SIBLINGS}\nkit << Drill.new(1) << Saw.new(2)`;
const USER = "def use(tool)\nlog(tool.class)\ntool.run\nend";

test.for([
  ["stateless-class", "allowChildren", tool(RUN, "", " < Job"), "it inherits from Job at a.rb:1"],
  ["stateless-class", "allowMixins", tool(`include Comparable\n${RUN}`), "it includes Comparable at a.rb:2"],
  ["stateless-class", "allowMacros", tool(`retry_on :error\n${RUN}`), "the macro retry_on"],
  ["stateless-class", "allowEscaping", tool(RUN, "register(Tool)"), "passed to register at a.rb:4"],
  ["stateless-class", "allowManyMethods", tool(`${RUN}\ndef stop = 2`), "2 public instance methods at a.rb:3"],
  ["static-class", "allowConstantHolders", tool("SIZE = 1"), "it holds only constants"],
  [
    "chained-new",
    "allowMethodObjects",
    tool(`${STATEFUL}\nprivate\ndef a = 1\ndef b = 2\ndef c = 3`, CHAINED),
    "method object",
  ],
  ["stateless-class", "allowEscaping", tool(RUN, 'find("--- !ruby/object:Tool {}")'), "stored as YAML at a.rb:4"],
  ["static-class", "allowEscaping", tool("def self.run = 1", 'load("!ruby/object:Tool {}")'), "stored as YAML"],
  ["stateless-class", "allowNeededInstances", tool(RUN, "queue.enqueue(Tool.new)"), "serialised by enqueue at a.rb:4"],
  ["stateless-class", "allowNeededInstances", tool(RUN, "t = Tool.new\nMarshal.dump(t)"), "serialised by dump"],
  ["stateless-class", "allowNeededInstances", tool(RUN, "Tool.new.delay.run"), "serialised by delay"],
  ["stateless-class", "allowNeededInstances", tool("def run(queue) = queue.enqueue(self)"), "has itself serialised"],
  ["stateless-class", "allowNeededInstances", tool(RUN, "Shed.rack.add(1, tool: Tool.new)"), "handed to Shed"],
  ["stateless-class", "allowNeededInstances", tool(RUN, `${USER}\nuse(Tool.new)`), "asked for its class at a.rb:5"],
  ["stateless-class", "allowFamilies", tool(RUN, `${SIBLINGS}\nkit = [Tool.new, Saw.new(1)]`), "one of Saw"],
  ["stateless-class", "allowFamilies", tool(RUN, `Tool.new.run\n${KIT}`), "siblings whose instances are handed on"],
  ["chained-new", "allowFamilies", tool(STATEFUL, `${CHAINED}\n${KIT}`), "handed on, such as Drill"],
  [
    "chained-new",
    "allowMethodObjects",
    tool(
      "def initialize(size) = @size = size\ndef run = [cost, cost]\nprivate def cost = @cost ||= @size * 2",
      CHAINED,
    ),
    "share working state in @cost at a.rb:4",
  ],
  [
    "chained-new",
    "allowMethodObjects",
    tool("def initialize(id) = @size = lookup(id)\ndef run = @size\ndef stop = -@size", CHAINED),
    "work that 2 functions would each repeat",
  ],
])("%s spares by %s", async ([rule, option, code, reason]) => {
  expect(await verdict(rule, code)).toEqual({ word: "spared", detail: expect.stringContaining(reason) });
  expect(await verdict(rule, code, { [option]: false })).toMatchObject({ word: "flagged" });
});

test.for([
  ["stateless-class", "Ruby's own code takes it", tool(RUN, "Thread.new(Tool.new) { |tool| tool.run }")],
  [
    "stateless-class",
    "the project's own enqueue takes it",
    tool(RUN, "module Shed\ndef self.enqueue(t) = t.run\nend\nShed.enqueue(Tool.new)"),
  ],
  ["stateless-class", "no instance reaches the code that asks for a class", tool(RUN, `${USER}\nTool.new.run`)],
  ["stateless-class", "its siblings have no state", tool(RUN, `class Saw\n${RUN}\nend\nkit = [Tool.new, Saw.new]`)],
  [
    "chained-new",
    "its siblings are chained too",
    tool(STATEFUL, `${CHAINED}\n${SIBLINGS}\nDrill.new(1).run\nuse(Saw.new(1))`),
  ],
  [
    "chained-new",
    "one function does the work of initialize",
    tool("def initialize(id) = @size = lookup(id)\ndef run = @size", CHAINED),
  ],
  [
    "chained-new",
    "its siblings are only returned",
    tool(STATEFUL, `${CHAINED}\n${SIBLINGS}\ndef drill = Drill.new(1)\ndef saw = Saw.new(1)`),
  ],
  ...[
    ["attributes", "attr_reader :a, :b\nattr_accessor :c"],
    ["plain readers and writers", "def a = @size\ndef b\n@size\nend\ndef c=(size)\n@size = size\nend"],
    ["called by Ruby", "def a = 1\ndef initialize_copy(other) = 2\ndef respond_to_missing?(*) = true"],
    ["second names", "def a = 1\nalias b a\nalias c a"],
  ].map(([what, members]) => [
    "chained-new",
    `its private methods are ${what}`,
    tool(`${STATEFUL}\nprivate\n${members}`, CHAINED),
  ]),
  [
    "chained-new",
    "its memo is asked for once",
    tool("def initialize(size) = @size = size\ndef run = cost\nprivate def cost = @cost ||= @size * 2", CHAINED),
  ],
  ...[
    ["a key", 'policy["Tool"]'],
    ["shown", 'puts "Tool"'],
    ["compared with", 'kind == "Tool"'],
    ["a when's pattern", 'case kind\nwhen "Tool" then 1\nend'],
    ["looked up elsewhere", "module Shed; end\nShed.const_get(:Shed).const_get(:Tool)"],
    ["in a comment", '# "Tool".constantize.new, !ruby/object:Tool'],
  ].map(([how, use]) => ["static-class", `its name is only ${how}`, tool("def self.run = 1", use)]),
  [
    "static-class",
    "its short name is constantized, which starts from the top level",
    `module Kit\n${tool('def self.run = "Tool".constantize')}end`,
  ],
  [
    "stateless-class",
    "only a comment says that it is abstract",
    tool("def run\nraise(\n# not implemented\nArgumentError\n)\nend", "Tool.new.run"),
  ],
])("%s still flags a class where %s", async ([rule, , code]) => {
  expect(await verdict(rule, code)).toMatchObject({ word: "flagged" });
});

test.for([
  ["chained-new", "kept through method", tool(STATEFUL, "use(Tool.new(1).method(:run))")],
  ["chained-new", "kept through delay", tool(STATEFUL, "Tool.new(1).delay.run")],
  ["static-class", "it is named in a string", tool("def self.run = 1", 'ENV.fetch("KIND", "Tool").constantize')],
  ["static-class", "it is named in a string", tool("def self.run = 1", 'Other = Tool\n"Other".constantize.new')],
  ["stateless-class", "is sent dup", tool(RUN, "TOOL = Tool.new.freeze\nTOOL.dup")],
  ["stateless-class", "serialised by dump", tool(RUN, "tools = [Tool.new]\nMarshal.dump(tools)")],
  ["stateless-class", "subclassed at a.rb:4", tool(RUN, "class Drill < Tool; end")],
  ["stateless-class", "it has state in @size at a.rb:2", tool(STATEFUL)],
  ["stateless-class", "it is named in a string at a.rb:4", tool(RUN, 'use("Tool")')],
  [
    "stateless-class",
    "cannot be named without running it at a.rb:3",
    tool(`${RUN}\nNAMES.each { |name| define_method(name) { 1 } }`),
  ],
  ["stateless-class", "could not be parsed", tool(`  ${RUN}\n  def other = @x = = 1`)],
  ["stateless-class", "Kit is searched for classes at a.rb:6", `module Kit\n${tool(RUN)}end\nKit.const_get(kind).new`],
  [
    "static-class",
    "Kit is searched for classes",
    `module Kit\n${tool("def self.run = 1")}end\nKit.constants.map { Kit.const_get(_1) }.grep(Class)`,
  ],
  ["static-class", "instantiated at a.rb:2", tool("def self.make = new")],
  ["static-class", "it is asked for superclass", tool("def self.run = 1", "Tool.superclass")],
  ["chained-new", "an instance is kept at a.rb:6", tool(STATEFUL, `${CHAINED}\nkept = Tool.new(2)`)],
  ["chained-new", "again returns self at a.rb:4", tool(`${STATEFUL}\ndef again = self`, CHAINED)],
  ["chained-new", "by computed name at a.rb:4", tool(`${STATEFUL}\ndef pick(kind) = send("run_#{kind}")`, CHAINED)],
  [
    "chained-new",
    "by computed name at a.rb:4",
    tool(`${STATEFUL}\ndef pick(kind) = self.public_send(:"#{kind}")`, CHAINED),
  ],
  ["chained-new", "the class itself is passed to use", tool(STATEFUL, "use Tool")],
  ["chained-new", "never instantiated outside tests", tool(STATEFUL)],
  ["core-subclass", "its parent is StandardError", tool("", "", " < StandardError")],
  ["dual-interface", "it has the hook included at a.rb:2", "module Tool\ndef self.included(host) = host\nend"],
  ["prefer-call", "each is a name that other code looks for", tool("def each = 1", "use(Tool.new)")],
])("%s spares with: %s", async ([rule, reason, code]) => {
  expect(await verdict(rule, code)).toEqual({ word: "spared", detail: expect.stringContaining(reason) });
});

test("a class that leans on methods it lacks, in a gem's namespace, is taken for a reopening", async () => {
  const files = {
    "Gemfile.lock": "GEM\n  specs:\n    gatekeeper (1.0)\n",
    "vendor/bundle/ruby/3.3.0/gems/gatekeeper-1.0/lib/gatekeeper.rb": "module Gatekeeper\nend",
    "a.rb": "module Gatekeeper\n  class Tool\n    def run = unseen\n  end\n  class Own\n    def run = rand\n  end\nend",
    "b.rb": "Gatekeeper::Tool.new.run\nGatekeeper::Own.new.run",
  };
  const [tool, own] = await withScratchProject(files, async (root) => {
    const options = { cwd: root, root, only: ["stateless-class"], cache: false, jobs: 1 };
    const answers = [await explain("Tool", options), await explain("Own", options)];
    return answers.map(({ rules }) => rules.find(({ id }) => id === "stateless-class").verdicts[0]);
  });
  expect(tool).toEqual({ word: "spared", detail: expect.stringContaining("it calls unseen without having it") });
  expect(own).toMatchObject({ word: "flagged" });
});

test.for([
  tool(`${STATEFUL}\ndef pick(kind) = @size.send(kind)`, CHAINED),
  tool(`${RUN}\ndef pick(kind) = send(kind)`, "Tool.new.run"),
])("a computed send spares nothing when it goes elsewhere, or there is no state: %#", async (code) => {
  expect(await verdict("chained-new", code)).toMatchObject({ word: "flagged" });
});
