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
