// Programs whose `main.rb` overflows the stack, and look-alikes that work. Ruby judges each.
const SIGN = 'class Sign\n  def text = "open"\nend\n';
const inSign = (body, name = "Sign") => `class ${name}\n${body.replace(/^/gm, "  ")}\nend\n`;
const ALIAS = "alias_method :plain_text, :text\ndef text = plain_text.upcase";
const CHAIN = inSign(ALIAS);
const GUARDED = inSign(`unless method_defined?(:plain_text)\n${ALIAS}\nend`);
const WITH = "def text_with_caps = text_without_caps.upcase";
const INSTALL = "alias_method :text_without_caps, :text\nalias_method :text, :text_with_caps";
const BY_LOCAL = "plain = instance_method(:text)\ndefine_method(:text) { plain.bind(self).call.upcase }";
const BY_CONSTANT = "PLAIN = instance_method(:text)\ndef text = PLAIN.bind_call(self).upcase";
const framed = (body = '"[#{super}]"') => `module Framed\n  def text = ${body}\nend\n`;
const PREPEND = `${framed()}Sign.prepend(Framed)\n`;
const FRAME = "vendor/bundle/ruby/3.4.0/gems/frame-1.0.0/lib";
const USE = "Sign.new.text\n";
const hook = (body = ALIAS, guard = "") =>
  `module Caps\n  def self.included(base)\n${guard}\n    base.class_eval do\n${body}\n    end\n  end\nend\n`;
const installer = (guard = "") =>
  `module Caps\n  def self.install\n${guard}\n    patch\n  end\n  def self.patch\n    Sign.class_eval do\n${ALIAS}\n    end\n  end\nend\n`;
const requires = (...names) => names.map((name) => `require_relative "${name}"\n`).join("");
const RELOADER = "module Reloader\n  def self.to_prepare(&block) = 2.times { block.call }\nend\n";
const prepared = (body) => `${RELOADER}Reloader.to_prepare do\n${body}\nend\n`;
const CLASS_SIDE = 'class Sign\n  def self.text = "open"\nend\n';
const CLASS_CHAIN = inSign(`class << self\n${ALIAS}\nend`);

const TIMING = `module Timing
  def timed(name)
    alias_method "untimed_#{name}", name
    define_method(name) { send("untimed_#{name}").to_s }
  end
end
Sign.extend(Timing)
`;
const PLUGIN = `module Caps
  def self.included(base)
    base.send(:include, InstanceMethods)
    base.class_eval do\n${INSTALL}\nend
  end
  module InstanceMethods\n${WITH}\nend
end
`;

const GEM = "vendor/bundle/ruby/3.1.0/gems/sign-1.0.0/lib";
const withGem = (gemFiles, main) => ({
  Gemfile: 'gem "sign"',
  "Gemfile.lock": "GEM\n  specs:\n    sign (1.0.0)\n",
  ...Object.fromEntries(Object.entries(gemFiles).map(([path, code]) => [`${GEM}/${path}`, code])),
  "main.rb": `$LOAD_PATH.unshift("#{__dir__}/${GEM}")\nrequire "sign"\n${main}`,
});
const booted = (initializers, main = "") => ({
  "lib/sign.rb": SIGN,
  ...Object.fromEntries(initializers.map((code, index) => [`config/initializers/${index}.rb`, code])),
  "main.rb": `require "sign"\nDir["#{__dir__}/config/initializers/*.rb"].sort.each { |path| load path }\n${main}${USE}`,
});

/** By kind: the symbol that loops, and the program. */
export const LOOPING = {
  "a chain after a prepend": ["Sign#text", SIGN + PREPEND + CHAIN + USE],
  "a with-and-without chain after a prepend": ["Sign#text", SIGN + PREPEND + inSign(`${WITH}\n${INSTALL}`) + USE],
  "a method saved in a local after a prepend": ["Sign#text", SIGN + PREPEND + inSign(BY_LOCAL) + USE],
  "a guarded chain after a prepend": ["Sign#text", SIGN + PREPEND + GUARDED + USE],
  "a chain after two prepends": [
    "Sign#text",
    `${SIGN + PREPEND}module Dim\n  def text = super.downcase\nend\nSign.prepend(Dim)\n${CHAIN}${USE}`,
  ],
  "a chain on an inherited method after a prepend": [
    "Neon#text",
    `${SIGN + framed()}class Neon < Sign\n  prepend Framed\n${ALIAS}\nend\nNeon.new.text`,
  ],
  "a second chain after a prepend": [
    "Sign#text",
    SIGN + CHAIN + PREPEND + inSign("alias bare_text text\ndef text = bare_text.strip") + USE,
  ],
  "a chain after a prepend, on the class side": [
    "Sign.text",
    `${CLASS_SIDE + framed()}Sign.singleton_class.prepend(Framed)\n${CLASS_CHAIN}Sign.text`,
  ],
  "a bound method saved after a prepend": [
    "Sign.text",
    `${CLASS_SIDE + framed()}Sign.singleton_class.prepend(Framed)
plain = Sign.method(:text)\nSign.define_singleton_method(:text) { plain.call.upcase }\nSign.text`,
  ],
  "a prepend from a file that is required first": [
    "Sign#text",
    { "sign.rb": SIGN, "z.rb": PREPEND, "a.rb": CHAIN, "main.rb": requires("sign", "z", "a") + USE },
  ],
  "a prepend from an earlier initializer": ["Sign#text", booted([PREPEND, CHAIN])],
  "a prepend by a hook": [
    "Sign#text",
    `${SIGN + framed()}module Frames\n  def self.included(base) = base.prepend(Framed)\nend\nSign.include(Frames)\n${CHAIN}${USE}`,
  ],
  "a gem's prepend": ["Sign#text", withGem({ "sign.rb": SIGN + PREPEND }, CHAIN + USE)],
  "a gem's prepend in a file that it requires": [
    "Sign#text",
    withGem(
      { "sign.rb": 'require "sign/sign"\nrequire "sign/framed"', "sign/sign.rb": SIGN, "sign/framed.rb": PREPEND },
      CHAIN + USE,
    ),
  ],
  "a saved name that the gem's own chain has": ["Sign#text", withGem({ "sign.rb": SIGN + CHAIN }, CHAIN + USE)],
  "the prepend of another gem, which the patch requires": [
    "Sign#text",
    {
      ...withGem({ "sign.rb": SIGN }, `$LOAD_PATH << "#{__dir__}/${FRAME}"\nrequire "frame"\n${CHAIN}${USE}`),
      "Gemfile.lock": "GEM\n  specs:\n    frame (1.0.0)\n    sign (1.0.0)\n",
      [`${FRAME}/frame.rb`]: PREPEND,
    },
  ],
  "a gem's chain that is required after the project's prepend": [
    "Sign#text",
    withGem({ "sign.rb": SIGN, "sign/caps.rb": CHAIN }, `${PREPEND}require "sign/caps"\n${USE}`),
  ],
  "two chains with one saved name": ["Sign#text", SIGN + CHAIN + CHAIN + USE],
  "a guarded chain, then an unguarded one": ["Sign#text", SIGN + GUARDED + CHAIN + USE],
  "two files with one saved name": [
    "Sign#text",
    { "sign.rb": SIGN, "a.rb": CHAIN, "b.rb": CHAIN, "main.rb": requires("sign", "b", "a") + USE },
  ],
  "two initializers with one saved name": ["Sign#text", booted([CHAIN, CHAIN])],
  "two files with one constant": [
    "Sign#text",
    { "a.rb": inSign(BY_CONSTANT), "b.rb": inSign(BY_CONSTANT), "main.rb": SIGN + requires("a", "b") + USE },
  ],
  "one local that is assigned twice": ["Sign#text", SIGN + inSign(`${BY_LOCAL}\n${BY_LOCAL}`) + USE],
  "a wrapper that is installed twice": ["Sign#text", SIGN + inSign(`${WITH}\n${INSTALL}\n${INSTALL}`) + USE],
  "two chains in a module": [
    "Lettered#text",
    `module Lettered\n  def text = "a"\n${ALIAS}\n${ALIAS}\nend\nClass.new { include Lettered }.new.text`,
  ],
  "a file that is required and then loaded": [
    "Sign#text",
    { "caps.rb": CHAIN, "main.rb": `${SIGN + requires("caps")}load File.expand_path("caps.rb", __dir__)\n${USE}` },
  ],
  "a file that is loaded twice": [
    "Sign#text",
    { "caps.rb": CHAIN, "main.rb": `${SIGN}load "caps.rb"\nload "caps.rb"\n${USE}` },
  ],
  "a file that is loaded in a loop": [
    "Sign#text",
    {
      "lib/sign.rb": SIGN,
      "caps.rb": inSign(BY_CONSTANT),
      "main.rb": `require "sign"\n2.times { load "caps.rb" }\n${USE}`,
    },
  ],
  "an initializer that another one requires": ["Sign#text", booted([requires("1"), CHAIN])],
  "to_prepare on a class that is not reloaded": [
    "Sign#text",
    { "sign.rb": SIGN, "main.rb": requires("sign") + prepared(`Sign.class_eval do\n${ALIAS}\nend`) + USE },
  ],
  "to_prepare with a hook, on a gem's class": [
    "Sign#text",
    withGem({ "sign.rb": SIGN }, hook() + prepared("Sign.include(Caps)") + USE),
  ],
  "to_prepare that loads the chain's file": [
    "Sign#text",
    { ...withGem({ "sign.rb": SIGN }, prepared('load "caps.rb"') + USE), "caps.rb": CHAIN },
  ],
  "a hook that runs twice": ["Sign#text", `${SIGN + hook()}Sign.include(Caps)\nSign.include(Caps)\n${USE}`],
  "an installer that is called twice": ["Sign#text", `${SIGN + installer()}Caps.install\nCaps.install\n${USE}`],
  "a parent's chain, and the same in its child": [
    "Neon#text",
    `${SIGN + CHAIN + inSign(ALIAS, "Neon < Sign")}Neon.new.text`,
  ],
  "a child that has its own method with super": [
    "Neon#text",
    `${SIGN + CHAIN + inSign(`def text = super.strip\n${ALIAS}`, "Neon < Sign")}Neon.new.text`,
  ],
  "a child that only installs the wrapper again": [
    "Neon#text",
    `${SIGN + inSign(`${WITH}\n${INSTALL}`) + inSign(INSTALL, "Neon < Sign")}Neon.new.text`,
  ],
  "a child that only takes the saved name": [
    "Neon#text",
    `${SIGN + CHAIN + inSign("alias plain_text text", "Neon < Sign")}Neon.new.text`,
  ],
  "a hook in a parent and in its child": [
    "Neon#text",
    `${SIGN + hook()}Sign.include(Caps)\n${inSign("include Caps", "Neon < Sign")}Neon.new.text`,
  ],
  "a macro in a parent and in its grandchild": [
    "Neon#text",
    `${SIGN + inSign(`def self.caps\n${ALIAS.replace("def text =", "define_method(:text) {")} }\nend\ncaps`)}class Lit < Sign; end
${inSign("caps", "Neon < Lit")}Neon.new.text`,
  ],
  "a macro with computed names in a parent and its child": [
    "Neon#text",
    `${SIGN + TIMING + inSign("timed :text") + inSign("timed :text", "Neon < Sign")}Neon.new.text`,
  ],
  "a plug-in that is included twice": ["Sign#text", `${SIGN + PLUGIN}2.times { Sign.include(Caps) }\n${USE}`],
  "a plug-in in a parent and its child": [
    "Neon#text",
    `${SIGN + PLUGIN + inSign("include Caps") + inSign("include Caps", "Neon < Sign")}Neon.new.text`,
  ],
  "a plug-in after a prepend": ["Sign#text", `${SIGN + PLUGIN + PREPEND}Sign.include(Caps)\n${USE}`],
  "an inherited hook that reaches a grandchild": [
    "Neon#text",
    `${SIGN + inSign(`def self.inherited(child)\nsuper\nchild.class_eval do\n${ALIAS}\nend\nend`)}class Lit < Sign; end
class Neon < Lit; end\nNeon.new.text`,
  ],
  "a chain after an anonymous module is prepended": [
    "Sign#text",
    `${SIGN}Sign.prepend(Module.new { def text = super.strip })\n${CHAIN}${USE}`,
  ],
  "a chain after a prepend within class << self": [
    "Sign.text",
    `${CLASS_SIDE + framed() + inSign("class << self\nprepend Framed\nend") + CLASS_CHAIN}Sign.text`,
  ],
  "a module's chain, and the same in its host": [
    "Sign#text",
    `module Lettered\n  def text = "a"\n${ALIAS}\nend\n${inSign(`include Lettered\n${ALIAS}`)}${USE}`,
  ],
  "a chain in a loop over a list": ["Sign#text", SIGN + inSign(`%i[a b].each do\n${ALIAS}\nend`) + USE],
  "a file that two files load": [
    "Sign#text",
    {
      "lib/caps.rb": CHAIN,
      "a.rb": 'load File.join(__dir__, "lib", "caps.rb")',
      "b.rb": 'load "#{__dir__}/lib/caps.rb"',
      "main.rb": SIGN + requires("a", "b") + USE,
    },
  ],
  "a folder that is required and then loaded": [
    "Sign#text",
    {
      "ext/caps.rb": CHAIN,
      "main.rb": `${SIGN + requires("ext/caps")}Dir["#{__dir__}/ext/*.rb"].each { |path| load path }\n${USE}`,
    },
  ],
  "a parent and a child on the class side": [
    "Neon.text",
    `${CLASS_SIDE + CLASS_CHAIN + CLASS_CHAIN.replace("Sign", "Neon < Sign")}Neon.text`,
  ],
  "a parent and a child that are autoloaded": [
    "Neon#text",
    {
      "app/models/sign.rb": SIGN + CHAIN,
      "app/models/neon.rb": inSign(ALIAS, "Neon < Sign"),
      "main.rb": '%i[Sign Neon].each { |name| autoload name, "app/models/#{name.downcase}" }\nNeon.new.text',
    },
  ],
};

export const WORKING = {
  "a prepend after the chain": SIGN + CHAIN + PREPEND + USE,
  "a prepend between the alias and the wrapper": `${SIGN + framed() + inSign(ALIAS.replace("\n", "\nprepend Framed\n"))}${USE}`,
  "a prepend after a method is saved in a local": SIGN + inSign(BY_LOCAL) + PREPEND + USE,
  "a prepended method without super": `${SIGN + framed('"shut"')}Sign.prepend(Framed)\n${CHAIN}${USE}`,
  "a prepended module with another method": `${SIGN}module Dim\n  def to_s = super\nend\nSign.prepend(Dim)\n${CHAIN}${USE}`,
  "a prepend on the parent": `${SIGN + PREPEND + inSign(ALIAS, "Neon < Sign")}Neon.new.text`,
  "an included module": `${SIGN + framed() + inSign(`include Framed\n${ALIAS}`, "Neon < Sign")}Neon.new.text`,
  "an extended module": `${CLASS_SIDE + framed()}Sign.extend(Framed)\n${CLASS_CHAIN}Sign.text`,
  "a prepend on the other side": `${SIGN + framed()}Sign.singleton_class.prepend(Framed)\n${CHAIN}${USE}`,
  "a prepend that is switched off": `${SIGN + framed()}Sign.prepend(Framed) if ENV["FRAMED"]\n${CHAIN}${USE}`,
  "a prepend in a block that waits": `${SIGN + framed()}def later(&block) = $later = block
later { Sign.prepend(Framed) }\n${CHAIN}$later.call\n${USE}`,
  "a prepend in a method that is called afterwards": `${SIGN + framed()}def frame = Sign.prepend(Framed)\n${CHAIN}frame\n${USE}`,
  "a plain alias after a prepend": `${SIGN + PREPEND + inSign("alias words text")}Sign.new.words`,
  "a prepend from a file that is required last": {
    "sign.rb": SIGN,
    "a.rb": PREPEND,
    "z.rb": CHAIN,
    "main.rb": requires("sign", "z", "a") + USE,
  },
  "files that are loaded in an order out of sight": {
    "a.rb": PREPEND,
    "b.rb": CHAIN,
    "main.rb": `${SIGN}"b a".split.each { |name| require name }\n${USE}`,
  },
  "a prepend from a later initializer": booted([CHAIN, PREPEND]),
  "a gem's prepend in a file that nothing loads": withGem(
    { "sign.rb": SIGN, "sign/framed.rb": framed() + inSign("prepend Framed") },
    CHAIN + USE,
  ),
  "a gem's prepend that is required after the chain": withGem(
    { "sign.rb": SIGN, "sign/framed.rb": framed() + inSign("prepend Framed") },
    `${CHAIN}require "sign/framed"\n${USE}`,
  ),
  "two chains with a name each": SIGN + CHAIN + CHAIN.replaceAll("plain", "bare") + USE,
  "two chains, of which the second is guarded": SIGN + CHAIN + GUARDED + USE,
  "two chains with the original defined afresh between them": SIGN + CHAIN + SIGN + CHAIN + USE,
  "two chains with a restoring between them": SIGN + CHAIN + inSign("alias text plain_text") + CHAIN + USE,
  "two chains in two branches": `${SIGN}if ENV["A"]\n${CHAIN}else\n${CHAIN}end\n${USE}`,
  "two scripts that never load together": {
    "other.rb": requires("sign") + CHAIN,
    "sign.rb": SIGN,
    "main.rb": requires("sign") + CHAIN + USE,
  },
  "a script that bundles its own copy of the class": {
    "lib/neon.rb": inSign(ALIAS, "Neon < Sign"),
    "main.rb": `${SIGN + inSign(ALIAS, "Neon < Sign")}Neon.new.text`,
  },
  "another platform's version of the class": {
    "lib/sign.rb": SIGN + PREPEND,
    "lib/sign_java.rb": SIGN + CHAIN,
    "main.rb": `require ["sign", "java"].join("_")\n${USE}`,
  },
  "a macro with computed names for two methods": `${SIGN + TIMING + inSign("timed :text\ntimed :hash")}${USE}`,
  "a plug-in that is included once": `${SIGN + PLUGIN}Sign.include(Caps)\n${USE}`,
  "a plug-in that is included unless it is there": `${SIGN + PLUGIN}2.times { Sign.include(Caps) unless Sign.include?(Caps) }\n${USE}`,
  "a hook that defines the original too, twice": `${hook(`def text = "open"\n${ALIAS}`)}class Sign; end\n2.times { Sign.include(Caps) }\n${USE}`,
  "a chain on each class of a list": `${SIGN + SIGN.replace("Sign", "Tag")}[Sign, Tag].each do |klass|\nklass.class_eval do\n${ALIAS}\nend\nend\n${USE}`,
  "a chain on a new class in each round": `2.times do\nClass.new do\ndef text = "a"\n${ALIAS}\nend.new.text\nend`,
  "a class that is removed before its file is loaded again": {
    "neon.rb": inSign(ALIAS, "Neon < Sign"),
    "main.rb": `${SIGN}load "neon.rb"\nObject.send(:remove_const, :Neon)\nload "neon.rb"\nNeon.new.text`,
  },
  "a chain that is undone before its file is loaded again": {
    "caps.rb": CHAIN,
    "main.rb": `${SIGN}load "caps.rb"\n${inSign("alias text plain_text")}load "caps.rb"\n${USE}`,
  },
  "an original that is defined afresh before the file is loaded again": {
    "caps.rb": CHAIN,
    "main.rb": `${SIGN}load "caps.rb"\n${SIGN}load "caps.rb"\n${USE}`,
  },
  "a class that is made anew between a prepend and a chain": `${SIGN + PREPEND}Object.send(:remove_const, :Sign)\n${SIGN + CHAIN + USE}`,
  "a loop that a later definition ends": SIGN + PREPEND + CHAIN + SIGN + USE,
  "a prepended module that is given its method after the chain": `${SIGN}module Framed; end\nSign.prepend(Framed)\n${CHAIN + framed() + USE}`,
  "a child that overrides the saved name": `${SIGN + CHAIN + inSign('def plain_text = "lit"', "Neon < Sign")}Neon.new.text`,
  "a file that is required twice": { "caps.rb": CHAIN, "main.rb": SIGN + requires("caps", "caps") + USE },
  "a file that is loaded once": { "caps.rb": CHAIN, "main.rb": `${SIGN}load "caps.rb"\n${USE}` },
  "a guarded file that is loaded twice": { "caps.rb": GUARDED, "main.rb": `${SIGN}2.times { load "caps.rb" }\n${USE}` },
  "a file with a flag that is loaded twice": {
    "caps.rb": `return if $caps\n$caps = true\n${CHAIN}`,
    "main.rb": `${SIGN}2.times { load "caps.rb" }\n${USE}`,
  },
  "a file with the original too that is loaded twice": {
    "caps.rb": SIGN + CHAIN,
    "main.rb": `2.times { load "caps.rb" }\n${USE}`,
  },
  "both files that are loaded twice": {
    "sign.rb": SIGN,
    "caps.rb": CHAIN,
    "main.rb": `2.times do\n  load "sign.rb"\n  load "caps.rb"\nend\n${USE}`,
  },
  "a local in a file that is loaded twice": {
    "caps.rb": inSign(BY_LOCAL),
    "main.rb": `${SIGN}2.times { load "caps.rb" }\n${USE}`,
  },
  "to_prepare that requires the chain's file": {
    "sign.rb": SIGN,
    "caps.rb": CHAIN,
    "main.rb": requires("sign") + prepared(requires("caps")) + USE,
  },
  "to_prepare on a class that is reloaded": {
    "app/models/sign.rb": SIGN,
    "main.rb": `${prepared(`Kernel.send(:load, ["app/models", "sign.rb"].join("/"))\nSign.class_eval do\n${ALIAS}\nend`)}${USE}`,
  },
  "a hook on two unrelated classes": `${SIGN + SIGN.replace("Sign", "Tag") + hook()}Sign.include(Caps)\nTag.include(Caps)\n${USE}`,
  "a guarded hook that runs twice": `${SIGN + hook(ALIAS, "return if base.method_defined?(:plain_text)")}2.times { Sign.include(Caps) }\n${USE}`,
  "a hook with a local that runs twice": `${SIGN + hook(BY_LOCAL)}Sign.include(Caps)\nSign.include(Caps)\n${USE}`,
  "an installer with a flag": `${SIGN + installer("return if @done\n@done = true")}Caps.install\nCaps.install\n${USE}`,
  "a child's chain before its parent's": `${SIGN + inSign(ALIAS, "Neon < Sign") + CHAIN}Neon.new.text`,
  "a child with its own original": `${SIGN + CHAIN + inSign(`def text = "lit"\n${ALIAS}`, "Neon < Sign")}Neon.new.text`,
  "a child with its own saved name": `${SIGN + CHAIN + inSign(ALIAS.replaceAll("plain", "bare"), "Neon < Sign")}Neon.new.text`,
  "a method that recurses through its alias": `${inSign("def text(n = 2) = n.zero? ? 0 : again(n - 1)\nalias again text")}${USE}`,
  "a prepended method that guards against re-entry": `${SIGN}module Once
  def text\n    return "" if @busy\n    @busy = true\n    super\n  end\nend\nSign.prepend(Once)\n${CHAIN}${USE}`,
};
