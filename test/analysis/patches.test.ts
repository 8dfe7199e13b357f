import { expect, test } from "vitest";
import { ownerOf, patchesOn } from "../../src/analysis/patches/index.js";
import { prepareSyntax } from "../../src/analysis/syntax-source.js";
import { loadGraph } from "../../src/index.js";
import { withScratchProject } from "../../src/testing/scratch-project.js";

const LOCK = { "Gemfile.lock": "GEM\n  specs:\n    hopper (1.0.0)\n" };
const INSTALLED = {
  ...LOCK,
  "vendor/bundle/ruby/3.3.0/gems/hopper-1.0.0/lib/hopper.rb": `module Hopper
  module Timed
    def stop = super
  end
  class Base
    def name = 1
  end
  class Job < Base
    prepend Timed
    def run = 1
    def stop = 1
    def self.build = new
  end
end`,
};

function ask(files, name, question) {
  return withScratchProject(files, async (root) => {
    await prepareSyntax();
    const { graph } = await loadGraph({ cwd: root, root, cache: false, jobs: 1 });
    return question(graph.find(name), graph);
  });
}

const inJob = (body) => `class Hopper::Job\n${body}\nend`;
const mixed = (body, call) => `module Mine\n${body}\nend\nHopper::Job.${call}(Mine)`;

test.for([
  [inJob("def run = 2"), "reopen replaces Hopper::Job#run"],
  [inJob("def wait = 2"), "reopen adds nothing"],
  [inJob("def name = super"), "reopen wraps Hopper::Base#name"],
  [inJob("undef_method :run"), "reopen removes Hopper::Job#run"],
  [inJob("alias plain run\ndef run = plain"), "alias-chain wraps Hopper::Job#run"],
  [inJob("def stop = 2"), "reopen replaces Hopper::Job#stop, behind Hopper::Timed#stop"],
  [mixed("def run = super", "prepend"), "prepend wraps Hopper::Job#run"],
  [mixed("def gone = super", "prepend"), "prepend wraps nothing"],
  [mixed("def self.helper = 1\ndef name = 2", "include"), "include replaces Hopper::Base#name"],
  [mixed("def run = 2", "include"), "include adds Hopper::Job#run, behind Hopper::Job#run"],
  [mixed("def all = []", "extend"), "extend adds nothing"],
  [mixed("def build = super", "singleton_class.prepend"), "prepend wraps Hopper::Job.build"],
])("%j is one patch: %s", async ([code, expected]) => {
  const patches = await ask({ ...INSTALLED, "a.rb": code }, "Hopper::Job", (job, graph) =>
    patchesOn(job, graph).map(({ how, effect, original, outrankedBy }) => {
      const behind = outrankedBy ? `, behind ${outrankedBy.symbol}` : "";
      return `${how} ${effect} ${original?.symbol ?? "nothing"}${behind}`;
    }),
  );
  expect(patches).toEqual([expected]);
});

test.for([
  ["own", "Tool", { "lib/tool.rb": "class Tool\n  def run = 1\nend" }],
  ["doubtful", "Tool", { "lib/tool.rb": "class Tool\n  alias go run\nend" }],
  ["doubtful", "Tool", { "config/initializers/a.rb": "class Tool\n  def run = 1\nend" }],
  ["own", "Hopper::Job", { ...LOCK, "app/jobs/hopper/job.rb": "class Hopper::Job < Hopper::Base\nend" }],
  ["foreign", "String", { "a.rb": "class String\n  def run = 1\nend" }],
  ["foreign", "Hopper::Job", { ...LOCK, "a.rb": inJob("def run = queue") }],
  ["doubtful", "Hopper::Job", { ...LOCK, "a.rb": `${inJob("def run = 1")}\nHopper::Job.new.run` }],
])("the verdict is %s on %s in %j", async ([verdict, name, files]) => {
  expect(await ask(files, name, (subject, graph) => ownerOf(subject, graph).verdict)).toBe(verdict);
});
