/** The statements and names that exist only for an alias chain, and whether it needs a module at all. */

import { mentionsOf } from "../../analysis/callers.js";
import { type Code, codeAt, codeOf, programOf } from "../../analysis/code.js";
import { isUnseen } from "../../analysis/hosts.js";
import { spells } from "../../analysis/idioms.js";
import { definitionAround, selfAt } from "../../analysis/meaning.js";
import { historyOf, isInProject, isRemoval, isSelfAlias, type WrittenMethod } from "../../analysis/methods.js";
import { type AliasChain, aliasChainsOf } from "../../analysis/patches/alias-chains.js";
import { ownerOf } from "../../analysis/patches/ownership.js";
import { isVariableOf } from "../../analysis/patches/savings.js";
import { holds } from "../../analysis/places.js";
import type { Graph, Macro, Place } from "../../graph/model.js";
import { DEF_MODIFIERS, HIDING_CALLS, PLAIN_MACRO } from "../../knowledge/patching.js";
import { textOf } from "../layout.js";
import { asArgument } from "./moved-method.js";

/** The statements that build the chain, besides the wrapper. */
export function scaffoldingOf(chain: AliasChain): Code[] {
  const { owner, name, side, statement, replacement, wrapper } = chain;
  const extraNames = extraNamesOf(chain);
  const preparations = historyOf(owner, name, side)
    .filter(isInProject)
    .filter((method) => isRemoval(method) || isSelfAlias(method));
  const hidings = owner.macros.filter(
    (macro) =>
      HIDING_CALLS.has(macro.name) &&
      macro.arguments.length > 0 &&
      macro.arguments.every((argument) => argument.kind === "symbol" && extraNames.includes(argument.name ?? "")),
  );
  const places = [
    statement,
    ...(replacement === wrapper ? [] : [replacement.statement]),
    ...preparations.map((method) => method.statement),
    ...hidings.map(({ place }) => place),
  ];
  const statements = places.map((place) => codeAt(place));
  return [...new Set(statements.map((code) => holderOf(code, statements, chain) ?? code))];
}

/** The guard against a second load that holds the wrapper, and nothing but the chain. */
export function guardAround(chain: AliasChain): Code | undefined {
  const statement = chain.wrapper && withModifiers(chain.wrapper);
  const holder = statement && holderOf(statement, [statement, ...scaffoldingOf(chain)], chain);
  return holder?.kind === "if" ? holder : undefined;
}

/** A guard against a second load, or a `class << self`, that holds nothing but these statements. */
function holderOf(code: Code, statements: readonly Code[], chain: AliasChain): Code | undefined {
  const body = code.parent?.kind === "body" ? code.parent : undefined;
  const holder = (body ?? code).parent;
  if (!holder || body?.children.some((other) => !statements.includes(other))) return undefined;
  const condition = holder.kind === "if" && !holder.child("else") ? holder.child("condition") : undefined;
  return (condition ? spells(condition, chain.savedAs) : holder.kind === "singleton-class") ? holder : undefined;
}

/** The `def` with any `private` or the like before it. */
export function withModifiers({ statement }: WrittenMethod): Code {
  let code = codeAt(statement);
  while (code.role === "argument" && code.parent && DEF_MODIFIERS.has(code.parent.name ?? "")) code = code.parent;
  return code;
}

function extraNamesOf({ name, savedAs, wrapper }: AliasChain): string[] {
  return wrapper && wrapper.name !== name ? [savedAs, wrapper.name] : [savedAs];
}

/** Those of the chain's extra names that other code may use, each with such a use. */
export function namesInUse(chain: AliasChain, graph: Graph): Map<string, Place> {
  const twins = aliasChainsOf(chain.owner).filter(({ savedAs }) => savedAs === chain.savedAs);
  const scaffolding = twins.flatMap((twin) => [...scaffoldingOf(twin), guardAround(twin)?.child("condition")]);
  const calls = twins.flatMap((twin) => twin.calls);
  const goes = (mention: Code): boolean =>
    scaffolding.some((statement) => holds(statement, mention)) ||
    calls.some((call) => holds(call.code, mention) && !call.arguments.some((argument) => holds(argument, mention)));

  const uses = new Map<string, Place>();
  for (const name of extraNamesOf(chain)) {
    const isMethod = chain.alias !== undefined || name !== chain.savedAs;
    const mentions = isMethod ? mentionsOfMethod(name, chain, graph) : mentionsOfVariable(chain, graph);
    const template = graph.files.find((file) => isMethod && file.kind === "template" && file.includes(name));
    const use = mentions.find((mention) => !goes(mention)) ?? (template && { file: template, start: 0, end: 0 });
    if (use) uses.set(name, use);
  }
  return uses;
}

function mentionsOfMethod(name: string, { owner }: AliasChain, graph: Graph): Code[] {
  // `a.key ||= 1` calls the setter too.
  const updates = /\w=$/.test(name) ? mentionsOf(graph, name.slice(0, -1)).filter(({ role }) => role === "target") : [];
  // Names such as `old_initialize` recur, and a class that makes its own does not mean ours.
  const meansNamesake = (mention: Code): boolean => {
    if (mention.kind === "call" && !mention.isSelfCall) return false;
    const user = (selfAt(mention, graph) ?? definitionAround(mention, graph))?.declaration;
    return user !== undefined && user !== owner && user.methodHistory.some((method) => method.name === name);
  };
  return [...mentionsOf(graph, name), ...updates].filter((mention) => !meansNamesake(mention));
}

function mentionsOfVariable(chain: AliasChain, graph: Graph): Code[] {
  const { savedAs, statement, owner } = chain;
  const isLocal = /^[a-z_]/.test(savedAs);
  const homes = isLocal ? [] : [...owner.definitions.map(({ place }) => place.file), ...graph.filesNaming(savedAs)];
  return [...new Set([statement.file, ...homes])]
    .flatMap((file) => programOf(file).everywhere("local", "constant", "variable"))
    .filter((code) => isVariableOf(chain, code) || code.name?.endsWith(`::${savedAs}`));
}

/** The class only inherits the method, so there is nothing to prepend. */
export function needsOnlySuper(chain: AliasChain, graph: Graph): boolean {
  const { owner, name, side, wrapper } = chain;
  if (wrapper?.name !== name || wrapper.replaces || ownerOf(owner, graph).verdict !== "own") return false;
  const line = owner.findMethods(name, side);
  return line[0] === wrapper && (line.length > 1 || comesFromUnseenParent(chain));
}

/** The method was there to be saved, and nothing in the class can have made it. */
function comesFromUnseenParent({ owner, name, statement, wrapper }: AliasChain): boolean {
  const [definition, ...others] = owner.definitions;
  if (!definition?.superclass || others.length > 0 || definition.place.file !== statement.file) return false;
  // `class Lib::Store < Base` may also reopen a class of the library's, which has the method itself.
  if (wrapper?.triggeredAt || owner.unknownMethods.length > 0 || (owner.namespace && isUnseen(owner.namespace))) {
    return false;
  }
  // A library's macro may make any named method, but hardly an operator that it is not given.
  const mayDefineIt = (macro: Macro): boolean =>
    !PLAIN_MACRO.test(macro.name) && (/^\w/.test(name) || macro.arguments.some((argument) => argument.name === name));
  const earlier = owner.macros.filter(({ place }) => place.start < statement.start);
  return owner.ancestors.some(isUnseen) && owner.mixins.length === 0 && !earlier.some(mayDefineIt);
}

/** The wrapper hands its arguments on as they came, so a class that inherits the method does the same without it. */
export function onlyPassesOn({ owner, name, side, wrapper, calls: [call] }: AliasChain): boolean {
  const code = wrapper && codeOf(wrapper);
  const [only, ...others] = code?.child("body")?.children ?? [];
  if (!code || !call || only !== call.code || others.length > 0 || only.child("block")) return false;
  // Such a wrapper may be there to change the visibility, or a default.
  const [own, inherited] = owner.findMethods(name, side);
  if (own?.visibility !== inherited?.visibility || code.parameters.some((each) => each.child("default"))) return false;
  return call.arguments.map(textOf).join() === code.parameters.map(asArgument).join();
}
