import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { unitsOf } from "../support/units.js";

test("a Rails gem with no gemspec beside it owns its own namespace", () => {
  const zone = "module ActiveSupport\n  class TimeZone\n    def now; end\n  end\nend";
  const originIn = (files) => buildGraph(unitsOf(files)).find("ActiveSupport::TimeZone").origin;
  expect(originIn({ "lib/active_support.rb": "", "lib/active_support/values/zone.rb": zone })).toBe("project");
  expect(originIn({ "active_support.rb": "", "active_support/values/zone.rb": zone })).toBe("project");
  expect(originIn({ "lib/active_support/values/zone.rb": zone })).toBe("gem");
});

test("a new module under a locked gem of the standard library is the project's", () => {
  const units = unitsOf({
    "config/uuid.rb": 'require "digest"\nmodule Digest\n  module UUID\n    def self.v4; end\n  end\nend',
  });
  expect(buildGraph(units, { lockedGems: ["digest"] }).find("Digest::UUID").origin).toBe("project");
});

test("a plug-in that opens the project's namespace does not take it over", () => {
  const project = unitsOf({ "lib/shop.rb": "module Shop\n  def self.open; end\nend" });
  const plugin = unitsOf({ "lib/shop/money.rb": "module Shop\n  class Money; end\nend" }, "shop-money");
  const graph = buildGraph([...project, ...plugin], { lockedGems: ["shop-money"] });
  expect([graph.find("Shop").origin, graph.find("Shop::Money").origin]).toEqual(["project", "gem"]);
});

test("an installed add-on does not stand for the gem that it adds to", () => {
  const project = unitsOf({ "config/patch.rb": "module Rack\n  class Request\n    def local? = ip.nil?\n  end\nend" });
  const addOn = unitsOf({ "lib/rack/attack.rb": "module Rack\n  class Attack; end\nend" }, "rack-attack");
  const graph = buildGraph([...project, ...addOn], { lockedGems: ["rack", "rack-attack"] });
  expect(graph.find("Rack::Request")).toMatchObject({ origin: "gem", gem: "rack", isOpaque: true });
});

test("a class that an installed gem defines in C is the gem's, and its Ruby classes may have more methods", () => {
  const project = unitsOf({ "config/patch.rb": "module Fast\n  class Parser\n    def peek; end\n  end\nend" });
  const gem = unitsOf({ "lib/fast.rb": "module Fast\n  def self.parse; end\nend" }, "fast");
  const graph = buildGraph([...project, ...gem], { lockedGems: ["fast"], nativeGems: ["fast"] });
  expect(graph.find("Fast::Parser")).toMatchObject({ origin: "gem", gem: "fast", isOpaque: true });
  expect(graph.find("Fast")).toMatchObject({ origin: "gem", mayBeNative: true, unknownMethods: [expect.anything()] });
});

test.each([
  ["3.1", "project", true],
  ["3.2", "core", false],
])("on Ruby %s, a project's Data is %s", (rubyVersion, origin, sharesLibraryName) => {
  const graph = buildGraph(unitsOf({ "a.rb": "class Data\n  def rows; end\nend" }), { rubyVersion });
  expect(graph.find("Data")).toMatchObject({ origin, sharesLibraryName });
});

test.each([
  ["", "Object"],
  [" < Array", "Array"],
])("a reopening that names another parent than the gem's%s leaves the gem's", (written, parent) => {
  const project = unitsOf({ "lib/patch.rb": "module Sign\n  class Label < String; end\nend" });
  const gem = unitsOf({ "lib/sign.rb": `module Sign\n  class Label${written}; end\nend` }, "sign");
  const label = buildGraph([...project, ...gem], { lockedGems: ["sign"] }).find("Sign::Label");
  expect([label.origin, label.superclass.name]).toEqual(["gem", parent]);
});

test("a gem of the standard library with no gemspec beside it owns its classes", () => {
  const units = unitsOf({ "lib/cgi.rb": "class CGI; end", "lib/cgi/session.rb": 'require "cgi"' });
  expect(buildGraph(units).find("CGI").origin).toBe("project");
});
