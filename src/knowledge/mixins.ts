/** What Ruby and popular gems do with a mix-in and its host. */

import { CONCERN, MIXIN_CALLBACKS } from "./loading.js";
import { words } from "./words.js";

/** In every object's line, or every class's. */
export const UNIVERSAL_ANCESTORS = words("Object Kernel BasicObject Module Class");

/** What Ruby calls on a module to mix it in, and once it is mixed in. */
export const MIXIN_HOOK_NAMES: readonly string[] = Object.values(MIXIN_CALLBACKS).flatMap(Object.values);

/** Ruby calls these by name, so that they cannot be renamed, and cooperate by `super`. */
export const CALLED_BY_RUBY = words(`
  initialize initialize_copy initialize_dup initialize_clone respond_to_missing? method_missing inherited`);

/** What the methods of Ruby's own mix-ins call on their host. */
export const BUILTIN_NEEDS: ReadonlyMap<string, string> = new Map([["Enumerable", "each"]]);

/** Even without their source, we know that they bring only their own macros, which are in `GIVEN_BY_GEMS`. */
export const MACRO_MODULES = words(`${CONCERN.name} ActiveSupport::Autoload T::Sig T::Helpers T::Generic Java`);

/** By ancestor, the methods that its heirs may have from a gem, from another Ruby, or once some library is required. */
export const GIVEN_BY_GEMS: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    Object: words(`
      =~ taint untaint tainted? trust untrust untrusted? timeout gem pp pretty_inspect y to_json to_yaml to_d to_date to_time as_json blank?
      present? presence presence_in in? try try! to_param to_query deep_dup duplicable? acts_like? with with_options
      html_safe? instance_values instance_variable_names class_eval silence_warnings enable_warnings suppress
      with_warnings require_dependency debugger byebug pry ap ai _ n_ s_ describe should should_not stub stubs expects
      unstub must_equal delay java javax org com`),
    Module: words(`
      concern concerning delegate delegate_missing_to alias_attribute alias_method_chain class_attribute mattr_reader
      mattr_writer mattr_accessor cattr_reader cattr_writer cattr_accessor attr_internal thread_mattr_accessor
      descendants anonymous? deprecate module_parent module_parents module_parent_name parent parents parent_name
      redefine_method remove_possible_method silence_redefinition_of_method class_methods autoload_under autoload_at
      eager_autoload eager_load! sig abstract! interface! sealed! final! requires_ancestor mixes_in_class_methods
      type_member type_template context any_instance handle_asynchronously`),
    Enumerable: words(`
      index_by index_with many? exclude? excluding including without pluck pick compact_blank maximum minimum sole
      in_order_of`),
  }),
);

/** A macro that has the host call the methods that it names. */
export const CALLBACK_MACRO = /^(?:(?:prepend_|append_)?(?:before|around|after)_\w+|validate|helper_method)$/;

/** Macros of gems that give their class no method. */
export const MACROS_WITHOUT_METHODS = words(`
  sig abstract! interface! sealed! final! requires_ancestor type_member type_template eager_autoload autoload_under
  autoload_at rescue_from helper layout protect_from_forgery skip_before_action skip_after_action skip_around_action
  validates validates_with queue_as retry_on discard_on class_methods included prepended`);

/** They give their receiver the methods that their arguments name. */
export const NAMING_CALLS = words(`
  attr attr_reader attr_writer attr_accessor define_method define_singleton_method alias alias_method module_function
  delegate def_delegator def_delegators stub stubs expects receive receive_messages let let!`);

/** Called on self or its class, they give it methods as the program runs. */
export const RESHAPING_CALLS = words(`
  extend include prepend singleton_class define_method define_singleton_method class_eval class_exec module_eval
  module_exec attr_reader attr_writer attr_accessor alias_method`);

/** Names with one agreed meaning, so that a second method of that name is meant to take the first one's place. */
export const AGREED_NAMES = words(`
  to_s to_str to_a to_ary to_h to_hash to_i to_json as_json to_param to_partial_path inspect hash == eql? <=> each
  respond_to? per_page default_url_options url_options current_user current_ability pundit_user cache_key
  setup teardown`);

/** Two spellings of one value. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["Rails.application.config", "Rails.configuration"],
  ["Time.zone.now", "Time.current"],
]);

/** What gives another value each time, or an object that its holder goes on to fill. */
export const FRESH_VALUE =
  /^(?:Hash\w*|Array|Set|String\w*|\w*Queue|Mutex|Monitor|OpenStruct|Time|Date\w*|\w*Random|rand)$/;

/** Calls that change their receiver. */
export const MUTATION =
  /^(?:<<|\w+[=!]|\[\]=|push|append|prepend|unshift|insert|concat|add|store|update|replace|delete\w*|clear|shift|pop)$/;

/** Rails builds one of these anew for each action. */
export const ACTION_RUNNERS = words(
  "ActionController::Base ActionController::API ActionController::Metal ActionMailer::Base",
);

/** Rails mixes each module here into every view. */
export const HELPERS_FOLDER = /(?:^|\/)app\/helpers\//;

/** Where a controller's variables and helpers are in sight. */
export const VIEW_FOLDERS = /(?:^|\/)app\/(?:views|helpers|components)\//;

/** Calls that reach a method or variable by its name. */
export const BY_NAME = /^(?:send|__send__|public_send|try|method|respond_to\?|instance_variable_\w+\??)$/;

/** Code that is loaded with the rest, as a script is not. */
export const LOADED_CODE = /(?:^|\/)(?:lib|app|config|spec|test|features)\/.*\.rb$/;

/** What a call on an unknown receiver is most often sent to. */
export const COMMON_VALUES: readonly string[] = ["String", "Array", "Hash", "Integer"];

/** It offers a controller's methods to templates, and calls none itself. */
export const HELPER_METHOD = "helper_method";

/** A macro that takes a callback away. */
export const SKIPPING_MACRO = /^skip_/;

/** A module that holds one side of the mix-in around it. */
export const PART_OF_A_MIXIN = /^(?:Class|Instance)Methods$/;
