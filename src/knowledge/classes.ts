/** What Ruby, Rails and popular gems do with a class and with its instances. */
import { words } from "./words.js";

/** Methods that a class answers and a module does not. */
export const CLASS_ONLY_METHODS = words(
  "new allocate superclass subclasses descendants attached_object class_attribute",
);

/**
 * Calls in a body that mean the same in a module. `include`, `prepend` and `extend` are judged by what they mix in,
 * and `new` as a use of the class.
 */
export const INERT_MACROS = words(`
  include prepend extend new allocate
  public protected private private_class_method public_class_method private_constant public_constant deprecate_constant
  attr attr_reader attr_writer attr_accessor alias_method define_method define_singleton_method
  remove_method undef_method ruby2_keywords autoload const_set const_get const_defined? freeze name using
  require require_relative lambda proc format sprintf raise warn puts exit abort __dir__
  Array Complex Float Hash Integer Rational String BigDecimal Pathname URI
  sig`);

export const INERT_MIXINS = words("T::Sig");

/** Ruby or Rails calls these on a class or module itself. */
export const MODULE_HOOKS = words(`
  included extended prepended append_features prepend_features extend_object inherited const_missing const_added
  method_added method_removed method_undefined singleton_method_added method_missing respond_to_missing?
  table_name_prefix table_name_suffix use_relative_model_naming?`);

/** Names that Ruby, or a library that takes the object, looks for. Operators, setters and `to_*` count too. */
export const PROTOCOL_METHODS = words(`
  new each inspect hash eql? coerce succ deconstruct deconstruct_keys method_missing marshal_dump read write close
  as_json encode_with matches? perform included extended prepended inherited`);

/** They take an object without asking for any method of its own. */
export const INCURIOUS_CALLS = words("p pp puts print raise fail include prepend extend using");

/** Their first argument names a method of the receiver. */
export const METHOD_NAMING_CALLS = words("send __send__ public_send method public_method respond_to? try");

/** They give their receiver back, or hand it or a copy of it to other code. */
export const RECEIVER_KEEPERS = words(`
  tap then yield_self itself dup clone extend presence method public_method to_enum enum_for
  instance_eval instance_exec binding singleton_class define_singleton_method delay send_later send_at`);

/** Those of them after which a class may be anywhere. */
export const CLASS_KEEPERS = words("tap then yield_self itself dup clone");

export const IDENTITY_READERS = words("object_id __id__");

export const VARIABLE_REFLECTION = words(`
  instance_variables instance_variable_get instance_variable_set instance_variable_defined? remove_instance_variable
  class_variables class_variable_get class_variable_set class_variable_defined? remove_class_variable`);

/** A module would answer these otherwise, or they would change the one module for all its users. */
export const OWN_OBJECT_CALLS = words(
  "dup clone extend singleton_class define_singleton_method instance_eval instance_exec instance_of?",
);

/** They store an argument, or their receiver. What they stored earlier could not be loaded into a module. */
export const ARGUMENT_SERIALISERS = words(`
  dump safe_dump enqueue enqueue_at enqueue_in enqueue_to perform_later perform_async perform_in perform_at`);
export const RECEIVER_SERIALISERS = words("delay send_later send_at to_yaml to_json as_json");

/** They only hold their argument, or give it back. */
export const ARGUMENT_HOLDERS = words("<< []= push append unshift prepend insert fetch store merge merge! let new");

/** What is reached through one of these belongs to a framework. */
export const SETTINGS_READERS = words("config configuration settings");

/** Takers that do nothing with an object but call one method of it, so that a module does as well. */
export const PLAIN_CALLERS: readonly { method: string; taker?: string; path?: RegExp }[] = [
  { method: "call", taker: "Notifications.subscribe" },
  { method: "matches?", path: /(?:^|\/)config\/routes(?:\.rb$|\/)/ },
];

/** They look their receiver up as a constant, from the top level. */
export const CONSTANTIZERS = words("constantize safe_constantize");

/** They look a name up, or spell one so that it can be. */
export const NAME_LOOKUPS = words("const_get constantize safe_constantize camelize classify");

/** Their first argument is only a key, something to compare with, or text to show. */
export const WORD_TAKERS = words(`
  [] []= fetch dig key? has_key? delete == != eql?
  p puts print warn abort raise debug info error link_to button_to`);

/** What an error's class, its message or a helper's name says when a method is left to subclasses. */
export const LEFT_TO_SUBCLASSES =
  /not.?(?:yet.)?implemented|unimplemented|abstract|sub-?class|overrid|must.(?:be )?implement/i;
export const UNIMPLEMENTED_HELPER =
  /(?:not_?(?:yet_)?|un)implemented|abstract_method|subclass_responsibility|must_(?:implement|override)/;

/** Gems that call `new` on a class that they find by its name, or by a key such as "shop.slugger". */
export const BUILT_BY_NAME: readonly { gem: string; builder: string; name: RegExp }[] = [
  { gem: "pundit", builder: "Pundit builds a policy", name: /Policy(?:::Scope)?$/ },
];
export const CONTAINER_GEMS: readonly string[] = ["hanami", "dry-system", "dry-rails"];

/** How a class that is written for children is named. */
export const PARENT_NAME = /^(?:Abstract|Base)(?:[A-Z]|$)|Base$/;

/** What a method raises to say that it is there to be supplied. */
export const NOT_IMPLEMENTED = "NotImplementedError";

/** Active Support's way from a class to the module around it. */
export const NAMESPACE_READER = "module_parent";
