import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { runRubyBatch } from "../support/ruby.js";
import { unitsOf } from "../support/units.js";

const MODULES = "module A; end\nmodule B; end\nclass Base; end\n";
const REFLECT = `
puts Host.ancestors.take_while { _1 != Object }.filter_map(&:name).join(" ")
puts Host.instance_methods(false).sort.join(" ")`;

const PROGRAMS = {
  "classes that a loop over a hash names": `
    CODES = { 200 => "All Well", 404 => "Not-Found" }.freeze
    class Fault < Base; end
    CODES.each do |code, text|
      parent = case code when 400...500 then Fault else Base end
      Object.const_set(text.gsub(/[ -]/, ""), Class.new(parent))
    end
    class Host < NotFound; end`,
  "a factory method, called in a for loop": `
    module Tokens
      def self.define(name, parent = Base) = const_set(name, Class.new(parent) { include A })
      for spec in [[:Word], [:Name, Base]]
        define(*spec)
      end
    end
    class Host < Tokens::Word; end`,
  "classes made within classes that have no name yet": `
    def Base.kind(name, &block) = const_set(name, Class.new(self) { class_eval(&block) if block })
    Base.kind(:Text) { kind :Space }
    class Host < Base::Text::Space; end`,
  "a constant that a method's value names": `
    module Errors
      def self.build(mixin) = Class.new(Base).tap { |klass| klass.include(mixin) }
    end
    Host = Errors.build(B)`,
  "a plugin that is looked up by name": `
    module Plugins
      module SoftDelete; module InstanceMethods; end; end
      def self.find(name) = const_get(name.to_s.split("_").map(&:capitalize).join)
    end
    def Base.plugin(plugin)
      plugin = Plugins.find(plugin) if plugin.is_a?(Symbol)
      include plugin::InstanceMethods if plugin.const_defined?(:InstanceMethods, false)
      extend plugin::ClassMethods if defined?(plugin::ClassMethods)
    end
    class Host < Base; plugin :soft_delete; end`,
  "a plugin that entered itself in a registry": `
    module Plugins
      @all = {}
      def self.register(name, plugin)
        @all[name] = plugin
      end
      def self.[](name) = @all[name]
    end
    Plugins.register(:a, A)
    class Host; include Plugins[:a]; end`,
  "a Struct that names itself": `class Host < Struct.new("Pair", :left); end`,
  "a name with some characters taken out": `
    Object.const_set("Te-a p'ot".delete(' \\-\\'').tr("a-c", "A-C"), Class.new(Base))
    class Host < TeApot; end`,
  "names that a chain of calls gives": `
    class Host
      [Float, String].each { |kind| define_method("as_#{kind.to_s.downcase}") { 1 } }
      attr_reader(*%w[a b].map { |name| name.upcase.to_sym })
    end`,
  "a child of Module": `
    class Fields < Module
      def initialize(*names)
        @names = names
        include A
      end
      def included(host) = @names.each { |name| host.attr_reader(name) }
    end
    class Host; include Fields.new(:x, :y); end`,
  "a macro that goes by its options": `
    def Base.track(audit: false, **rest)
      return unless audit
      include A
      prepend B if rest[:first]
    end
    class Host < Base; track; track audit: true; end`,
  "a hook that hands its host to a helper": `
    module Setup; def self.apply(host, mixin) = host.include(mixin); end
    module Tracked; def self.included(host) = Setup.apply(host, B); end
    class Host; include Tracked; end`,
  "an include that the class has its own method for": `
    def Base.include(*modules) = super(*modules, B)
    class Host < Base; include A; end`,
  "another object's method named private": `
    module Audience; def self.private(topic) = topic; end
    class Host; def entries; end; Audience.private :entries; end`,
  "methods from a loop over a constant": `
    class Host
      SHADES = { "red" => 31, "green" => 32 }.freeze
      SHADES.each { |name, code| next if code == 32; define_method("in_#{name}") { code } }
    end`,
};

const entries = Object.entries(PROGRAMS);
const runs = await runRubyBatch(entries.map(([, code]) => ({ "main.rb": MODULES + code + REFLECT })));

test.each(entries.map(([name, code], index) => [name, code, runs[index]]))("%s", (_, code, run) => {
  const host = buildGraph(unitsOf({ "main.rb": MODULES + code })).find("Host");
  const line = host.ancestors.filter(({ isAnonymous }) => !isAnonymous).map(({ name }) => name);
  const own = host.methods.filter(({ side, visibility }) => side === "instance" && visibility === "public");
  const names = own.map(({ name }) => name).sort();
  expect(run.error).toBeUndefined();
  expect(`${line.slice(0, line.indexOf("Object")).join(" ")}\n${names.join(" ")}\n`).toBe(run.stdout);
  expect(host.ancestry).toBe("complete");
});
