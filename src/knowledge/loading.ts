/** What Ruby, Rails and gems do as code loads. */

type MixinCall = "include" | "prepend" | "extend";

/** A module may override its `linker`, and is then mixed in where that calls `super`. The `hook` runs afterwards. */
export const MIXIN_CALLBACKS: Readonly<Record<MixinCall, { readonly linker: string; readonly hook: string }>> = {
  include: { linker: "append_features", hook: "included" },
  prepend: { linker: "prepend_features", hook: "prepended" },
  extend: { linker: "extend_object", hook: "extended" },
};

export const CONCERN = { name: "ActiveSupport::Concern", classMethods: "ClassMethods" } as const;
export const CONCERN_BLOCKS: ReadonlySet<string> = new Set(["included", "prepended", "class_methods"]);
export const RAILS_APPLICATION = "Rails::Application";

/** Keywords that the outline writes as calls. */
export const METHOD_KEYWORDS: ReadonlySet<string> = new Set(["alias", "undef"]);

/** Their blocks do not run while the program loads. */
export const LATE_BLOCKS: ReadonlySet<string> = new Set(["lambda", "proc", "at_exit", "task"]);

/** Their blocks are sure to run, once, by the time that the program has started. */
export const BOOT_BLOCKS: ReadonlySet<string> = new Set([
  ...["to_prepare", "initializer", "after_initialize", "before_initialize", "before_configuration", "configure"],
  ...["setup", "tap", "then", "silence_warnings", "with_warnings", "suppress", "synchronize", "namespace"],
]);

/** Blocks in which self is still the top level's. */
export const RAKE_BLOCKS: ReadonlySet<string> = new Set(["namespace", "task"]);

/** Parts of the standard library that nearly every program has loaded, whether or not it says so. */
export const ALWAYS_LOADED: readonly string[] = ["Date", "DateTime", "Set", "Pathname", "BigDecimal", "URI", "JSON"];

/** What Ruby itself loads as it starts. */
export const LOADED_AT_START: ReadonlySet<string> = new Set([
  "DidYouMean",
  "ErrorHighlight",
  "Gem",
  "Monitor",
  "RbConfig",
]);

/** The core classes that Ruby has not always had, with the version that brought each. */
export const CORE_SINCE: ReadonlyMap<string, string> = new Map(
  Object.entries({
    FrozenError: "2.5",
    "Enumerator::ArithmeticSequence": "2.6",
    "Enumerator::Chain": "2.6",
    "Enumerator::Producer": "2.7",
    NoMatchingPatternError: "2.7",
    Ractor: "3.0",
    NoMatchingPatternKeyError: "3.1",
    Refinement: "3.1",
    "IO::Buffer": "3.1",
    Data: "3.2",
    "Enumerator::Product": "3.2",
    "IO::TimeoutError": "3.2",
    "Regexp::TimeoutError": "3.2",
    "ObjectSpace::WeakKeyMap": "3.3",
  }),
);

/** Rails's gems and their other namespaces, in lower case. */
export const RAILS_GEMS: readonly string[] = [
  ...["rails", "actioncable", "actioncontroller", "actiondispatch", "actionmailbox", "actionmailer", "actionpack"],
  ...["actiontext", "actionview", "abstractcontroller", "activejob", "activemodel", "activerecord"],
  ...["activestorage", "activesupport", "arel"],
];

/** ActiveSupport's additions to core, and the ways to load them all. */
export const CORE_EXTENSIONS = {
  gem: "activesupport",
  folder: "active_support/",
  all: "active_support/core_ext",
  loadedByFeature: "active_support/all",
  loadedByGem: "railties",
  everyonesAncestors: ["Object", "Kernel"],
} as const;

/** Folders of a gem that hold no Ruby. */
export const FOLDERS_WITHOUT_RUBY: ReadonlySet<string> = new Set(["assets", "javascript", "node_modules", "locales"]);

/** Whether this folder of a gem holds what a generator copies, which looks like an application's classes. */
export function isGeneratorTemplates(folder: string): boolean {
  return /(?:^|\/)\w*(?:generators?|scaffolds?|install(?:er)?)\/(?:.*\/)?templates$/.test(folder);
}

/** With a receiver, a call of one of these names is some library's own method. */
export const SELF_ONLY_CALLS: ReadonlySet<string> = new Set([
  "eval",
  "attr",
  "alias",
  "undef",
  "public",
  "protected",
  "private",
  "module_function",
]);

export const RAISES: ReadonlySet<string> = new Set(["raise", "fail"]);

/** The calls and constants by which a condition asks what methods there are. */
export const EXISTENCE_TESTS = /method_defined\?$|^respond_to\?$|instance_methods$|^(?:::)?RUBY_VERSION$/;

/** The calls that give a method as an object, and whether it is bound to their receiver. */
export const METHOD_GETTERS: ReadonlyMap<string, boolean> = new Map([
  ["instance_method", false],
  ["public_instance_method", false],
  ["method", true],
]);

/** Whether this class's instances are classes or modules, so that its instance methods may run as code loads. */
export function holdsClassMethods(name: string, parent: string): boolean {
  return /^(?:::)?(?:Module|Class|Object)$/.test(name) || /Module(?:Builder)?$/.test(parent);
}

/** The calls of Ruby's own that change a class, and that a class or module may have a method of its own for. */
export const RUBYS_OWN: ReadonlySet<string> = new Set([
  ...["include", "prepend", "extend", "public", "protected", "private", "module_function", "const_set"],
  ...["attr", "attr_reader", "attr_writer", "attr_accessor", "define_method", "alias_method"],
]);

export const DELEGATE_CLASS = { call: "DelegateClass", parent: "Delegator" } as const;
export const PROJECT_ROOT_CALLS: ReadonlySet<string> = new Set(["Rails.root", "Bundler.root", "Dir.pwd"]);

/** Loading by name: the autoloader's feature, a Rails application's file, and the block of what Rails loads at boot. */
export const AUTOLOADING = {
  feature: "zeitwerk",
  application: "config/application.rb",
  eagerBlock: "eager_autoload",
} as const;

/** A project may run on a newer Ruby than it asks for, and seldom runs on one older than this. */
const OLDEST_LIKELY_RUBY = "3.1.0";

/** Ruby's constants about itself, as they most likely are. The graph is that of CRuby on Linux. */
export function assumedConstants(rubyVersion: string | undefined): ReadonlyMap<string, string> {
  const isNewer = rubyVersion !== undefined && Number.parseFloat(rubyVersion) > Number.parseFloat(OLDEST_LIKELY_RUBY);
  const version = isNewer ? rubyVersion : OLDEST_LIKELY_RUBY;
  return new Map(Object.entries({ RUBY_VERSION: version, RUBY_ENGINE: "ruby", RUBY_PLATFORM: "x86_64-linux" }));
}

/** What a predicate that we cannot follow most likely answers, if its name asks about the engine or the system. */
export function engineAnswer(name: string): boolean | undefined {
  if (!name.endsWith("?")) return undefined;
  if (/jruby|truffle|rubinius|rbx|java|opal|win(?:dows|_platform)/.test(name)) return false;
  return /cruby|(?:^|_)mri/.test(name) || undefined;
}

/** A program of its own, or a file for a tool, outside any library. */
export function isScript(path: string): boolean {
  return /(?:^|\/)(?:bin|exe|examples?|samples?|bench(?:marks?)?|scripts?|tools?)\/|(?:^|\/)Rakefile$|\.gemspec$/.test(
    path,
  );
}

/** Whether a feature that is no Ruby file of the library, which lies at `library`, looks like its own extension. */
export function isNativeFeature(feature: string, library: string): boolean {
  const own = library.slice(library.lastIndexOf("/") + 1);
  if (/\.(?:so|bundle)$/.test(feature)) return true;
  const base = feature.slice(feature.lastIndexOf("/") + 1);
  const isInOwnFolder = feature.startsWith(`${own}/`) && (base === own || /(?:ext|native)$/.test(base));
  return (
    own !== "" && (isInOwnFolder || (base.startsWith(`${own}_`) && (base === feature || feature.startsWith(`${own}/`))))
  );
}

/** Macros of Rails and Sorbet that mix nothing in, for where their source is not read. */
export const NEVER_MIXES =
  /^(?:sig|\w+[!=]|type_\w+|requires_ancestor|mixes_in_class_methods|delegate\w*|deprecate\w*|alias_attribute|silence_\w+|(?:eager_)?autoload\w*|require\w*|ruby2_keywords|using)$/;
