/** Once a wrapper is a mix-in, its object is self. */

import { routineAround } from "../../analysis/blocks.js";
import { type Code, partsOf } from "../../analysis/code.js";
import { destinationOf } from "../../analysis/flow.js";
import type { Wrapper } from "../../analysis/forwarding/wrapper.js";
import { FORWARDING_HOOKS } from "../../knowledge/wrappers.js";
import type { Draft } from "../draft.js";
import { canStandAlone, endOfArguments } from "../to-module/call-sites.js";
import { symbolLiteral, withArguments } from "../write.js";

/** Rewrites each read of the object in the code: to `super`, to a call on self, or to `self`. */
export function retarget(draft: Draft, code: Code, wrapper: Wrapper, isObject: (code: Code) => boolean): void {
  const reads = partsOf(code).filter(isObject);
  const outermost = reads.filter((read) => !reads.some((other) => other.inside().includes(read)));
  // Last first, so that an argument is rewritten before the call that it is printed into.
  for (const read of outermost.toReversed()) {
    const call = read.role === "receiver" ? read.parent : undefined;
    const replacement = call && pastTheMixin(draft, call, wrapper);
    if (call && replacement) draft.replace({ ...call, end: endOfArguments(call) }, replacement);
    else if (call?.nameSpan && canStandAlone(call)) draft.replace({ ...read, end: call.nameSpan.start }, "");
    else if (read.form === "shorthand") draft.replaceName(read, "self");
    else draft.replace(read, asValue(read));
  }
}

/** For a call on the object that would now reach one of the mix-in's own methods. */
function pastTheMixin(draft: Draft, call: Code, { added }: Wrapper): string | undefined {
  const { name = "", role } = call;
  const routine = routineAround(call);
  const given = call.arguments.map((argument) => draft.print(argument));
  if (name === "respond_to?" && FORWARDING_HOOKS.has(routine?.name ?? ""))
    return `self.class.method_defined?(${given[0]})`;
  if (name === "respond_to?" && given[0] === symbolLiteral(routine?.name ?? "")) return "defined?(super)";

  if (role === "target" || !added.some((method) => method.name === name)) return undefined;
  if (routine?.name !== name) return withArguments(`method(${symbolLiteral(name)}).super_method.call`, given);
  return given.length === 0 && routine.parameters.length === 0 ? "super" : `super(${given.join(", ")})`;
}

function asValue(read: Code): string {
  // Interpolation calls `to_s`, and its short form takes only a variable.
  const text = routineAround(read)?.name === "to_s" && destinationOf(read).kind === "printed" ? "super()" : "self";
  return read.parent?.form === "interpolation" && read.parent.start === read.start - 1 ? `{${text}}` : text;
}
