// Each suggestion is run in Ruby, and must do on the object itself what the decorator did around it.
import { expect, test } from "vitest";
import { runRubyBatch } from "../support/ruby.js";
import { findingsOf } from "./findings.js";

const CUP = `require "delegate"
require "forwardable"
require "ostruct"
class Cup
  attr_accessor :size
  def initialize = @size = 2
  def cost(tax: 0) = 100 + tax
  def label = "coffee"
  def [](index) = label[index]
  def sip(times = 1) = block_given? ? yield(times) : times
  def class_name = "cup"
  def describe = "#{size} for #{cost}"
end`;

const DECORATORS = {
  "calls that become super, self and nothing": {
    code: `class Milk
  PRICE = 40

  def initialize(cup) = @cup = cup
  def cost(tax: 0) = @cup.cost(tax: tax) + PRICE
  def label = "#{@cup.label} with milk, #{@cup.size}"
  def plain_label = @cup.label
  def [](index) = @cup[index].upcase

  def grow(size)
    @cup.size = @cup.size + size
    @cup.size += 1
  end

  def method_missing(name, *args, &block) = @cup.send(name, *args, &block)
  def respond_to_missing?(name, all) = @cup.respond_to?(name, all)
end`,
    wrap: "Milk.new(cup)",
    use: "p it.cost(tax: 1), it.label, it.plain_label, it.grow(3), it.sip(2) { _1 * 2 }",
  },
  "a reader, and a guard around the forwarding": {
    code: `class Sugar
  attr_reader :cup
  private :cup

  def initialize(cup)
    @cup = cup
  end

  def cost = cup.cost + 5

  private

  def method_missing(name, *args, &block)
    if cup.respond_to?(name)
      cup.public_send(name, *args, &block)
    else
      super
    end
  end
end`,
    wrap: "Sugar.new(cup)",
    use: "p it.cost, it.label",
  },
  "state of its own": {
    code: `class Syrup
  def initialize(cup, flavour)
    @cup = cup
    @flavour = flavour
    @start = cup.size
  end

  def label = "#{@flavour} #{@cup.label} #{@start}"
  def method_missing(...) = @cup.public_send(...)
end`,
    wrap: "Syrup.new(cup, flavour)",
    use: "p it.label, it.cost",
  },
  "work around every call": {
    code: `class Traced
  def initialize(cup) = @cup = cup

  def method_missing(name, ...)
    puts "calling #{name}"
    @cup.public_send(name, ...)
  end
end`,
    wrap: "Traced.new(cup)",
    use: "p it.cost(tax: 2), it.sip(3) { _1 + 1 }",
  },
  "work on every result": {
    code: `class Quoted
  def initialize(cup) = @cup = cup

  def method_missing(name, *args, **options, &block)
    return super unless @cup.respond_to?(name)

    "<#{@cup.send(name, *args, **options, &block)}>"
  ensure
    puts "done"
  end
end`,
    wrap: "Quoted.new(cup)",
    use: "p it.cost(tax: 2), it.label",
  },
  "work around a call that yields": {
    code: `class Counted
  def initialize(cup) = @cup = cup

  def method_missing(name, *args)
    puts "calling #{name}, #{block_given? ? "with" : "without"} a block"
    @cup.send(name, *args) { |times| yield times + 1 }
  end
end`,
    wrap: "Counted.new(cup)",
    use: "p it.sip(3) { _1 * 2 }, it.label",
  },
  "names that the object lacks": {
    code: `class Asking
  def initialize(cup) = @cup = cup

  def method_missing(name, *args)
    return @cup.label == name.to_s.chop if name.end_with?("?")

    @cup.send(name, *args)
  end
end`,
    wrap: "Asking.new(cup)",
    use: "p it.coffee?, it.tea?, it.cost",
  },
  "a child of SimpleDelegator": {
    code: `class Foam < SimpleDelegator
  def initialize(cup, flavour)
    super(cup)
    @flavour = flavour
  end

  def cost = super + 7
  def label = "#{__getobj__.label}, #{@flavour} foam #{size}"
end`,
    wrap: "Foam.new(cup, flavour)",
    use: "p it.cost, it.label",
  },
  "a delegator that makes its own target": {
    code: `class Order < DelegateClass(Array)
  def initialize(flavour)
    words = flavour.split("i")
    super(words.reverse)
    @flavour = flavour
  end

  def describe = "#{@flavour}: #{join("+")}"
  def again = self.class.new(@flavour * 2)
end`,
    wrap: "Order.new(flavour)",
    use: "p it.describe, it.again.describe, it.dup.describe",
  },
  "a fallback of its own for unknown names": {
    code: `class Lenient
  def initialize(cup) = @cup = cup

  def method_missing(name, *args)
    @cup.respond_to?(name) ? @cup.send(name, *args) : :unknown
  end

  def respond_to_missing?(name, _all) = name == :froth || @cup.respond_to?(name)
end`,
    wrap: "Lenient.new(cup)",
    use: "p it.cost, it.froth, it.respond_to?(:froth), it.respond_to?(:grind)",
  },
  "forwarding that a module brings": {
    code: `module Passing
  def method_missing(name, *args) = @cup.send(name, *args)
end

class Saucer
  include Passing

  def initialize(cup) = @cup = cup
  def cost = @cup.cost + 3
end`,
    wrap: "Saucer.new(cup)",
    use: "p it.cost, it.label",
  },
  "setters and a local for the target": {
    code: `class Doubled
  def initialize(cup) = @cup = cup

  def size=(size)
    @cup.size = size * 2
  end

  def method_missing(name, *args)
    inner = @cup
    inner.send(name, *args)
  end
end`,
    wrap: "Doubled.new(cup)",
    use: "it.size = 4\np it.size",
  },
  "a target whose readers are singleton methods": {
    code: `class Receipt < SimpleDelegator
  def self.for(flavour) = new(OpenStruct.new(total: flavour.size))
  def total = "$#{super}"
end`,
    wrap: "Receipt.new(object)",
    use: 'p Receipt.for("mint").total',
  },
  "work in a delegator's own method_missing": {
    code: `class Logged < SimpleDelegator
  def method_missing(name, *args, &block)
    $stdout.puts "#{name} of #{__getobj__.label}"
    super
  end
end`,
    wrap: "Logged.new(cup)",
    use: "p it.cost, it.sip(2) { _1 + 1 }, it.describe",
  },
  "names that it answers before the object is asked": {
    code: `class Preset
  def initialize(cup, flavour)
    @cup = cup
    @values = { label: flavour, froth: true }
  end

  def method_missing(name, *args)
    return @values[name] if @values.key?(name)

    @cup.send(name, *args)
  end
end`,
    wrap: "Preset.new(cup, flavour)",
    use: "p it.label, it.froth, it.cost, it.describe",
  },
  "a variable that is given to super": {
    code: `class Mug < SimpleDelegator
  def initialize(cup, flavour)
    @cup = cup
    @flavour = flavour
    super(@cup)
  end

  def label = "#{@flavour} #{@cup.label}"
end`,
    wrap: "Mug.new(cup, flavour)",
    use: "p it.label",
  },
  "a target that is made from another variable": {
    code: `class Letters < SimpleDelegator
  def initialize(flavour)
    @word = flavour.upcase
    @letters = @word.chars.sort
    super(@letters)
  end

  def first = "#{@word}: #{@letters.first}"
end`,
    wrap: "Letters.new(flavour)",
    use: "p it.first, it.last",
  },
  "a parameter that is converted before it is wrapped": {
    code: `class Shout < SimpleDelegator
  def initialize(flavour)
    flavour = flavour.upcase
    super
  end

  def twice = self * 2
end`,
    wrap: "Shout.new(flavour)",
    use: "p it.twice",
  },
  "operators and interpolation on the target": {
    code: `class Tagged < SimpleDelegator
  def to_s = "<#{__getobj__}>"
  def ==(other) = other == :any || __getobj__ == other
  def same?(other) = self.class == other.class
end`,
    wrap: "Tagged.new(cup)",
    use: "p it.to_s[0, 6], it == :any, it == 1, it.same?(it), it.same?(Cup.new)",
  },
  "a reader that other code calls, and a delegation under another name": {
    code: `class Tray
  extend Forwardable
  attr_reader :cup
  def_delegator :@cup, :label, :title

  def initialize(cup) = @cup = cup
  def method_missing(...) = @cup.send(...)
end

def serve(tray) = tray.cup.size`,
    wrap: "Tray.new(cup)",
    use: "p it.title, it.cup.size",
  },
  "helpers that are called before super, and a local named as the reader is": {
    code: `class Blend < SimpleDelegator
  def initialize(flavour)
    flavour = tidy(flavour)
    letters =
      flavour.chars
    super(letters)
  end

  def joined = flavour.join("-")

  private

  def tidy(word) = shout(word.strip)
  def shout(word) = String(word).upcase
  def flavour = __getobj__
end`,
    wrap: "Blend.new(flavour)",
    use: "p it.joined, it.size",
  },
  "a check before the target is taken, and a value read from it": {
    code: `class Priced
  def initialize(cup)
    raise ArgumentError if cup.cost > 100
    @cup = cup
    @base = cup.cost
  end

  def cost = @base + @cup.cost
  def method_missing(...) = @cup.send(...)
end`,
    wrap: "Priced.new(cup)",
    use: "p it.cost",
  },
  "a fallback for the target, and a block": {
    code: `class Spare
  def initialize(cup, flavour)
    @count = 0
    @flavour = flavour
    @cup = cup || Cup.new
    yield self if block_given?
  end

  def label = "#{@count} #{@flavour} #{@cup.label}"
  def method_missing(...) = @cup.send(...)
end`,
    wrap: "Spare.new(cup, flavour)",
    use: "p it.label\n(Spare.respond_to?(:wrap) ? Spare.method(:wrap) : Spare.method(:new)).call(nil, 1) { p _1.label }",
  },
  "arguments that are passed on as a list": {
    code: `class Stirred < SimpleDelegator
  def initialize(*)
    super
    @turns = 3
  end

  def turns = @turns + size
end`,
    wrap: "Stirred.new(cup)",
    use: "p it.turns",
  },
  "several variables that are assigned at once": {
    code: `class Paired
  def initialize(cup, flavour)
    @inner, @flavour = cup, flavour
  end

  def label = "#{@flavour} #{@inner.label}"
  def method_missing(...) = @inner.send(...)
end`,
    wrap: "Paired.new(cup, flavour)",
    use: "p it.label",
  },
  "a memo in a variable that the object has too": {
    code: "class Large < SimpleDelegator\n  def size = @size ||= super * 10\nend",
    wrap: "Large.new(cup)",
    use: "p it.size, it.size",
  },
  "a delegator made by Class.new": {
    code: "Lid = Class.new(SimpleDelegator) { def cost = super + 1 }",
    wrap: "Lid.new(cup)",
    use: "p it.cost",
  },
  "a target that is set under a condition, and an early return": {
    code: `class Rows < SimpleDelegator
  attr_reader :limit

  def initialize(flavour)
    if flavour.empty?
      super([])
    else
      super(flavour.chars)
    end
    return if flavour.size > 9

    @limit = flavour.size
  end
end`,
    wrap: "Rows.new(flavour)",
    use: "p it.first, it.limit",
  },
  "a wrap of its own": {
    code: "class Line < SimpleDelegator\n  def self.wrap(items) = items.map { new(_1) }\n  def twice = cost * 2\nend",
    wrap: "Line.new(cup)",
    use: "p it.twice, Line.wrap([Cup.new]).map(&:twice)",
  },
  "an empty delegator": { code: "class Sleeve < DelegateClass(Cup); end", wrap: "Sleeve.new(cup)", use: "p it.cost" },
};

test("each suggested mix-in behaves as its decorator did", async () => {
  const programs = [];
  for (const [kind, { code, wrap, use }] of Object.entries(DECORATORS)) {
    // Strict, since Cup calls some of its own methods, and an override of one is spared by default.
    const findings = await findingsOf("method-missing-decorator", `${CUP}\n${code}\n`, { preset: "strict" });
    expect(findings, kind).toHaveLength(1);

    const setup = `${CUP}\ncup = object = Cup.new\nflavour = "mint"`;
    const mixin = findings[0].suggestion.code;
    expect(mixin, kind).not.toContain("@cup");
    programs.push({ "main.rb": `${setup}\n${code}\nit = ${wrap}\n${use}` });
    programs.push({ "main.rb": `${setup}\n${mixin.replace(/.*$/, "it = $&")}\n${use}` });
  }

  const runs = await runRubyBatch(programs);
  for (const [index, kind] of Object.keys(DECORATORS).entries()) {
    const [decorated, extended] = runs.slice(index * 2);
    expect(decorated.error, kind).toBeUndefined();
    expect(extended, `${kind}:\n${programs[index * 2 + 1]["main.rb"]}`).toEqual(decorated);
  }
});

test("all but one of them are reported by default, where the object calls none of its own methods", async () => {
  const spared = [];
  for (const [kind, { code }] of Object.entries(DECORATORS)) {
    const program = `${CUP.replace(/ {2}def (?:describe|\[\]).*\n/g, "")}\n${code}\n`;
    if ((await findingsOf("method-missing-decorator", program)).length === 0) spared.push(kind);
  }
  expect(spared).toEqual(["operators and interpolation on the target"]);
});

test("a call of the same method on the target becomes super", async () => {
  const [{ suggestion }] = await findingsOf(
    "method-missing-decorator",
    `class Numbered < BasicObject
  def initialize(io) = @io = io

  def gets(*args)
    line = @io.gets(*args)
    line && "#{@io.lineno}: #{line}"
  end

  def method_missing(name, *args, &block) = @io.send(name, *args, &block)
end`,
  );
  expect(suggestion.code).toBe(`module Numbered
  def gets(*args)
    line = super(*args)
    line && "#{lineno}: #{line}"
  end
end

io.extend(Numbered)`);
});

test("nothing is said of respond_to_missing? where an ancestor is unknown", async () => {
  const [{ message }] = await findingsOf(
    "method-missing-decorator",
    "class Card < SomeGem::Base\n  def initialize(user) = @user = user\n  def method_missing(...) = @user.send(...)\nend",
    { preset: "strict" },
  );
  expect(message).toBe("Card forwards a whole API to @user through method_missing.");
});

const TEASER = "class Teaser < SimpleDelegator\n  def lead = body[0, 80]\nend";
const LOUD = "class Loud\n  attr_reader :post\n  delegate_missing_to :post\n  def initialize(post) = @post = post\n";
const SHOUT = "class Shout < SimpleDelegator\n  def title = super.upcase\nend";

test.for([
  ["a template calls __getobj__", TEASER, "show.html.erb", "<%= render teaser.__getobj__ %>"],
  ["a Haml element calls __getobj__", TEASER, "show.html.haml", "#post= render teaser.__getobj__"],
  ["a template tests its class", TEASER, "show.html.erb", "<%= item.lead if item.is_a?(Teaser) %>"],
  ["a template reads past an override", `${LOUD}def title = post.title.upcase\nend`, "a.erb", "<%= loud.post.title %>"],
  [
    "it is built in a computed namespace",
    `module Blog\n${TEASER}\nend`,
    "a.rb",
    "def show(site, post) = site::Teaser.new(post)",
  ],
  [
    "it is built through a subclass's constant",
    `${TEASER}\nclass Posts\n  VIEW = Teaser\nend`,
    "a.rb",
    "def show(post) = self.class::VIEW.new(post)",
  ],
  ["it overrides a column", SHOUT, "db/schema.rb", 'create_table "posts" do |t|\n  t.string "title"\nend'],
])("a decorator is spared where %s", async ([, code, path, text]) => {
  expect(await findingsOf("method-missing-decorator", code)).toHaveLength(1);
  expect(await findingsOf("method-missing-decorator", { "main.rb": code, [path]: text })).toEqual([]);
});

test("a reader that only a template calls stays in the mix-in", async () => {
  const files = { "main.rb": `${LOUD}def shout = title.upcase\nend`, "a.erb": "<%= render louds.map(&:post) %>" };
  const [{ suggestion }] = await findingsOf("method-missing-decorator", files);
  expect(suggestion.code).toContain("def post\n    self\n  end");
});

test.for([
  ["def debug(text); end", 0],
  ["def debug? = false", 0],
  ["def banner = [name, 1]", 1],
])("a wrapper of a kept object with `%s` gives %i findings", async ([method, count]) => {
  const code = `class Quiet < SimpleDelegator\n  ${method}\nend\nclass Client\n  def tracer = Quiet.new(@log)\nend`;
  expect(await findingsOf("method-missing-decorator", code)).toHaveLength(count);
});

test("a wrapper with its own to_s is spared around an object of unknown make", async () => {
  const code = (name) =>
    `class Shown < SimpleDelegator\n  def ${name} = to_fs(:long)\nend\ndef show = Shown.new(Date.new(1))`;
  expect(await findingsOf("method-missing-decorator", code("long"))).toHaveLength(1);
  expect(await findingsOf("method-missing-decorator", code("to_s"))).toEqual([]);
});
