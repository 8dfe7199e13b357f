/** Finds methods that are saved under another name, then replaced by one that calls what was saved. */
import type { Call, Declaration, Macro, Method, Place, SavedMethod, Side } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { placeIn, textOf } from "../source-text.js";
import {
  historyOf,
  isInProject,
  isOnSelf,
  isRemoval,
  isSelfAlias,
  isSend,
  type WrittenMethod,
} from "../written-method.js";
import { isOverwritten, isSkippedByHook } from "./chain-in-force.js";

export interface AliasChain {
  readonly owner: Declaration;
  readonly name: string;
  readonly side: Side;
  readonly symbol: string;
  /** The name, where the method is replaced. */
  readonly place: Place;
  /** The alias or variable that holds the old method, and the statement that puts it there. */
  readonly savedAs: string;
  readonly saving: Place;
  /** The new body, under the chained name or one such as `save_with_audit`. Only `alias_method_chain` may lack it. */
  readonly wrapper?: WrittenMethod;
  /** The alias that puts a wrapper of another name in the method's place. */
  readonly installation?: Place;
  /** Where the wrapper calls the old method. */
  readonly calls: readonly Call[];
}

type Saving = Pick<AliasChain, "name" | "side" | "savedAs" | "saving">;

export function aliasChainsOf(owner: Declaration): AliasChain[] {
  const byMacro = owner.macros.flatMap((macro) => chainByMacro(owner, macro) ?? []);
  const byAlias = owner.methodHistory.flatMap((method, index) => chainByAlias(method, index) ?? []);
  const byVariable = owner.savedMethods.flatMap((saved) => chainByVariable(owner, saved) ?? []);
  return [...byMacro, ...byAlias, ...byVariable];
}

/** The macro left Rails in 5.1, so code that has it runs on an old Ruby. */
export function isByChainMacro(saving: Place): boolean {
  return textOf(saving).includes("alias_method_chain");
}

function chainByAlias(alias: Method, index: number): AliasChain | undefined {
  if (alias.how !== "alias") return undefined;
  const { owner, aliasOf: name, side } = alias;
  if (name === undefined || isSelfAlias(alias) || !isInProject(alias) || isSkippedByHook(alias)) return undefined;

  const later = owner.methodHistory.slice(index + 1).filter((method) => method.name === name && method.side === side);
  const isRestored = later.some((method) => method.aliasOf === alias.name);
  if (isRestored) return undefined;

  const saving = { name, side, savedAs: alias.name, saving: alias.statement };
  return chainOf(saving, later.find(isNewBody), (call) => callsName(call, alias.name));
}

function chainByVariable(owner: Declaration, saved: SavedMethod): AliasChain | undefined {
  const { name, side, variable, statement } = saved;
  if (statement.file.gem !== undefined) return undefined;

  const later = historyOf(owner, name, side).filter(
    (method) => method.statement?.file === statement.file && method.statement.start >= statement.end,
  );
  const isRestored = later.some(
    (method) => !method.body && method.statement && namePattern(variable).test(textOf(method.statement)),
  );
  if (isRestored) return undefined;

  return chainOf(
    { name, side, savedAs: variable, saving: statement },
    later.find(isNewBody),
    (call) => call.receiver?.name === variable && ["bind", "bind_call", "call"].includes(call.name),
  );
}

/** `alias_method_chain :save!, :audit` puts `save_with_audit!` in front of `save_without_audit!`. */
function chainByMacro(owner: Declaration, macro: Macro): AliasChain | undefined {
  if (macro.name !== "alias_method_chain" || macro.place.file.gem !== undefined) return undefined;
  const [target, feature] = macro.arguments.filter(({ kind }) => kind === "symbol" || kind === "string");
  if (!target?.name || !feature?.name) return undefined;

  const { side, place } = macro;
  const { name } = target;
  const savedAs = name.replace(/[?!=]?$/, `_without_${feature.name}$&`);
  const found = owner.ownMethod(name.replace(/[?!=]?$/, `_with_${feature.name}$&`), side);
  const wrapper = isInProject(found) && found.body ? found : undefined;
  return {
    owner,
    name,
    side,
    symbol: `${owner.name}${side === "instance" ? "#" : "."}${name}`,
    place: placeIn(place.file, target),
    savedAs,
    saving: place,
    wrapper,
    calls: wrapper?.body?.calls.filter((call) => callsName(call, savedAs)) ?? [],
  };
}

function chainOf(
  saving: Saving,
  replacement: Method | undefined,
  callsSaved: (call: Call) => boolean,
): AliasChain | undefined {
  if (!isInProject(replacement)) return undefined;
  const isAlias = replacement.how === "alias";
  const wrapper = isAlias ? replacement.original : replacement;
  if (!isInProject(wrapper)) return undefined;

  const calls = wrapper.body?.calls.filter(callsSaved) ?? [];
  if (calls.length === 0 || isOverwritten(replacement)) return undefined;
  const { owner, symbol, place, statement } = replacement;
  return { ...saving, owner, symbol, place, wrapper, calls, installation: isAlias ? statement : undefined };
}

function isNewBody(method: Method): boolean {
  return !isRemoval(method) && !isSelfAlias(method) && method.how !== "visibility";
}

function callsName(call: Call, name: string): boolean {
  if (!isOnSelf(call)) return false;
  const sent = isSend(call) ? call.arguments?.[0] : undefined;
  return call.name === name || ((sent?.kind === "symbol" || sent?.kind === "string") && sent.name === name);
}
