import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/build.js";
import { unitsOf } from "../support/units.js";

const graphOf = (code) => buildGraph(unitsOf({ "a.rb": code }));
const names = (declarations) => declarations.map(({ name }) => name);
const symbols = ({ methods }) => methods.map(({ symbol }) => symbol).sort();

test("a concern's dependencies reach the host first, with their blocks and class methods", () => {
  const graph = graphOf(`
    module Late; end
    module Base
      extend ActiveSupport::Concern
      included { include Late; attr_reader :stamp }
      class_methods { def find = 1 }
    end
    module Top
      extend ActiveSupport::Concern
      include Base
      module ClassMethods; end
    end
    class Host; include Top; end`);
  const host = graph.find("Host");
  expect(names(host.ancestors).slice(0, 4)).toEqual(["Host", "Top", "Late", "Base"]);
  expect(names(host.extends)).toEqual(["Top::ClassMethods", "Base::ClassMethods"]);
  expect(symbols(host)).toEqual(["Host#stamp"]);
  expect(names(graph.find("Top").ancestors)).toEqual(["Top"]);
  expect(symbols(graph.find("Base"))).toEqual([]);
});

test("concerning makes a concern and mixes it in", () => {
  const graph = graphOf("class A\n concerning(:B) { def x = 1 }\n concerning(:C, prepend: true) { def y = 1 }\nend");
  expect(names(graph.find("A").ancestors).slice(0, 3)).toEqual(["A::C", "A", "A::B"]);
  expect(symbols(graph.find("A::B"))).toEqual(["A::B#x"]);
});

test("macros make the methods that their options ask for", () => {
  const graph = graphOf(`class A
    delegate :name, to: :user, prefix: true
    class_attribute :limit, instance_writer: false, instance_predicate: false
    mattr_reader :log, instance_accessor: false
  end`);
  expect(symbols(graph.find("A"))).toEqual(["A#limit", "A#user_name", "A.limit", "A.limit=", "A.log"]);
});

test("on_load, to_prepare and initializer blocks reach their class", () => {
  const graph = graphOf(`
    module M; end
    class A; end
    ActiveSupport.on_load(:active_record) { def x = 1 }
    Rails.application.config.to_prepare { A.prepend(M) }
    class Engine < Rails::Engine
      initializer("a") { A.class_eval { def y = 1 } }
    end`);
  expect(symbols(graph.find("ActiveRecord::Base"))).toEqual(["ActiveRecord::Base#x"]);
  expect(names(graph.find("A").ancestors).slice(0, 2)).toEqual(["M", "A"]);
  expect(symbols(graph.find("A"))).toEqual(["A#y"]);
});

test("a macro that a load hook brings has run by the time that the graph is built", () => {
  const graph = graphOf(`
    module Tags; end
    module Macros
      def taggable = include(Tags)
    end
    class Post < ActiveRecord::Base
      taggable
    end
    ActiveSupport.on_load(:active_record) { extend Macros }`);
  expect(names(graph.find("Post").ancestors).slice(0, 2)).toEqual(["Post", "Tags"]);
});

test("a class that a macro's argument makes is there before anyone looks at the macro's class", () => {
  const graph = graphOf("class Base; end\nclass A\n  class_attribute :kind, default: Class.new(Base)\nend");
  expect(graph.find("Base").subclasses).toHaveLength(1);
});

test("alias_method_chain makes its two aliases", () => {
  const klass = graphOf(
    "class A\n  def save!; end\n  def save_with_audit!; end\n  alias_method_chain :save!, :audit\nend",
  ).find("A");
  const aliases = klass.methodHistory.filter(({ how }) => how === "alias").map(({ name, aliasOf }) => [name, aliasOf]);
  expect(aliases).toEqual([
    ["save_without_audit!", "save!"],
    ["save!", "save_with_audit!"],
  ]);
});

test("an autoload with no path goes by the constant's name, and the eager ones load first", () => {
  const files = {
    "lib/shop.rb": "module Shop\n  class Cart; end\n  autoload :Late\n  eager_autoload { autoload :SalesTax }\nend",
    "lib/shop/late.rb": "module Shop::Late; end\nShop::Cart.prepend(Shop::Late)",
    "lib/shop/sales_tax.rb": "module Shop::SalesTax; end\nShop::Cart.prepend(Shop::SalesTax)",
  };
  const { ancestors, ancestry } = buildGraph(unitsOf(files)).find("Shop::Cart");
  expect([...names(ancestors).slice(0, 2), ancestry]).toEqual(["Shop::Late", "Shop::SalesTax", "partial"]);
});
