/** How projects file their patches, and what Rails and gems do around them. */

import { CLASS_VISIBILITY_CALLS, VISIBILITY_CALLS } from "./modules.js";
import { words } from "./words.js";

/** Paths that say outright that they hold patches. */
export const PATCH_PATH =
  /(?:^|\/)config\/initializers\/|(?:\b|_)(?:(?:monkey_?)?patch(?:es)?|overrides?|exts?)(?:\b|_)/;

/** Paths that may hold patches, so that a file's name there is no sign of a new class. */
export const POSSIBLE_PATCH_PATH =
  /patch|monkey|overrid|decorat|hack|backport|fix|vendor|gems?\b|extend|extension|(?:\b|_)exts?(?:\b|_)|(?:^|\/)config\//;

/** Here a new class is given a file of its own, and a patch is not. */
export const CONVENTIONAL_PATH = /(?:^|\/)(?:app|lib|config)\//;

/** Rails loads these files in the order of their paths, after the gems. */
export const INITIALIZERS = "config/initializers/";

/** Rails makes the classes in here anew on each reload. */
export const RELOADED_PATH = /(?:^|\/)app\//;

/** The gems that bring Active Support's additions to Ruby's classes. */
export const ACTIVE_SUPPORT_GEMS = words("rails railties activesupport");

/** Active Support gives these to every object. */
export const ON_EVERY_OBJECT = words("blank? present? presence try try! in? to_json as_json to_param");

/** They load a module from the gem's namespace by a symbol, as Sequel's and Roda's do. */
export const PLUGIN_LOADERS = words("plugin extension");

/** They name a dependency in a Gemfile or a gemspec. */
export const DEPENDENCY_CALLS = words("gem add_dependency add_runtime_dependency add_development_dependency");

/** Their block runs again on each reload. */
export const REPEATED_BLOCKS = words("to_prepare");

/** Their block runs later in the boot, or when a class has loaded. */
export const WAITING_BLOCKS = words(
  "to_prepare on_load initializer configure before_configuration before_initialize before_eager_load after_initialize",
);

/** Calls that only hide or show the names that they are given. */
export const HIDING_CALLS: ReadonlySet<string> = new Set([
  ...VISIBILITY_CALLS,
  ...CLASS_VISIBILITY_CALLS,
  "private_constant",
]);

/** What may stand before a `def` and move with it. */
export const DEF_MODIFIERS: ReadonlySet<string> = new Set([...VISIBILITY_CALLS, "ruby2_keywords"]);

/** They make methods that work from a module just as well. */
export const DELEGATING_MACROS = words(
  "delegate def_delegator def_delegators def_instance_delegator def_instance_delegators",
);

/** Active Support's ways to take a method away before defining it again. */
export const REMOVING_MACROS = words("remove_possible_method remove_possible_singleton_method");

/** Ruby's own methods that make use of a block, besides the iterators. */
export const BUILTINS_WITH_BLOCKS = words(`
  new open popen start fork spawn chdir foreach glob mktmpdir timeout fetch_values delete delete_if keep_if
  merge merge! update sort sort! sort_by! min max minmax uniq uniq! index rindex find_index fill zip cycle scan split
  match gsub! sub! map! collect! select! reject! grep grep_v lines chars bytes each_char each_byte each_cons one?
  call send __send__ public_send method_missing instance_eval instance_exec class_eval module_eval define_method
  get post request request_get read_body add log debug info warn error fatal trap at_exit`);

/** Ruby and libraries call these from their own files, where no refinement is active. */
export const PROTOCOL_METHOD =
  /^(?:(?:to|as|marshal|encode|init)_\w+|_\w+|coerce|each|call|succ|<=>|===|\w+_missing\??)$/;

/** Their instances are frozen, or have no singleton class. */
export const NEVER_EXTENDED = words("Numeric Symbol NilClass TrueClass FalseClass Range");

/** Classes that are there to be inherited from, so that nobody holds an instance of them. */
export const BASE_CLASS_NAME =
  /^(?:Base|Abstract)|Base$|^(?:Object|BasicObject|Module|Class|Exception|StandardError|Struct)$/;

/** How modules are named, where no keyword is in sight to tell by. */
export const MODULE_NAME = /(?:Methods|Helpers?|able)$/;

/** Gems reopen these too, and today's Ruby no longer lists them. */
export const FORMER_CORE_CLASSES = words("Fixnum Bignum");

/** Besides loops and evaluations, their block runs as a part of the statement or the mix-in that holds it. */
export const IN_PLACE_BLOCKS = words("included prepended class_methods new silence_warnings with_warnings suppress");

/** The files that name a project's gems. */
export const MANIFEST = /(?:^|\/)(?:Gemfile|gems\.rb)$|\.gemspec$/;

/** Calls whose every effect on the class is in the graph. */
export const PLAIN_MACRO =
  /^(?:private\w*|protected|public\w*|attr(?:_reader|_writer|_accessor)?|alias_method|require\w*)$/;

/** Active Support's old macro, which makes both aliases of a chain. */
export const CHAIN_MACRO = "alias_method_chain";

/** Its block runs at once if the class has loaded already. */
export const LOAD_HOOK = "on_load";

/** Names that say only which side of the module around them they serve. */
export const SIDE_MODULE = /^(?:Instance|Class|Singleton)Methods$/;

/** They reach a hidden method without `super`. */
export const ORIGINAL_CALLERS = words("bind bind_call super_method");
