/** The Ruby and Rails method names that mean something to fact extraction and to the graph. */

import { METHOD_MACROS, type MethodMacro } from "./method-macros.js";
import { words } from "./words.js";

export const SENDS = words("send public_send __send__");
export const LOADS = words("require require_relative load autoload");
export const MIXINS = words("include prepend extend");
export const CLASS_EVALS = words("class_eval class_exec module_eval module_exec");
export const INSTANCE_EVALS = words("instance_eval instance_exec");
export const METHOD_DEFINERS = words("define_method define_singleton_method redefine_method redefine_singleton_method");
export const HOOKS = words("included extended prepended inherited append_features prepend_features extend_object");
export const TYPE_TESTS = words("is_a? kind_of? instance_of? raise fail");
export const DESCRIBES = words("describe context xdescribe fdescribe feature");

/** Blocks that run at once, with the same self. */
export const INLINE_BLOCKS = words(`
  each reverse_each each_with_index each_pair each_key each_value map flat_map times upto tap then
  silence_warnings with_warnings suppress synchronize`);

/** Blocks that are class bodies under another name. */
export const BODY_BLOCKS = new Set([
  ...CLASS_EVALS,
  ...INSTANCE_EVALS,
  ...words("included prepended class_methods concerning concern on_load"),
]);

const ASKS_ANCESTORS = new Set<MethodMacro["does"]>(["alias", "alias-chain", "visibility", "module_function"]);
const macrosWhere = (isWanted: (macro: MethodMacro) => boolean): ReadonlySet<string> =>
  new Set([...METHOD_MACROS].flatMap(([name, macro]) => (isWanted(macro) ? name : [])));

/** Calls that give a class methods, or take them away, whatever it has already. */
export const METHOD_MAKERS = macrosWhere(({ does }) => !ASKS_ANCESTORS.has(does));

/** Calls whose outcome depends on the methods that the class's ancestors have at that moment. */
export const LOOKS_UP_METHODS = macrosWhere(({ does }) => ASKS_ANCESTORS.has(does));

/** Calls that change a class's methods or ancestors, wherever they stand. */
export const STRUCTURAL = new Set([
  ...MIXINS,
  ...BODY_BLOCKS,
  ...METHOD_MAKERS,
  ...LOOKS_UP_METHODS,
  ...words("const_set run_load_hooks eval"),
]);

/** Calls that take a constant's name without making any use of the constant. */
export const NAME_DECLARATIONS = words("autoload private_constant public_constant deprecate_constant const_defined?");

/** Calls that treat their receiver as a class, even on an implicit self in a class body. */
export const REFLECTIVE = words(
  "new allocate superclass subclasses descendants ancestors instance_methods instance_method send method const_get constants",
);

export const CONSTANT_PATH = /^(?:::)?\p{Lu}[\p{L}\p{N}_]*(?:::\p{Lu}[\p{L}\p{N}_]*)*$/u;

export function lastSegment(path: string): string {
  return path.slice(path.lastIndexOf(":") + 1);
}

/** The class that each of Rails's `on_load` blocks runs in. */
export const LOAD_HOOK_CLASSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    action_cable: "ActionCable::Server::Base",
    action_cable_channel: "ActionCable::Channel::Base",
    action_cable_connection: "ActionCable::Connection::Base",
    action_controller: "ActionController::Base",
    action_controller_api: "ActionController::API",
    action_controller_base: "ActionController::Base",
    action_controller_test_case: "ActionController::TestCase",
    action_dispatch_integration_test: "ActionDispatch::IntegrationTest",
    action_dispatch_request: "ActionDispatch::Request",
    action_dispatch_response: "ActionDispatch::Response",
    action_dispatch_system_test_case: "ActionDispatch::SystemTestCase",
    action_mailbox: "ActionMailbox::Base",
    action_mailbox_inbound_email: "ActionMailbox::InboundEmail",
    action_mailer: "ActionMailer::Base",
    action_mailer_test_case: "ActionMailer::TestCase",
    action_text_content: "ActionText::Content",
    action_text_rich_text: "ActionText::RichText",
    action_view: "ActionView::Base",
    action_view_test_case: "ActionView::TestCase",
    active_job: "ActiveJob::Base",
    active_job_test_case: "ActiveJob::TestCase",
    active_record: "ActiveRecord::Base",
    active_record_mysql2adapter: "ActiveRecord::ConnectionAdapters::Mysql2Adapter",
    active_record_postgresqladapter: "ActiveRecord::ConnectionAdapters::PostgreSQLAdapter",
    active_record_sqlite3adapter: "ActiveRecord::ConnectionAdapters::SQLite3Adapter",
    active_storage_attachment: "ActiveStorage::Attachment",
    active_storage_blob: "ActiveStorage::Blob",
    active_storage_record: "ActiveStorage::Record",
    active_support_test_case: "ActiveSupport::TestCase",
  }),
);
