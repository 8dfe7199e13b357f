/** Turning a chain's calls of the saved method into `super`. */
import type { Call, MethodBody } from "mixlint/rule";
import type { Replacement } from "../source-text.js";
import { argumentText, spanWithValue, superWith } from "../super-calls.js";
import { isSend, type WrittenMethod } from "../written-method.js";
import type { AliasChain } from "./alias-chains.js";

/** The edits within a chain's wrapper, one for each call that can become `super`. */
export function superReplacements(chain: AliasChain, wrapper: WrittenMethod): Replacement[] {
  const { file } = wrapper.statement;
  return chain.calls.flatMap((call) => {
    const invocation = call.name === "bind" ? callOnBound(call, wrapper.body) : call;
    if (!invocation || (call.name.startsWith("bind") && call.arguments?.[0]?.kind !== "self")) return [];

    const args = argumentText(file, invocation, isSend(call) || call.name === "bind_call" ? 1 : 0);
    // Unlike a plain call, super hands on the caller's block unless told not to.
    const dropsBlock = takesBlock(wrapper.body) && !invocation.block && !/(?:^|,)\s*(?:&|\.\.\.\s*$)/.test(args);
    const passed = dropsBlock ? [args.replace(/,?\s*$/, ""), "&nil"].filter(Boolean).join(", ") : args;
    return [{ start: call.start, end: spanWithValue(invocation).end, text: superWith(passed, wrapper) }];
  });
}

function callOnBound(bind: Call, body: MethodBody | undefined): Call | undefined {
  return body?.calls.find(({ name, receiver }) => name === "call" && receiver?.end === bind.end);
}

function takesBlock(body: MethodBody | undefined): boolean {
  return Boolean(body?.yields || body?.parameters.some(({ kind }) => kind === "block" || kind === "forward"));
}
