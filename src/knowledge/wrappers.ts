/** The names by which one object stands in for another. */
import { words } from "./words.js";

/** They give the `Method` that their argument names. */
export const METHOD_FINDERS = words("method public_method");
export const NAME_CONVERSIONS = words("to_s to_sym intern");

/** Sorbet's. They give their first argument back. */
export const TYPE_ASSERTIONS = words("T.let T.must T.cast T.unsafe");

/** By the kind of code. */
export const LITERAL_CLASSES: Readonly<Record<string, string | undefined>> = {
  array: "Array",
  hash: "Hash",
  string: "String",
};

/** Called on `args`, they take a hash of options off its end. */
export const OPTIONS_TAKERS = words("extract_options! pop");

export const DELEGATOR = /^(?:::)?(?:SimpleDelegator$|Delegator$|DelegateClass\((?:::)?([\w:]*))/;
export const DELEGATOR_TARGET = { reader: "__getobj__", writer: "__setobj__" } as const;
export const DELEGATE_MISSING = "delegate_missing_to";

/** The methods that serve only to forward. */
export const FORWARDING_HOOKS = words("method_missing respond_to_missing? respond_to? __setobj__");
export const BLANK_SLATE = /(?:BlankSlate|BasicObject|ProxyObject)$/;

/** They pick out a family of made-up names, such as `admin?` or `find_by_login`. */
export const SPELLING_TESTS = words("start_with? starts_with? end_with? ends_with? =~ match match?");

/** Their instances are frozen, so they cannot be extended. */
export const FROZEN_CLASSES = words("Integer Float Numeric Rational BigDecimal Symbol Range Regexp Data");
export const GIVES_FROZEN = /^(?:freeze|to_(?:i|f|d|r|sym)|count|size|length|\w*regexp?|\w*REGEXP?)$/;
export const NUMBER_NAME = /^(?:\w+_)?(?:number|integer|int|float|amount|cents|count|id|seconds|symbol)$/;
export const MAY_GIVE_NIL = /^(?:find_by\w*(?<!!)|detect|presence|try|dig|first|last|\[\]|call)$/;
/** They make an object, where other calls are taken to read one that something else holds. */
export const GIVES_FRESH =
  /^(?:new|dup|clone|first|last|create|build|reverse|sort|uniq|compact|flatten|split|chars|lines|to_\w+|with_\w+)$/;
/** Their result is of the kind that their receiver is named for. */
export const FINDS_ONE = /^(?:first|last|find\w*|new|build|create|reload)$/;

/** Written in C, or mere holders of values. Set, Logger and their like are built on their own public methods. */
export const SELF_CONTAINED = words("Array Hash String StringIO File IO Time Object OpenStruct");
/** Their readers are singleton methods, which come before a module that extends the object. */
export const HAVE_SINGLETON_READERS = words("OpenStruct");

/** Ruby and Rails call these on any object, so a wrapper that defines one overrides it. */
export const COMMON_METHODS = words(
  "== eql? hash <=> [] []= each inspect as_json to_s to_h to_a to_json to_param to_model to_partial_path",
);
/** An object's other ways to show itself fall back on these. */
export const FALLBACKS = words("to_s inspect");
/** Equality, and the conversions that encoders skip on an Array or a Hash. */
export const IDENTITY_METHODS = words(`
  == eql? hash coerce as_json to_json to_yaml to_xml to_hash to_ary to_str serializable_hash marshal_dump encode_with`);
export const PROTOCOLS = words("Enumerable Comparable");
export const RECORDS = words("Struct Data");

/** Pundit and Active Model Serializers find these by the name of an object's class. */
export const COMPANION_ENDINGS = words("Policy Serializer");
/** As `name`, or `receiver.name`. What they store comes back without its mix-ins. */
export const STORING_CALLS = words(
  "cache.fetch cache.write Marshal.dump YAML.dump to_yaml perform_later deliver_later",
);
/** Likewise, and `json` as a keyword. */
export const ENCODING_CALLS = words("json to_json as_json JSON.generate JSON.dump");
export const SCHEMA_FILE = /(?:^|\/)\w*schema\.rb$/;

/** Gems' modules and macros that work in a module too. */
export const MIXINS_FOR_MODULES =
  /^(?:T::(?:Sig|Helpers|Generic)|ActiveSupport::(?:Concern|Autoload)|Forwardable|ActionView::Helpers::NumberHelper)$/;
export const MACROS_FOR_MODULES = words(
  "sig delegate_missing_to deprecate alias_attribute type_member type_template abstract!",
);
/** Singleton refuses a module, and Mutex_m aliases its methods only in a class. */
export const MIXINS_FOR_CLASSES = words("Singleton Mutex_m");
/** A module lacks these, or leaves out of its answer what the class inherits. */
export const CLASS_ONLY_CALLS = words(`
  allocate superclass subclasses descendants class_attribute yaml_tag ancestors < <=
  instance_method instance_methods public_instance_methods method_defined?`);
/** YAML, Marshal and JSON write down an object's class and call these. The others would not run for a module. */
export const CLASS_BOUND_HOOKS = words(`
  encode_with marshal_dump _dump init_with yaml_initialize marshal_load _load json_create
  inherited initialize_dup initialize_clone`);
