/** Finds where a class passes unknown messages on, and to what. */
import type { Call, Declaration, Evidence, Macro, Operand, Place } from "mixlint/rule";
import { counts } from "../own-code.js";
import { placeIn, textIn, textOf } from "../source-text.js";
import { isInProject, isSend, type WrittenMethod } from "../written-method.js";

export type Forwarding = {
  /** What shows the forwarding. */
  readonly place: Place;
  /** The receivers of what is passed on, as written: `@io`, `target`, `__getobj__`. */
  readonly targets: readonly string[];
} & (
  | { readonly kind: "method_missing"; readonly method: WrittenMethod; readonly sends: readonly Call[] }
  | { readonly kind: "delegate_missing_to"; readonly macro: Macro }
  | { readonly kind: "delegator"; readonly parent: string }
);

/** The methods that serve only to forward. */
export const FORWARDING_HOOKS = ["method_missing", "respond_to_missing?", "respond_to?", "__setobj__"];

export function forwardingOf(klass: Declaration): Forwarding | undefined {
  return (
    byDelegator(klass) ??
    byMacro(klass) ??
    byMethodMissing(methodMissingOf(klass)) ??
    byMethodMissing(singletonMethodMissingOf(klass))
  );
}

/** Why a class that might look like a decorator is none. */
export function whyNotForwarding(klass: Declaration): Evidence {
  const method = methodMissingOf(klass) ?? singletonMethodMissingOf(klass);
  if (method) return { message: "its method_missing passes no message on", place: method.place };
  return { message: "it has no method_missing of its own, and is no child of a delegator" };
}

function byDelegator(klass: Declaration): Forwarding | undefined {
  const { superclass } = klass;
  if (!superclass || (superclass.origin === "project" && !superclass.isAnonymous)) return undefined;
  if (!/^(?:::)?(?:SimpleDelegator$|Delegator$|DelegateClass\b)/.test(superclass.name)) return undefined;

  const definition = klass.definitions.find((found) => found.superclass);
  if (!definition?.superclass) return undefined;
  const place = placeIn(definition.place.file, definition.superclass);
  return { kind: "delegator", parent: superclass.name, place, targets: ["__getobj__"] };
}

function byMacro(klass: Declaration): Forwarding | undefined {
  const macro = klass.macros.find(({ name, place }) => name === "delegate_missing_to" && counts(klass, place));
  const target = macro?.arguments[0];
  if (!macro || !target?.name || (target.kind !== "symbol" && target.kind !== "string")) return undefined;
  return { kind: "delegate_missing_to", macro, place: macro.place, targets: [target.name] };
}

/** Its own, or one from a module that it mixes in. A parent's is the parent's finding. */
function methodMissingOf(klass: Declaration): WrittenMethod | undefined {
  const inherited = klass.superclass?.ancestors ?? [];
  for (const ancestor of klass.ancestors) {
    if (ancestor === klass.superclass) break;
    const method = inherited.includes(ancestor) ? undefined : ancestor.ownMethod("method_missing", "instance");
    if (method && counts(klass, method.place)) return isInProject(method) ? method : undefined;
  }
  return undefined;
}

function singletonMethodMissingOf(klass: Declaration): WrittenMethod | undefined {
  const method = klass.ownMethod("method_missing", "singleton");
  return isInProject(method) && counts(klass, method.place) ? method : undefined;
}

function byMethodMissing(method: WrittenMethod | undefined): Forwarding | undefined {
  if (!method?.body) return undefined;
  const sends = method.body.calls.filter(
    (call) => isSend(call) && call.receiver && call.receiver.kind !== "self" && passesMessage(method, call),
  );
  const targets = new Set(sends.flatMap(({ receiver }) => (receiver ? targetName(method, receiver) : [])));
  return sends.length > 0
    ? { kind: "method_missing", method, sends, place: method.place, targets: [...targets] }
    : undefined;
}

/** Whether the first thing sent is the very name that `method_missing` was given. */
function passesMessage({ body, statement }: WrittenMethod, call: Call): boolean {
  const parameter = body?.parameters[0];
  const argument = call.arguments?.[0];
  if (!parameter || !argument) return false;
  if (parameter.kind === "forward") return argument.kind === "forward";
  if (parameter.kind === "rest") return argument.kind === "splat" && (argument.name ?? "") === parameter.name;
  return textIn(statement.file, argument).replace(/\.to_s(?:ym)?$/, "") === parameter.name;
}

function targetName({ statement }: WrittenMethod, receiver: Operand): string {
  const name = textIn(statement.file, receiver).replace(/^self\./, "");
  if (receiver.kind !== "local") return name;
  // A local that only stands for a variable or a reader: `io = @io`.
  const [only, ...others] = textOf(statement).matchAll(new RegExp(`\\b${name} *= *(.*)`, "g"));
  return (others.length === 0 && /^@?\w+$/.exec(only?.[1] ?? "")?.[0]) || name;
}
