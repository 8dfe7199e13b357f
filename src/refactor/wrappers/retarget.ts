/** Once a wrapper is a mix-in, its object is self. */
import type { Code } from "../../analysis/code.js";
import { destinationOf } from "../../analysis/flow.js";
import { routineAround } from "../../analysis/forwarding/relays.js";
import type { Wrapper } from "../../analysis/forwarding/wrapper.js";
import { FORWARDING_HOOKS } from "../../knowledge/wrappers.js";
import type { Draft } from "../draft.js";
import { symbolLiteral } from "../write.js";
import { withArguments } from "./parts.js";

const RESERVED = new Set([
  "class",
  "then",
  "begin",
  "end",
  "next",
  "break",
  "retry",
  "return",
  "yield",
  "module",
  "in",
]);

/** Rewrites each read of the object in the code: to `super`, to a call on self, or to `self`. */
export function retarget(draft: Draft, code: Code, wrapper: Wrapper, isObject: (code: Code) => boolean): void {
  const reads = [code, ...code.inside()].filter(isObject);
  const outermost = reads.filter((read) => !reads.some((other) => other !== read && other.inside().includes(read)));
  // Last first, so that an argument is rewritten before the call that it is printed into.
  for (const read of outermost.toReversed()) {
    const call = read.role === "receiver" ? read.parent : undefined;
    const name = call?.name ?? "";
    const routine = routineAround(read);
    const isOverridden = call?.role !== "target" && wrapper.added.some((method) => method.name === name);
    // The object's own `respond_to?` would ask the mix-in's hooks again.
    const asksForMethod = name === "respond_to?" && FORWARDING_HOOKS.has(routine?.name ?? "");
    if (call?.arguments[0] && asksForMethod)
      draft.replace(call, `self.class.method_defined?(${draft.print(call.arguments[0])})`);
    else if (call && isOverridden) callOriginal(draft, call, name);
    else if (call?.nameSpan && isPlainCall(call)) draft.replace({ ...read, end: call.nameSpan.start }, "");
    else if (read.form === "shorthand") draft.replaceName(read, "self");
    else {
      // Interpolation calls `to_s`.
      const text = routine?.name === "to_s" && destinationOf(read).kind === "printed" ? "super()" : "self";
      draft.replace(
        read,
        read.parent?.start === read.start - 1 && read.parent.form === "interpolation" ? `{${text}}` : text,
      );
    }
  }
}

function callOriginal(draft: Draft, call: Code, name: string): void {
  const routine = routineAround(call);
  const given = call.arguments.map((argument) => draft.print(argument));
  const isBare = given.length === 0 && routine?.kind === "def" && routine.parameters.length === 0;
  const end = call.child("block") ? (call.listSpan ?? call.nameSpan ?? call).end : call.end;
  const text =
    routine?.name === name
      ? `super${isBare ? "" : `(${given.join(", ")})`}`
      : withArguments(`method(${symbolLiteral(name)}).super_method.call`, given);
  draft.replace({ ...call, end }, text);
}

/** It means the same with no receiver. */
function isPlainCall(call: Code): boolean {
  const { name = "", role, form } = call;
  const locals = routineAround(call)?.inside("local", "parameter") ?? [];
  return (
    form === "call" &&
    role !== "target" &&
    /^[a-z_]\w*[?!]?$/.test(name) &&
    !RESERVED.has(name) &&
    !locals.some((local) => local.name === name)
  );
}
