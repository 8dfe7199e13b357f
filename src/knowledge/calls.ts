/** Ruby's own ways to call a method by name, and to run a block. */

import { CLASS_EVALS, INSTANCE_EVALS, SENDS } from "./vocabulary.js";
import { words } from "./words.js";

/** They call the method that their first argument names, with the other arguments. */
export const SENDING_CALLS: ReadonlySet<string> = new Set([...SENDS, "try", "try!"]);

/** They run their block with the receiver as self. */
export const EVALUATING_CALLS: ReadonlySet<string> = new Set([...INSTANCE_EVALS, ...CLASS_EVALS]);

/** They make their block a method. */
export const DEFINING_CALLS = words("define_method define_singleton_method");

/** They run their block at once, and leave self as it is. */
export const ITERATING_CALLS = words(`
  each each_pair each_key each_value each_with_index each_with_object each_slice each_line reverse_each map flat_map
  filter_map collect select filter reject find detect inject reduce sum count any? all? none? sort_by group_by
  min_by max_by to_h times upto downto step loop tap then yield_self fetch synchronize with_index transform_values
  transform_keys partition gsub sub catch`);

/** They make a class or module, and run their block in it. */
export const CLASS_MAKERS = words("Class.new Module.new Struct.new Data.define");

/** More calls that run their block with the same self, beyond the plain loops. */
export const RUNS_BLOCK =
  /^(?:each_\w+|\w+_by!?|(?:map|collect|select|reject|filter|g?sub)!|\w+_while|delete_if|keep_if|find_all|zip|scan|sort|open|foreach|chdir|mktmpdir|timeout|measure|realtime|transaction|instrument|with_lock|with_object)$/;
