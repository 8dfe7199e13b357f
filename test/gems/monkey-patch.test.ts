import { expect, test } from "vitest";
import { lint } from "../../src/index.js";
import { withScratchProject } from "../../src/testing/scratch-project.js";

const PROJECT = {
  "Gemfile.lock": "GEM\n  specs:\n    gatekeeper (1.0)\n",
  "config/initializers/gatekeeper.rb": `module Gatekeeper
  class Mailer
    def welcome = "hello"
    def farewell = "bye"
  end

  class Audit
    def record = true
  end
end
`,
};
const GEM = "vendor/bundle/ruby/3.3.0/gems/gatekeeper-1.0";
const INSTALLED = {
  [`${GEM}/lib/gatekeeper.rb`]: "module Gatekeeper\nend\nclass String\n  def shout = upcase\nend",
  [`${GEM}/app/mailers/gatekeeper/mailer.rb`]: "class Gatekeeper::Mailer\n  def welcome; end\nend",
};

const run = (files) =>
  withScratchProject(files, (root) => lint({ cwd: root, root, only: ["monkey-patch"], cache: false }));

test("with the gem installed, a reopened class is flagged, and neither a new class nor the gem's own code", async () => {
  const { findings, problems } = await run({ ...PROJECT, ...INSTALLED });
  expect(findings.map(({ message }) => message.split(" ", 2).join(" "))).toEqual([
    "Gatekeeper::Mailer#welcome replaces",
    "Gatekeeper::Mailer#farewell adds",
  ]);
  expect(problems).toEqual([]);
});

test("without it, the run still finds the patch, and says what it could not see", async () => {
  const { findings, problems } = await run(PROJECT);
  expect(findings.map(({ symbol }) => symbol)).toContain("Gatekeeper::Mailer#welcome");
  expect(problems).toMatchObject([{ kind: "gems-not-found", message: expect.stringContaining("gatekeeper") }]);
});

test.each([
  ["a model", "app/models/gatekeeper.rb", "class Gatekeeper < Struct.new(:id)\n  def open? = true\nend"],
  ["a helper", "app/helpers/gate_helper.rb", "module GateHelper\n  def gate = 1\nend"],
  ["a class where the gem has a module", "tools/keeper.rb", "class Gatekeeper\n  def open? = true\nend"],
  [
    "the application's module",
    "config/application.rb",
    "module Gatekeeper\n  class Application < Rails::Application; end\n  def self.host = 1\nend",
  ],
])("%s is the project's own, though a gem has the name too", async (_, path, code) => {
  const { findings } = await run({
    ...INSTALLED,
    [`${GEM}/lib/gate_helper.rb`]: "module GateHelper\n  def old = 1\nend",
    "Gemfile.lock": PROJECT["Gemfile.lock"],
    "config/initializers/mailer.rb": "class Gatekeeper::Mailer\n  def welcome = 1\nend",
    [path]: code,
  });
  expect(findings.map(({ symbol }) => symbol)).toEqual(["Gatekeeper::Mailer#welcome"]);
});

test("a gem that only gathers others counts as installed, and a default gem's leftovers do not", async () => {
  const problemsWith = async (path) => (await run({ ...PROJECT, [`${GEM}/${path}`]: "" })).problems;
  expect(await problemsWith("README.md")).toEqual([]);
  expect(await problemsWith("exe/gatekeeper")).toMatchObject([{ kind: "gems-not-found" }]);
});

test("what a gem's macro defines is no patch", async () => {
  const { findings } = await run({
    "Gemfile.lock": PROJECT["Gemfile.lock"],
    [`${GEM}/lib/gatekeeper.rb`]: "class Gatekeeper\n  def self.set(name)\n    define_method(name) { 1 }\n  end\nend",
    "a.rb": "Gatekeeper.class_eval do\n  set :root\n  def open? = true\nend",
  });
  expect(findings.map(({ symbol }) => symbol)).toEqual(["Gatekeeper#open?"]);
});

test("a class with another parent than the gem's stands in for it, and is no reopening", async () => {
  const flaggedWith = async (parent) => {
    const { findings } = await run({
      "Gemfile.lock": PROJECT["Gemfile.lock"],
      [`${GEM}/lib/gatekeeper.rb`]: "module Gatekeeper\n  class Key < String; end\nend",
      "lib/gatekeeper/key.rb": `class Gatekeeper::Key < ${parent}\n  def fits? = true\nend`,
    });
    return findings.length;
  };
  expect([await flaggedWith("::String"), await flaggedWith("Array")]).toEqual([1, 0]);
});

test("the namespace of a gem in the project stays its own, though an installed gem opens it", async () => {
  const { findings } = await run({
    "Gemfile.lock": PROJECT["Gemfile.lock"],
    [`${GEM}/lib/gatekeeper.rb`]: "module Gatekeeper\n  module Web\n    def self.ping = 1\n  end\nend",
    "gems/web/gatekeeper-web.gemspec": "",
    "gems/web/lib/gatekeeper/web.rb": "module Gatekeeper\n  module Web\n    def self.user = 1\n  end\nend",
  });
  expect(findings).toEqual([]);
});

test("a file that the gem has too is a patch only in the gem's own namespace, and should be renamed", async () => {
  const findingsFor = async (namespace) => {
    const path = `lib/${namespace.toLowerCase()}/key.rb`;
    const code = `module ${namespace}\n  class Key\n    def fits? = true\n  end\nend`;
    const lock = { "Gemfile.lock": PROJECT["Gemfile.lock"] };
    return (await run({ ...lock, [`${GEM}/${path}`]: code, [path]: code })).findings;
  };
  expect(await findingsFor("Helper")).toEqual([]);
  expect((await findingsFor("Gatekeeper"))[0].suggestion.summary).toContain("Give its file another name");
});

test.each([
  ["whole in itself, where the gem is not asked for", "rake", "@total = total", 0],
  ["whole in itself, where the gem is asked for", "gatekeeper", "@total = total", 1],
  ["that uses the gem's method", "rake", "@total = width", 1],
])("a class %s", async (_, gem, code, count) => {
  const { findings } = await run({
    Gemfile: `gem "${gem}"`,
    "Gemfile.lock": PROJECT["Gemfile.lock"],
    [`${GEM}/lib/gatekeeper.rb`]: "class Gatekeeper\n  def width = 1\nend",
    "a.rb": `class Gatekeeper\n  def initialize(total)\n    ${code}\n  end\nend\nGatekeeper.new(1)`,
  });
  expect(findings).toHaveLength(count);
});
