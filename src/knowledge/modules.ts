/** What a module answers as a class or its instance did, and what it does not. */
import { words } from "./words.js";

/** Global functions that do the same whatever self is. `binding`, `eval` and `caller` are not among them. */
export const GLOBAL_FUNCTIONS = words(`
  raise fail puts print p pp putc printf warn format sprintf gets readline readlines open select test system spawn exec
  fork trap exit exit! abort at_exit sleep rand srand loop catch throw lambda proc block_given? require require_relative
  load __dir__ Array Complex Float Hash Integer Rational String BigDecimal Pathname URI JSON Digest`);

/** They write their arguments out, as text. */
export const PRINTING_CALLS = words("puts print p pp warn");

/** Calls on a class whose answer does not show that it is one. */
export const SAME_ON_A_MODULE = words(`
  nil? frozen? const_get const_set const_defined? constants remove_const autoload autoload?
  instance_variable_get instance_variable_set instance_variable_defined? remove_instance_variable
  class_variable_get class_variable_set class_variable_defined? remove_class_variable`);

/** The same, but they give the class back. */
export const RETURNS_THE_MODULE = words(`
  freeze private_constant public_constant deprecate_constant private_class_method public_class_method`);

export const GIVES_THE_NAME = words("name to_s inspect");

export const VISIBILITY_CALLS = words("public protected private");
export const CLASS_VISIBILITY_CALLS = words("public_class_method private_class_method");

/** Calls in a body that declare methods or mix-ins, which are then judged as such. */
export const DECLARING_CALLS: ReadonlySet<string> = new Set([
  ...VISIBILITY_CALLS,
  ...words(`
    attr attr_reader attr_writer attr_accessor alias_method define_method define_singleton_method remove_method
    undef_method ruby2_keywords include prepend extend using sig`),
]);

export const CONSTRUCTORS = words("new allocate");

/** Ruby calls these on a class or module as it is defined, or when it lacks something. */
export const DEFINITION_HOOKS = words(`
  inherited const_added const_missing method_missing respond_to_missing? method_added singleton_method_added`);

/** These would see a function being added to a module. */
export const FUNCTION_HOOKS = words(`
  method_missing respond_to_missing? extended extend_object method_added singleton_method_added`);

/** Ruby calls these by itself on whatever has them, as when it flattens an array or takes keywords. */
export const IMPLICIT_CONVERSIONS = words("to_hash to_ary to_str to_int");

/** What a newer Ruby or Rails gives every module, so that a function of this name would hide it. */
export const LATER_MODULE_METHODS = words(`
  const_added refinements set_temporary_name undefined_instance_methods instance_variables_to_inspect
  anonymous? module_parent module_parents module_parent_name`);

/** They read an instance's variables by name, where no rewrite can follow. */
export const READS_VARIABLES = words(`
  binding eval instance_eval instance_exec instance_variables instance_variable_get instance_variable_set
  instance_variable_defined? remove_instance_variable`);

/** Calls that come upon classes without naming them, by receiver. Some do so only for one argument. */
export const CLASS_SEARCHES: readonly { receiver: string; name: string; argument?: string }[] = [
  { receiver: "ObjectSpace", name: "each_object", argument: "Class" },
  { receiver: "Object", name: "subclasses" },
  { receiver: "Object", name: "descendants" },
  { receiver: "Object", name: "constants" },
  { receiver: "Object", name: "class_variable_set" },
  { receiver: "Module", name: "nesting" },
  { receiver: "TracePoint", name: "new", argument: "class" },
  { receiver: "TracePoint", name: "trace", argument: "class" },
];

export const STRING_EVALUATORS = words("eval instance_eval class_eval module_eval");

export const RESERVED_WORDS = words(`
  alias and begin break case class def do else elsif end ensure false for if in module next nil not or redo
  rescue retry return self super then true undef unless until when while yield`);

/** The calls that end a Sorbet signature, the type that takes anything, and what declares a value's or a method's type. */
export const SORBET = {
  results: words("returns void"),
  untyped: "T.untyped",
  declaration: "T.let",
  signature: "sig",
} as const;

/** Comments that switch a tool off or on, so that their place matters. */
export const TOOL_DIRECTIVE = /\b(?:rubocop|standard|mixlint)\s*[:-]|:nocov:/;

/** Thor's `.tt`, ERB that gives Ruby or YAML, and ERB in a generator's folder that names no other format. */
export const CODE_TEMPLATE =
  /\.tt$|(?:\.(?:rb|rake|ru|gemspec|thor|jbuilder|ya?ml)|(?:^|\/)[A-Z]\w*file)\.erb$|(?:^|\/)(?:generators|templates)\/(?:.*\/)?[^/.]+\.erb$/;

/** With no arguments, they decide what the methods below them become. */
export const SECTION_OPENERS = ["public", "protected", "private", "module_function"];

/** The operators that are methods. */
export const OPERATOR = /^(?:\[\]=?|[+-]@?|\*\*?|[/%&|^~`]|<=>|<<|>>|[<>]=?|===?|[=!]~|!=?)$/;

/** RBS in a comment. Like a `sig`, it goes with its method. */
export const RBS_COMMENT = /^#(?:: |\|)/;

/** Calls in a body that leave the instance methods alone, besides the global functions. */
export const LEAVES_METHODS_ALONE = /^(?:attr\w*|sig|extend|autoload|using)$/;
