// The default preset reports accidents, which misbehave in Ruby until the suggestion is followed, and nothing else.
import { expect, test } from "vitest";
import { explain } from "../../src/session/explain.js";
import { withScratchProject } from "../../src/testing/scratch-project.js";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

/** As much of Rails as the examples need. */
const RAILS = `module ActiveSupport
  module Concern
    def included(base = nil, &block) = base ? base.class_eval(&@block) : @block = block
  end
end
module ActionController
  class Base
    def self.callbacks = @callbacks ||= []
    def self.before_action(name) = callbacks << name
    def params = { key: "secret", share: "link" }
    def process(action) = self.class.callbacks.each { send(_1) }.then { send(action) }
  end
end
`;

const ACCIDENTS = [
  {
    name: "two memoised API clients",
    code: `module Chatty
  def announce = client.post
  private def client = @client ||= Struct.new(:post).new("chat")
end
module Billable
  def charge = client.post
  private

  def client
    @client ||= Struct.new(:post).new("bank")
  end
end
class Order
  include Chatty
  include Billable
end`,
    use: "order = Order.new; p [order.announce, order.charge]",
    outputs: ['["bank", "bank"]', '["chat", "bank"]'],
  },
  {
    name: "two concerns' callbacks that load a token",
    code: `module KeyAuthentication
  extend ActiveSupport::Concern
  included { before_action :read_key }
  private
  def read_key = @token = params[:key]
  def authenticated? = @token == "secret"
end
module Shareable
  extend ActiveSupport::Concern
  included { before_action :read_share }
  private
  def read_share = @token = params[:share]
  def share_path = "/s/#{@token}"
end
class ReportsController < ActionController::Base
  include KeyAuthentication
  include Shareable
  def show = [authenticated?, share_path]
end`,
    use: "p ReportsController.new.process(:show)",
    outputs: ['[false, "/s/link"]', '[true, "/s/link"]'],
  },
  {
    name: "two concerns' private helpers behind private callers",
    code: `module Tracked
  private
  def track = "track #{payload}"
  def payload = "event"
end
module Hooked
  private
  def deliver = "deliver #{payload}"
  def payload = "json"
end
class SignupsController < ActionController::Base
  include Tracked
  include Hooked
  def create = [track, deliver]
end`,
    use: "p SignupsController.new.process(:create)",
    outputs: ['["track json", "deliver json"]', '["track event", "deliver json"]'],
  },
  {
    name: "two counters",
    code: `module Retrying
  def retry!
    @attempts ||= 0
    @attempts += 1
  end
end
module Lockable
  def unlock = @attempts = 0
  def fail_login = @attempts += 1
  def locked? = @attempts > 1
end
class Session
  include Retrying
  include Lockable
end`,
    use: "session = Session.new; session.unlock; 2.times { session.retry! }; p session.locked?",
    outputs: ["true", "false"],
  },
  {
    name: "three caches in one namespace",
    code: `module Geo
  module Heights
    def height(id) = (@cache ||= {})[id] ||= id * 10
  end
  module Names
    def label(id)
      @cache ||= {}
      @cache[id] ||= "peak #{id}"
    end
  end
  module Ranks
    def rank(id) = (@cache ||= Hash.new { |known, key| known[key] = -key })[id]
  end
  class Atlas
    include Heights
    include Names
    include Ranks
  end
end`,
    use: "atlas = Geo::Atlas.new; p [atlas.height(1), atlas.label(1), atlas.rank(1)]",
    outputs: ["[10, 10, 10]", '[10, "peak 1", -1]'],
  },
  {
    name: "two flags that guard work done once",
    code: `module Seeding
  def seed
    return :skipped if @done
    @done = true
    :seeded
  end
end
module Warming
  def warm
    return :skipped if @done
    @done = true
    :warmed
  end
end
module Boot
  extend Seeding
  extend Warming
end`,
    use: "p [Boot.seed, Boot.warm]",
    outputs: ["[:seeded, :skipped]", "[:seeded, :warmed]"],
  },
];

test.for(ACCIDENTS)("$name: reported, and mended as suggested", async ({ code, use, outputs }) => {
  const findings = await findingsOf("mixin-collision", code);
  expect(findings).toHaveLength(1);
  const versions = [code, `${code}\n${findings[0].suggestion.code}`];
  const runs = await runRubyBatch(versions.map((each) => ({ "main.rb": `${RAILS}${each}\n${use}` })));
  expect(runs.map(({ stdout, error }) => error ?? stdout.trim())).toEqual(outputs);
});

const STATE = ["def a!(v) = @spot = v\ndef a = @spot", "def b!(v) = @spot = v\ndef b = @spot"];
const HELPERS = ["def a = cell\nprivate def cell = 1", "def b = cell\nprivate def cell = 2"];
const SETUPS = ["def initialize = @a = 1", "def initialize = @b = 2"];
const withFront = ([back], front) => [back, front];
const addingTo = ([back, front], code) => [back, `${code}\n${front}`];

test.for([
  ["Front keeps nothing in @spot", withFront(STATE, "def b(v)\n@spot = v\n@spot.size\nend")],
  ["Front reworks", withFront(STATE, "def b! = @spot = @spot.next\ndef b = @spot")],
  ["Front reworks", withFront(STATE, "def b!\nnear = b.first\n@spot = near\nend\ndef b = @spot")],
  ["Front reworks", withFront(STATE, "def b(v)\nold = @spot\n@spot = v\nyield\n@spot = old\nend")],
  ["Front gives @spot no value", withFront(STATE, "def b! = @spot = nil\ndef b = @spot")],
  ["Front gives @spot no value", withFront(STATE, "def b = @spot += 1")],
  ["may be assigned for Front's spot", withFront(STATE, "def spot = @spot ||= find")],
  ["other code uses @spot", STATE, "class Heir < Host\ndef c = @spot\nend"],
  ["other code uses @spot", STATE, "class Other\ninclude Back\ndef initialize = @spot = 0\nend"],
  ["other code uses @spot", STATE, "def peek(host) = host.instance_variable_get(:@spot)"],
  ["Front names Back", addingTo(STATE, "def kin = Back")],
  ["Front calls Back's a", addingTo(STATE, "def c = a")],
  ["Front#a is there to override", addingTo(HELPERS, "def a = 3")],
  ["Front#cell is there to override", withFront(HELPERS, "def cell = 2\nprivate :cell")],
  ["no code of Back that calls cell", HELPERS, "class Host\ndef a = 3\nend"],
  ["too specific", HELPERS.map((code) => code.replaceAll("cell", "first_table_cell"))],
  ["a bare super in initialize", withFront(SETUPS, "def initialize(b) = @b = b")],
  ["a bare super in initialize", SETUPS, "class A\ndef initialize(a) = @c = a\nend\nclass B < A\ninclude Front\nend"],
])("only strict reports it, and why says: %s", async ([reason, [back, front], other = ""]) => {
  const code = `module Back\n${back}\nend\nmodule Front\n${front}\nend\nclass Host\ninclude Back\ninclude Front\nend\n${other}`;
  expect(await findingsOf("mixin-collision", code, { preset: "strict" })).toHaveLength(1);
  const { rules } = await withScratchProject({ "main.rb": code }, (root) =>
    explain("Host", { cwd: root, root, cache: false, jobs: 1 }),
  );
  const { verdicts } = rules.find(({ id }) => id === "mixin-collision");
  expect(verdicts).toContainEqual({ word: "spared", detail: expect.stringContaining(reason) });
  expect(verdicts.filter(({ word, detail }) => word !== "spared" || detail.includes("no two mix-ins"))).toEqual([]);
});

test.for([
  ["a comment names the other module", addingTo(STATE, "# Goes with Back.")],
  [
    "each has a reader of that name too",
    STATE.map((code) => `${code.replace(/@spot$/, "spot")}\nprivate\nattr_reader :spot`),
  ],
  ["a child defines the method too", HELPERS, "class Heir < Host\nprivate def cell = 3\nend"],
  ["another host calls it", HELPERS, "class Other\ninclude Back\ndef c = cell\nend"],
  ["it is sent by name", HELPERS, "def peek(host) = host.send(:cell)"],
])("it is an accident even if %s", async ([, [back, front], other = ""]) => {
  const code = `module Back\n${back}\nend\nmodule Front\n${front}\nend\nclass Host\ninclude Back\ninclude Front\nend\n${other}`;
  expect(await findingsOf("mixin-collision", code)).toHaveLength(1);
});
