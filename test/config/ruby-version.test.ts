import { expect, test } from "vitest";
import { declaredRubyVersion, isOlder } from "../../src/project/config/ruby-version.js";
import { scratch } from "../support/scratch.js";

test.for([
  [{}, undefined],
  [{ ".ruby-version": "\ufeffruby-2.5.9\r\n" }, "2.5.9"],
  [{ ".ruby-version": "jruby-9.4.0.0\n" }, undefined],
  [{ ".ruby-version/notes": "2.5" }, undefined],
  [{ ".tool-versions": "nodejs 20.1.0\nruby 3.10.1\n" }, "3.10.1"],
  [{ "Gemfile.lock": "RUBY VERSION\n   ruby 2.4.1p111\n", Gemfile: 'ruby "2.3.0"' }, "2.4.1"],
  [{ Gemfile: "ruby '>= 2.2', '< 3.0'" }, "2.2"],
  [{ Dockerfile: "FROM docker.io/library/ruby:2.6.10-slim AS base" }, "2.6.10"],
  [{ ".travis.yml": "language: ruby\nrvm:\n  - 2.4.1\n  - 2.6\n" }, "2.4.1"],
  [{ "Gemfile.lock": "GEM\n  specs:\n    railties (5.0.7)\n" }, "2.4"],
  [{ "Gemfile.lock": "GEM\n  specs:\n    railties (7.1.0)\n" }, undefined],
  [{ "Gemfile.lock": "GEM\n  specs:\n    railties (7.1.0)\n", ".travis.yml": "rvm:\n  - 1.9.3\n" }, undefined],
  [{ Gemfile: 'ruby file: ".ruby-version"' }, undefined],
  [{ ".rubocop.yml": "AllCops:\n  TargetRubyVersion: 2.5\n" }, "2.5"],
  [{ ".rubocop.yml": "AllCops:\n  TargetRubyVersion: 2.5\n", ".ruby-version": "3.3" }, "3.3"],
  [{ "a.gemspec": 's.required_ruby_version = Gem::Requirement.new(">= 2.6.0")', ".ruby-version": "3.4.1" }, "2.6.0"],
  [{ "a.gemspec": '# s.required_ruby_version = ">= 1.9"\ns.required_ruby_version = ["< 4.0", ">= 3.1"]' }, "3.1"],
])("%j declares %s", ([files, version]) => {
  expect(declaredRubyVersion(scratch(files))).toBe(version);
});

test("versions compare by number", () => {
  expect([isOlder("2.7", "2.7.3"), isOlder("2.6.10", "2.7")]).toEqual([true, true]);
  expect([isOlder("2.7.3", "2.7"), isOlder("3.10", "3.2"), isOlder("3.0", "3.0")]).toEqual([false, false, false]);
});
