/** How code asks what the running Ruby or gem has. */

export const FEATURE_QUESTIONS: ReadonlySet<string> = new Set([
  ...["respond_to?", "method_defined?", "public_method_defined?", "private_method_defined?", "const_defined?"],
  ...["protected_method_defined?", "methods", "instance_methods", "private_instance_methods", "singleton_methods"],
  ...["arity", "parameters", "super_method"],
]);

export const VERSION_NAME = /version/i;

/** What a missing method, or a call that does not fit, raises. */
export const NAME_ERRORS: ReadonlySet<string> = new Set(["NameError", "NoMethodError", "ArgumentError"]);

/** A condition on these holds in some deployment, whatever is installed. */
export const ENVIRONMENT_NAMES: ReadonlySet<string> = new Set(["ENV", "env"]);
