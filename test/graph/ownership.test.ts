import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { unitsOf } from "../support/units.js";

const MAILER = "module Devise\n  class Mailer\n    def x = 1\n  end\nend";

test.each([
  ["core", "String", { "a.rb": "class String; end" }, "core"],
  [
    "a library that is loaded elsewhere",
    "Logger",
    { "a.rb": "class Logger; end", "b.rb": 'require "logger"' },
    "stdlib",
  ],
  ["a library that is not loaded", "Logger", { "a.rb": "class Logger; end" }, "project"],
  ["a library that always counts as loaded", "Set", { "a.rb": "class Set; end" }, "stdlib"],
  ["a namesake with a parent of its own", "Set", { "a.rb": "class Set < ApplicationRecord; end" }, "project"],
  ["a library's own gem", "Set", { "set.gemspec": "", "lib/set.rb": "class Set; end" }, "project"],
  ["a constant that is only evaluated in", "Foo::Bar", { "a.rb": "Foo::Bar.class_eval { def x = 1 }" }, "unknown"],
  ["a locked gem's name, in an initializer", "Devise::Mailer", { "config/initializers/devise.rb": MAILER }, "gem"],
  ["the same where an autoloader looks", "Devise::Mailer", { "app/mailers/devise/mailer.rb": MAILER }, "project"],
  ["a new child in a gem's namespace", "Devise::Mine", { "a.rb": "class Devise::Mine < Base; end" }, "project"],
  [
    "the namespace of the project's own gem, within a locked gem's",
    "Devise::Addons::Pin",
    { "pin/devise-pin.gemspec": "", "pin/lib/version.rb": "module Devise::Addons::Pin; end" },
    "project",
  ],
  ["what that gem reopens", "Devise::Mailer", { "pin/devise-pin.gemspec": "", "pin/lib/patch.rb": MAILER }, "gem"],
  ["Rails, with no lockfile", "ActiveRecord::Base", { "a.rb": "class ActiveRecord::Base; end" }, "gem"],
  ["a namespace that a folder implies", "Admin", { "app/models/admin/user.rb": "class Admin::User; end" }, "project"],
])("%s", (_, name, files, origin) => {
  expect(buildGraph(unitsOf(files), { lockedGems: ["devise"] }).find(name).origin).toBe(origin);
});

test("the config can claim a namespace", () => {
  const graph = buildGraph(unitsOf({ "a.rb": MAILER }), { lockedGems: ["devise"], ownedNamespaces: ["Devise"] });
  expect(graph.find("Devise::Mailer").origin).toBe("project");
});
