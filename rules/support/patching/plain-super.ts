/** Chains on a method that the class only inherits, where there is nothing to prepend. */
import type { Declaration, Macro, Method } from "mixlint/rule";
import { textIn } from "../source-text.js";
import { argumentText } from "../super-calls.js";
import { isUnknown, unknownAncestor } from "../unknown-ancestors.js";
import { isSend } from "../written-method.js";
import type { AliasChain } from "./alias-chains.js";

/** Calls whose every effect on the class is in the graph. */
const PLAIN_MACRO = /^(?:private\w*|protected|public\w*|attr(?:_reader|_writer|_accessor)?|alias_method|require\w*)$/;
const PASSED_AS: Record<string, string | undefined> = { required: "", rest: "*", "keyword-rest": "**", block: "&" };

export function needsOnlySuper(chain: AliasChain): boolean {
  const { owner, name, side, wrapper } = chain;
  if (owner.origin !== "project" || wrapper?.name !== name || wrapper.replaces) return false;
  return owner.findMethods(name, side).length > 1 || comesFromUnseenParent(chain);
}

/** `class Lib::Store < Base` may also reopen a class of the library's, which has the method itself. */
export function mayReopenUnseenClass({ owner, name, side }: AliasChain): boolean {
  const [, inherited] = owner.findMethods(name, side);
  if (inherited) return isBuiltInInitialize(inherited);
  for (let outer = owner.namespace; outer; outer = outer.namespace) if (isUnknown(outer)) return true;
  return false;
}

/** Nothing in sight can have given the class the saved method, so the body reopens someone else's. */
export function savesUnseenMethod({ owner, name, side, wrapper }: AliasChain): boolean {
  if (wrapper?.replaces || unknownAncestor(owner, side)) return false;
  const [, inherited] = owner.findMethods(name, side);
  return !inherited || isBuiltInInitialize(inherited);
}

/** Every class inherits one, and nobody saves that. */
function isBuiltInInitialize({ name, how }: Method): boolean {
  return name === "initialize" && how === "builtin";
}

/** The wrapper hands its arguments on as they came, so the class does the same without it. */
export function onlyPassesOn({ owner, name, side, wrapper, calls }: AliasChain): boolean {
  const [call] = calls;
  const [only, ...others] = wrapper?.body?.statements ?? [];
  if (!wrapper?.body || !call || !only || others.length > 0 || call.block || isSend(call)) return false;
  if (only.start !== call.start || only.end !== call.end || call.receiver?.kind === "local") return false;
  // Such a wrapper may be there to change the visibility.
  const [own, inherited] = owner.findMethods(name, side);
  if (own?.visibility !== inherited?.visibility || textIn(wrapper.statement.file, call).includes(".bind")) return false;
  if (wrapper.body.parameters.some(({ kind }) => PASSED_AS[kind] === undefined)) return false;
  const parameters = wrapper.body.parameters.map(({ kind, name }) => `${PASSED_AS[kind]}${name}`);
  return argumentText(wrapper.statement.file, call).replace(/\s/g, "") === parameters.join(",");
}

/** The method was there to be saved, and nothing in the class can have made it. */
function comesFromUnseenParent(chain: AliasChain): boolean {
  const { owner, saving, wrapper } = chain;
  const [definition, ...others] = owner.definitions;
  if (!definition?.superclass || others.length > 0 || wrapper?.triggeredAt) return false;
  if (!hasUnseenParent(owner) || owner.unknownMethods.length > 0 || saving.file !== definition.place.file) return false;
  return !owner.macros.some((macro) => macro.place.start < saving.start && mayDefine(macro, chain.name));
}

function hasUnseenParent({ superclass }: Declaration): boolean {
  return superclass?.ancestors.some(isUnknown) ?? false;
}

/** A library's macro may make any named method, but hardly an operator that it is not given. */
function mayDefine(macro: Macro, name: string): boolean {
  if (PLAIN_MACRO.test(macro.name)) return false;
  const isMixin = /^(?:include|extend|prepend)$/.test(macro.name);
  return isMixin || /^\w/.test(name) || macro.arguments.some((argument) => argument.name === name);
}
