/** Methods that are saved under another name, then replaced by one that calls what was saved. */

import type { Declaration, Definition, Method, Place } from "../../graph/model.js";
import { CHAIN_MACRO } from "../../knowledge/patching.js";
import { codeAt, conditionsOn } from "../code.js";
import { spells } from "../idioms.js";
import { memo } from "../memo.js";
import {
  historyAfter,
  historyOf,
  isInProject,
  isNewBody,
  isSelfAlias,
  symbolOf,
  type WrittenMethod,
} from "../methods.js";
import { holds } from "../places.js";
import { callsOfSaved, isVariableOf, type SavedCall, type Saving, savingsOf } from "./savings.js";

export interface AliasChain extends Saving {
  readonly symbol: string;
  /** What takes the method's place: the wrapper, or the alias that installs a wrapper of another name. */
  readonly replacement: WrittenMethod;
  /** The new body. Only `alias_method_chain` may install one that is out of sight. */
  readonly wrapper?: WrittenMethod;
  readonly calls: readonly SavedCall[];
}

/** The project's chains on a class or module that still stand once all is loaded. */
export const aliasChainsOf: (owner: Declaration) => readonly AliasChain[] = memo((owner: Declaration) =>
  savingsOf(owner).flatMap((saving) => (saving.statement.file.gem ? [] : (chainFrom(saving) ?? []))),
);

/** The macro left Rails in 5.1, so code that has it runs on an old Ruby. */
export function isByChainMacro({ statement }: Saving): boolean {
  return codeAt(statement, "call")?.name === CHAIN_MACRO;
}

/** The body of the mix-in whose hook makes the chain on each of its hosts. */
export function hookOf({ owner, statement, savedAs, alias }: Saving): Definition | undefined {
  const bodies = owner.mixins.flatMap(({ module }) => module.definitions);
  const body = bodies.findLast(({ whole }) => holds(whole, statement));
  if (!body || owner.definitions.some(({ form, whole }) => form !== "eval" && holds(whole, statement)))
    return undefined;
  // With computed names, the same lines make other chains too.
  const code = codeAt(statement);
  return !alias || spells(code, savedAs) || code.name === CHAIN_MACRO ? body : undefined;
}

function chainFrom(saving: Saving): AliasChain | undefined {
  const later = changesAfter(saving);
  const replacement = later.find(isNewBody);
  if (!isInProject(replacement) || later.some((method) => restores(method, saving))) return undefined;
  if (isOverwritten(replacement) || isSkippedByHook(saving)) return undefined;

  const symbol = symbolOf(saving.owner, saving.name, saving.side);
  const wrapper = replacement.how === "alias" ? replacement.original : replacement;
  if (!wrapper && isByChainMacro(saving)) return { ...saving, symbol, replacement, calls: [] };
  if (!isInProject(wrapper)) return undefined;
  const calls = callsOfSaved(saving, wrapper);
  const callsIt = calls.some(({ isOnSelf }) => isOnSelf || !saving.alias);
  return callsIt ? { ...saving, symbol, replacement, wrapper, calls } : undefined;
}

function changesAfter({ owner, name, side, alias, statement }: Saving): Method[] {
  if (alias) return historyAfter(alias).filter((method) => method.name === name);
  return historyOf(owner, name, side).filter(
    (method) => method.statement?.file === statement.file && method.statement.start >= statement.end,
  );
}

function restores(method: Method, saving: Saving): boolean {
  if (saving.alias) return method.aliasOf === saving.savedAs;
  if (method.body || !method.statement) return false;
  const uses = codeAt(method.statement).inside();
  return uses.some((code) => isVariableOf(saving, code));
}

/** A later body is sure to take the wrapper's place, and nothing has saved the wrapper by then. */
function isOverwritten(wrapper: WrittenMethod): boolean {
  const { owner, name, side, statement, triggeredAt } = wrapper;
  const next = historyAfter(wrapper)
    .filter((method) => method.how !== "visibility" && !isSelfAlias(method))
    .find((method) => method.name === name || method.aliasOf === name);
  if (!isInProject(next) || next.name !== name || next.isConditional || next.isDeferred) return false;
  // Between files, the order of loading is a guess.
  const { file } = next.statement;
  if (file !== statement.file && file !== triggeredAt?.file) return false;
  const between: Place = { file, start: file === statement.file ? statement.start : 0, end: next.statement.start };
  return !owner.savedMethods.some(
    (saved) => saved.name === name && saved.side === side && holds(between, saved.statement),
  );
}

/** A hook that first asks for the method makes no chain on a host which is not seen to have it. */
function isSkippedByHook({ alias, name }: Saving): boolean {
  if (!alias?.triggeredAt || !alias.isGuarded || alias.original) return false;
  return conditionsOn(codeAt(alias.statement)).some((condition) => spells(condition, name));
}
