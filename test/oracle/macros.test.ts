import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { runRubyBatch } from "../support/ruby.js";
import { unitsOf } from "../support/units.js";

const MODULES = "module A; end\nmodule B; end\n";
const REFLECT = `
puts Host.ancestors.take_while { _1 != Object }.join(" ")
puts Host.instance_methods(false).sort.join(" ")`;

const PROGRAMS = {
  "a macro that comes from ClassMethods": `
    module Tree
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        def acts_as(name)
          include A
          define_method("#{name}?") { true }
        end
      end
    end
    class Host; include Tree; acts_as :leaf; end`,
  "a macro that is handed its module": `
    module Plugins; def plugin(mod) = send(:include, mod); end
    class Model; extend Plugins; end
    class Host < Model; plugin A; plugin B; end`,
  "an alias of a macro": `
    module Plugins; def plugin(mod) = include(mod); alias use plugin; end
    class Host; extend Plugins; use A; end`,
  "a module fetched by const_get": `
    module Plug
      module Extra; end
      def self.included(base) = base.include(const_get(:Extra))
    end
    class Host; include Plug; end`,
  "append_features, before and after its super": `
    module Around
      def self.append_features(base)
        base.include(A)
        super
        base.include(B)
      end
    end
    module Never; def self.append_features(base) = nil; end
    class Host; include Around; include Never; end`,
  "code that a literal condition switches off": `
    class Host
      include A if false
      include B unless false
      if false then def off; end else def on; end end
    end`,
  "Forwardable's list of names": `
    require "forwardable"
    class Host; extend Forwardable; delegate [:push, :pop] => :@items; end`,
};

const entries = Object.entries(PROGRAMS);
const runs = await runRubyBatch(entries.map(([, code]) => ({ "main.rb": MODULES + code + REFLECT })));

test.each(entries.map(([name, code], index) => [name, code, runs[index]]))("%s", (_, code, run) => {
  const { ancestors, methods } = buildGraph(unitsOf({ "main.rb": MODULES + code })).find("Host");
  const line = ancestors.map(({ name }) => name);
  const own = methods.filter(({ side }) => side === "instance").map(({ name }) => name);
  expect(run.error).toBeUndefined();
  expect(`${line.slice(0, line.indexOf("Object")).join(" ")}\n${own.sort().join(" ")}\n`).toBe(run.stdout);
});
