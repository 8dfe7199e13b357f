/** How code asks what the running Ruby or gem has. */
import { words } from "./words.js";

export const FEATURE_QUESTIONS = words(`
  respond_to? method_defined? public_method_defined? private_method_defined? const_defined?
  protected_method_defined? methods instance_methods private_instance_methods singleton_methods arity parameters
  super_method`);

export const VERSION_NAME = /version/i;

/** What a missing method, or a call that does not fit, raises. */
export const NAME_ERRORS = words("NameError NoMethodError ArgumentError");

/** A condition on these holds in some deployment, whatever is installed. */
export const ENVIRONMENT_NAMES = words("ENV env");

/** They ask what an object is. */
export const CLASS_QUESTIONS = words("is_a? kind_of? instance_of? ancestors included_modules");

/** A test's ways to say that a block raises. */
export const EXPECTS_ERROR = words("assert_raise assert_raises must_raise raise_error raise_exception");
