import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadGems } from "../../src/gems/index.js";
import { withScratchProject } from "../../src/testing/scratch-project.js";
import { unitsOf } from "../support/units.js";

const INSTALLED = {
  gatekeeper: {
    "lib/gatekeeper.rb": "module Gatekeeper\n  def self.setup; end\nend",
    "lib/gatekeeper/helpers.rb": "module Gatekeeper\n  module Helpers\n    def t; end\n  end\nend",
    "lib/gatekeeper/unused.rb": "module Gatekeeper\n  class Unused\n    def x; end\n  end\nend",
    "lib/gatekeeper/errors.rb": "module Gatekeeper\n  Denied = Class.new(StandardError)\n  Texts = Helpers\nend",
    "lib/gatekeeper/templates/engine.rb": "class Gatekeeper::Engine\n  def render; end\nend",
    "lib/generators/templates/mailer.rb": "class Gatekeeper::Mailer\n  def sample; end\nend",
    "app/mailers/gatekeeper/mailer.rb":
      "module Gatekeeper\n  class Mailer < Post::Base\n    include Helpers\n  end\nend",
  },
  postoffice: {
    "lib/post.rb": "module Post\nend",
    "lib/post/base.rb": "module Post\n  class Base\n    def deliver; end\n  end\nend",
    "lib/post/types.rb": "module Mime\n  class Type\n    def x; end\n  end\nend",
  },
  "shop-plugin": { "lib/shop/plugin.rb": "module Shop\n  def self.plug; end\nend" },
  "shop-money": { "lib/shop/money.rb": "module Shop\n  class Money\n    def cents; end\n  end\nend" },
  actionpack: { "lib/action_controller/base.rb": "class ActionController::Base\n  def render; end\nend" },
  activesupport: {
    "lib/active_support/core_ext/string/filters.rb": "class String\n  def squish; end\nend",
    "lib/active_support/core_ext/array/access.rb": "class Array\n  def second; end\nend",
  },
};

function load(project, { locked = Object.keys(INSTALLED), lockfile = "" } = {}) {
  const specs = locked.map((name) => `    ${name} (1.0)\n`).join("");
  const files = { "Gemfile.lock": `${lockfile}GEM\n  specs:\n${specs}` };
  for (const [name, sources] of Object.entries(INSTALLED)) {
    for (const [path, text] of Object.entries(sources))
      files[`vendor/bundle/ruby/3.3.0/gems/${name}-1.0/${path}`] = text;
  }
  const store = {
    load: async (requests) =>
      requests.map(({ absolutePath }) => unitsOf({ file: readFileSync(absolutePath, "utf8") })[0]),
  };
  return withScratchProject(files, async (root) => {
    const machine = { env: {}, home: join(root, "home"), systemRoot: root };
    const gems = await loadGems({ root, projectUnits: unitsOf(project), gemPaths: [], store, machine });
    const unread = [["deliver"], ["setup"], ["deliver", ["Base"]], ["deliver", ["Mailer"]]].map((asked) =>
      gems.unreadGemDefining(...asked),
    );
    return { ...gems, unread, isLacking: gems.lacksGems(), files: gems.units.map(({ gem, path }) => `${gem}/${path}`) };
  });
}

test("reads a reopened class and its ancestors, across gems, and nothing else", async () => {
  const { files } = await load({ "config/patch.rb": "module Gatekeeper\n  class Mailer\n    def x; end\n  end\nend" });
  expect(files.filter((file) => !file.endsWith("errors.rb"))).toEqual([
    "gatekeeper/app/mailers/gatekeeper/mailer.rb",
    "gatekeeper/lib/gatekeeper.rb",
    "gatekeeper/lib/gatekeeper/helpers.rb",
    "postoffice/lib/post.rb",
    "postoffice/lib/post/base.rb",
  ]);
});

test("reads only the namespace for a new class in it", async () => {
  const { files } = await load({ "config/new.rb": "class Gatekeeper::Audit; end" });
  expect(files).toEqual(["gatekeeper/lib/gatekeeper.rb"]);
});

test("follows a constant that is assigned, away from the conventional file", async () => {
  const { files } = await load({ "a.rb": "class Page\n  include Gatekeeper::Texts\nend" });
  expect(files).toEqual(
    expect.arrayContaining(["gatekeeper/lib/gatekeeper/errors.rb", "gatekeeper/lib/gatekeeper/helpers.rb"]),
  );
});

test("finds a second namespace in a gem that is read anyway", async () => {
  const { files } = await load({ "a.rb": "class Note < Post::Base; end\nMime::Type.class_eval { def y; end }" });
  expect(files).toContain("postoffice/lib/post/types.rb");
});

test("leaves the project its own namespace, and its overrides of an engine's files", async () => {
  expect((await load({ "lib/shop.rb": "module Shop\n  def self.open; end\nend" })).files).toEqual([]);
  const { files } = await load({ "app/mailers/gatekeeper/mailer.rb": "class Gatekeeper::Mailer; end" });
  expect(files).toEqual(["gatekeeper/lib/gatekeeper.rb"]);
});

test("reads ActiveSupport's additions to a reopened core class only where they are loaded", async () => {
  const patch = "class String\n  def squish; end\nend";
  const filters = ["activesupport/lib/active_support/core_ext/string/filters.rb"];
  expect((await load({ "a.rb": patch })).files).toEqual([]);
  expect((await load({ "a.rb": `require "active_support/core_ext/string"\n${patch}` })).files).toEqual(filters);
  expect((await load({ "a.rb": patch }, { locked: ["activesupport", "railties"] })).files).toEqual(filters);
});

test("counts a path gem as the project only if the project holds its files", async () => {
  const lockfile = ["engines/billing", "vendor/legacy"]
    .map((path) => `PATH\n  remote: ${path}\n  specs:\n    ${path.split("/")[1]} (1.0)\n\n`)
    .join("");
  const { lockedGems } = await load({ "engines/billing/lib/billing.rb": "" }, { lockfile, locked: [] });
  expect(lockedGems).toEqual(["legacy"]);
});

test("names missing gems, but in a full install only those that the project refers to", async () => {
  const project = { "a.rb": "class Job < Queuer::Base; end" };
  const absent = ["json", "queuer", "tzinfo-data"];
  expect((await load(project, { locked: absent })).missing).toEqual(["queuer", "tzinfo-data"]);
  expect((await load(project, { locked: [...absent, ...Object.keys(INSTALLED)] })).missing).toEqual(["queuer"]);
});

test("reads a sibling gem's part of the project's own namespace", async () => {
  const { files } = await load({ "lib/shop.rb": "module Shop\n  class Price < Money; end\nend" });
  expect(files).toEqual(["shop-money/lib/shop/money.rb"]);
});

test("reads the class that a load hook runs in", async () => {
  const { files } = await load({ "a.rb": "ActiveSupport.on_load(:action_controller_base) { def render; end }" });
  expect(files).toEqual(["actionpack/lib/action_controller/base.rb"]);
});

test("reads code in a templates folder that is no generator's, and knows what it left unread", async () => {
  const gems = await load({ "a.rb": "class Gatekeeper::Engine; end" });
  expect(gems.files).toContain("gatekeeper/lib/gatekeeper/templates/engine.rb");
  expect(gems.units[0].absolutePath).toMatch(/gatekeeper-1\.0\/lib\/gatekeeper\.rb$/);
  expect(gems.gemVersions.gatekeeper).toBe("1.0");
  expect(gems.unread).toEqual(["postoffice", undefined, "postoffice", undefined]);
});

test.each([
  ['require "post/base"\nrequire "json"', false],
  ['require "elsewhere"', true],
])("knows whether %j needs code that it lacks", async (code, isLacking) => {
  expect(await load({ "a.rb": code })).toMatchObject({ isLacking });
});
