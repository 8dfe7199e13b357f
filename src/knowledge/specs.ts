/** How RSpec, Minitest and Mocha reach the class under test. */
import { words } from "./words.js";

export const SHARED_GROUPS = words("shared_examples shared_examples_for shared_context");
export const EXAMPLES = words("it specify example scenario");

/** Their block is the body of a helper, which their argument names. */
export const MEMOIZED_HELPERS = words("let let! subject subject!");

/** A group answers these with what it describes, or with the name of that. */
export const GROUP_DESCRIPTIONS = words("desc top_level_description");

/** They read `subject` without naming it. */
export const IMPLICIT_SUBJECT = words("is_expected should should_not its");

/** `allow(Money).to receive(:cents)`: the wrapper, the verb, and the matchers whose arguments name methods. */
export const EXPECTATIONS = words("allow expect");
export const EXPECTATION_VERBS = words("to not_to to_not");
export const METHOD_MATCHERS = words("receive have_received receive_messages respond_to");

/** It gives its block the stubbed method, and with that the class. */
export const WRAPS_ORIGINAL = "and_wrap_original";

/** `Money.stub(:cents)`: their first argument names the method. */
export const STUBBING_CALLS = words("stub stubs expects unstub should_receive should_not_receive");

/** RSpec's name for an instance of the described class. */
export const SUBJECT = "subject";

/** RSpec's name for the class itself. */
export const DESCRIBED_CLASS = "described_class";
