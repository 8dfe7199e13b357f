/** Small pieces of Ruby that are known by their shape. */
import { RAISES } from "../knowledge/loading.js";
import { SORBET } from "../knowledge/modules.js";
import { type Code, partsOf } from "./code.js";

export function isSelfClass(code: Code | undefined): boolean {
  return code?.name === "class" && code.isSelfCall;
}

/** A call on `self.class`. */
export function isClassCall({ receiver }: Code): boolean {
  return isSelfClass(receiver);
}

export function isRaise(code: Code | undefined): boolean {
  return code?.isSelfCall === true && RAISES.has(code.name ?? "");
}

/** With a block of its own, or with `&`. */
export function givesBlock(call: Code): boolean {
  return call.children.some(({ kind, role }) => role === "block" || kind === "block-argument");
}

/** `nil`, `true`, `false`, or an empty array, hash or string. */
export function isBlankValue({ kind, form, name, children }: Code): boolean {
  if (kind === "literal") return form === "nil" || form === "true" || form === "false";
  return ["array", "hash", "string"].includes(kind) && !name && children.length === 0;
}

/** The value in Sorbet's `T.let(value, Type)`, which only declares a type. */
export function declaredValueOf(code: Code): Code | undefined {
  return `${code.receiver?.name}.${code.name}` === SORBET.declaration ? code.arguments[0] : undefined;
}

/** Whether a symbol, a string or a call in it has that name. */
export function spells(code: Code, name: string): boolean {
  return partsOf(code).some((each) => each.name === name);
}
