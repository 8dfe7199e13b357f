import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

const RULE = "object-pollution";
const DEF = "def tidy(text) = text.strip\n";
const symbolsIn = async (files) => (await findingsOf(RULE, files)).map(({ symbol }) => symbol);

test.for([
  ["a library's file", { "lib/tidy.rb": DEF }],
  ["a file that another requires", { "helpers.rb": DEF, "main.rb": 'require_relative "helpers"\nputs tidy("")' }],
  ["a script that the library loads", { "script/x.rb": DEF, "lib/a.rb": 'require_relative "../script/x"' }],
  ["a model's file", { "app/models/post.rb": `class Post; end\n${DEF}` }],
  ["an initializer", { "config/initializers/tidy.rb": `${DEF}Rails.logger.info(tidy(""))` }],
  ["a Rake file", { "lib/tasks/a.rake": `task(:a) { tidy("") }\n${DEF}` }],
  ["a Rakefile's namespace", { Rakefile: `namespace :db do\n  ${DEF}end` }],
  ["a task", { "lib/tasks/a.rake": `namespace :db do\n  task seed: :environment do\n    ${DEF}  end\nend` }],
  [
    "a class's home that does work as it loads",
    { "lib/shop/cart.rb": `module Shop\n  class Cart; end\nend\nShop::Cart.freeze\n${DEF}` },
  ],
  ["a file task", { Rakefile: `file "a" do\n  ${DEF}end` }],
  ["a private def", { "lib/tidy.rb": `private ${DEF}` }],
])("a def is reported in %s", async ([, files]) => {
  expect(await symbolsIn(files)).toEqual(["Object#tidy"]);
});

test.for([
  ["a script", { "main.rb": `${DEF}puts tidy("")` }],
  ["a script that lies in lib", { "lib/report.rb": `${DEF}puts tidy(ARGV[0])` }],
  ["what only scripts share", { "script/common.rb": DEF, "script/run.rb": 'require_relative "common"' }],
  ["a script that its test loads", { "tidy.rb": DEF, "test/tidy_test.rb": 'require_relative "../tidy"' }],
  ["the part that runs only as a script", { "lib/a.rb": `class A; end\nif __FILE__ == $0\n  ${DEF}end` }],
  ["a Rakefile's top level", { Rakefile: `${DEF}task(:a) { tidy("") }` }],
  ["config DSL files", { Gemfile: DEF, "config/puma.rb": DEF, "config/deploy.rb": DEF, "db/seeds.rb": DEF }],
  ["a Capistrano recipe", { "config/deploy.rb": 'load "config/recipes/a.rb"', "config/recipes/a.rb": DEF }],
  ["a generator's template", { "lib/generators/a/templates/a.rb": DEF }],
  ["a view", { "app/views/a/show.json.jbuilder": DEF }],
  ["def self.x", { "lib/tasks/a.rake": "def self.tidy(text) = text.strip" }],
  ["a block with an owner", { "lib/a.rb": `A = Class.new do\n  ${DEF}end\nRSpec.configure do\n  ${DEF}end` }],
  ["another DSL's namespace", { "app/routes.rb": `namespace "/admin" do\n  ${DEF}end` }],
  ["a polyfill", { "lib/a.rb": `unless respond_to?(:tidy, true)\n  ${DEF}end` }],
  ["a conversion function", { "lib/money.rb": "def Money(cents) = cents" }],
  [
    "an include that names Object",
    { "lib/a.rb": "module A; end\nObject.include(A)\nclass Object\n  include Math\nend" },
  ],
])("nothing is reported for %s", async ([, files]) => {
  expect(await symbolsIn(files)).toEqual([]);
});

test("an include is reported under the module's name", async () => {
  const files = {
    "app/models/post.rb": "include ActionView::Helpers::TextHelper\nclass Post; end",
    "lib/tasks/a.rake": "task :a do\n  include Math\nend",
  };
  expect(await symbolsIn(files)).toEqual(["ActionView::Helpers::TextHelper", "Math"]);
});

const loading = (library, use) => ({
  ...library,
  "main.rb": `${Object.keys(library)
    .map((path) => `load "${path}"\n`)
    .join("")}${use}`,
});
const CRASHING = [
  [loading({ "lib/a.rb": "def format(row) = row.join" }, 'format("%d", 1)'), "hides Kernel#format"],
  [
    loading({ "lib/a.rb": "def path(id) = id", "lib/b.rb": "def path = 1" }, "path(1)"),
    "replaces the path in lib/a.rb",
  ],
  [
    loading(
      {
        "lib/a.rb": "def colour = 1",
        "lib/b.rb": "class Sheet\n  def method_missing(*) = 1\n  def fill = colour(2)\nend",
      },
      "Sheet.new.fill",
    ),
    "Sheet#method_missing",
  ],
  [
    loading({ "lib/a.rb": "module Rows\n  def format(row) = row\nend\ninclude Rows" }, 'format("%d", 1)'),
    "hides Kernel#format",
  ],
];

test("the message names what is in the way, and Ruby crashes on it", async () => {
  const runs = await runRubyBatch(CRASHING.map(([files]) => files));
  for (const [index, [files, phrase]] of CRASHING.entries()) {
    expect(runs[index].error?.class, phrase).toBe("ArgumentError");
    expect((await findingsOf(RULE, files)).map(({ message }) => message).join("\n")).toContain(phrase);
  }
});

test("the suggestion is a module of the method and of the helpers that it calls", async () => {
  const files = { "lib/text_tools.rb": `${DEF}def shout(text) = tidy(text).upcase\n` };
  const [, { suggestion }] = await findingsOf(RULE, files);
  const [run] = await runRubyBatch([{ "main.rb": `text = " a "\n${suggestion.code.replace(/.*$/, "print $&")}` }]);
  expect(suggestion.code).toContain("module TextTools");
  expect(run.stdout).toBe("A");
});
