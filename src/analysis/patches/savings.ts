/** The ways in which a method is kept under another name, and the calls that use what was kept. */

import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Method, Place } from "../../graph/model.js";
import { isEvaluated } from "../blocks.js";
import { messageOf } from "../callers.js";
import { type Code, codeAt, codeOf } from "../code.js";
import { memo } from "../memo.js";
import { isSelfAlias, isWritten, type WrittenMethod } from "../methods.js";

/** `alias old name`, or `old = instance_method(:name)`. */
export interface Saving {
  readonly owner: Declaration;
  readonly name: string;
  readonly side: Side;
  /** The alias, or the local, constant or variable. */
  readonly savedAs: string;
  readonly statement: Place;
  /** Absent where a variable holds it. */
  readonly alias?: WrittenMethod;
}

/** A call of the saved method, in any spelling. */
export interface SavedCall {
  readonly code: Code;
  /** Those that the saved method gets. */
  readonly arguments: readonly Code[];
  readonly isOnSelf: boolean;
}

/** Those of gems too. Aliases come first, and each kind is in load order. */
export const savingsOf = memo((owner: Declaration): readonly Saving[] => {
  const aliases = owner.methodHistory.filter(isWritten).flatMap((alias): Saving[] => {
    const { aliasOf: name, side, statement } = alias;
    if (alias.how !== "alias" || name === undefined || isSelfAlias(alias)) return [];
    return [{ owner, name, side, savedAs: alias.name, statement, alias }];
  });
  const variables = owner.savedMethods.map(({ name, side, variable, statement }) => {
    return { owner, name, side, savedAs: variable, statement };
  });
  return [...aliases, ...variables];
});

export function callsOfSaved(saving: Saving, method: Method): SavedCall[] {
  // The summary is at hand, and rules out most methods before their file is parsed.
  const mayCall = method.body?.calls.some(({ name, receiver, arguments: list }) =>
    [name, receiver?.name, list?.[0]?.name].includes(saving.savedAs),
  );
  const code = mayCall || !saving.alias ? codeOf(method) : undefined;
  const read = saving.alias ? asCallOfAlias : asCallOfVariable;
  return code?.inside("call").flatMap((call) => read(call, saving) ?? []) ?? [];
}

function asCallOfAlias(code: Code, { savedAs }: Saving): SavedCall | undefined {
  const message = messageOf(code);
  if (message.name !== savedAs) return undefined;
  return { code, arguments: message.arguments, isOnSelf: code.isSelfCall && !isEvaluated(code) };
}

/** `old.bind(self).call(a)`, `old.bind_call(self, a)`, or `old.call(a)` where it is bound already. */
function asCallOfVariable(code: Code, saving: Saving): SavedCall | undefined {
  const { name, receiver, arguments: list } = code;
  if (name === "bind_call" && isVariableOf(saving, receiver)) {
    return { code, arguments: list.slice(1), isOnSelf: list[0]?.kind === "self" };
  }
  if (name !== "call" && name !== "[]") return undefined;
  if (isVariableOf(saving, receiver)) return { code, arguments: list, isOnSelf: true };
  if (receiver?.name !== "bind" || !isVariableOf(saving, receiver.receiver)) return undefined;
  return { code, arguments: list, isOnSelf: receiver.arguments[0]?.kind === "self" };
}

export function isVariableOf({ savedAs, statement }: Saving, code: Code | undefined): boolean {
  if (code?.name !== savedAs || code.kind === "call") return false;
  return code.kind !== "local" || code.binding === codeAt(statement, "assign")?.child("target")?.binding;
}
