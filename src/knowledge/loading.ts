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

/** Blocks in which self is still the top level's. */
export const RAKE_BLOCKS: ReadonlySet<string> = new Set(["namespace", "task"]);

/** Parts of the standard library that nearly every program has loaded, whether or not it says so. */
export const ALWAYS_LOADED: readonly string[] = ["Date", "DateTime", "Set", "Pathname", "BigDecimal", "URI", "JSON"];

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
