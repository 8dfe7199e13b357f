/** Rewrites a class whose instances are not needed as a module of functions, callers included. */
import type { Declaration, Evidence, Method, ModuleStyle, Use } from "mixlint/rule";
import { exampleCall } from "../example-call.js";
import { isInstantiation } from "../instances.js";
import { mainDefinition, ownUses } from "../own-code.js";
import { reachableName } from "../reachable-name.js";
import { contains } from "../source-text.js";
import { accessedVariable, nameSpan } from "./accesses.js";
import { replaceSelfClass, rewriteBodies } from "./bodies.js";
import { dropNew, isWrittenByName, moveArguments } from "./call-sites.js";
import { settleClashes } from "./clashes.js";
import { classMethodCall, isCalledByName } from "./class-method-call.js";
import { takeComment } from "./comments.js";
import { DataFlow } from "./data-flow.js";
import { replaceAccessors, rewriteHeaders } from "./headers.js";
import { changeKeyword } from "./keyword.js";
import { removeMethod, removeNamesFromMacros, writtenMethods } from "./members.js";
import { Rewrite } from "./rewrite.js";
import { Roles } from "./roles.js";
import { applyStyle, chooseStyle, makePrivate } from "./style.js";

export interface Conversion {
  rewrite: Rewrite;
  /** A sentence for each method and keyword that gets a new name, each with its leading space. */
  renameNotes: string;
  /** How to call what was this instance method. */
  exampleCall(name: string): string;
  /** Where callers reach this instance method only through a class method that stays: how they call that. */
  unchangedCall(name: string): string | undefined;
}

interface SortedMethods {
  instantiations: Use[];
  /** The methods that are called on new instances. */
  calledNames: Set<string>;
  written: Method[];
  overridden: Method[];
}

export function sortMethods(klass: Declaration, movesArguments: boolean): SortedMethods {
  const instantiations = rewritableInstantiations(klass, movesArguments);
  const calledNames = new Set(instantiations.flatMap(({ instance }) => instance?.next?.name ?? []));
  const all = writtenMethods(klass, "instance");
  const overridden = all.filter((method, index) => isOverriddenAccessor(method, all.slice(index + 1)));
  return { instantiations, calledNames, written: all.filter((method) => !overridden.includes(method)), overridden };
}

/** `constructorArguments` says what becomes of the values that `new` is given. */
export function convertToFunctions(
  klass: Declaration,
  configured: ModuleStyle,
  constructorArguments: "move" | "drop",
): Conversion {
  const rewrite = new Rewrite();
  const moves = constructorArguments === "move";
  const { instantiations, calledNames, written, overridden } = sortMethods(klass, moves);
  const initializers = written.filter(({ name }) => name === "initialize");
  const methods = written.filter(({ name }) => name !== "initialize");
  const accessors = methods.filter((method) => accessedVariable(method));
  const readers = accessors.filter(({ name }) => calledNames.has(name));
  const functions = methods.filter((method) => !accessors.includes(method));
  if (moves && initializers.length > 1) rewrite.block("it has more than one initialize");

  const { forwarders, renamed } = settleClashes(rewrite, klass, [...functions, ...readers], instantiations);
  const roles = new Roles(new DataFlow(moves ? written : methods), calledNames, renamed);
  const style = chooseStyle(klass, functions, configured);
  const keyword = style === "def_self" ? "def self." : "def ";

  changeKeyword(rewrite, klass);
  const entry = (name: string | undefined): Method | undefined =>
    functions.find((method) => method.name === name && roles.of(method) !== "split");
  const soleEntry = moves && calledNames.size === 1 ? entry([...calledNames][0]) : undefined;
  const commentWriters = [
    ...forwarders.map((method) => takeComment(rewrite, method, entry(method.name))),
    ...initializers.map((method) => takeComment(rewrite, method, soleEntry)),
  ];
  for (const method of [...forwarders, ...initializers]) removeMethod(rewrite, method);
  removeNamesFromMacros(rewrite, klass, (macro, name) => macro.name === "private" && name === "initialize");
  for (const method of written) replaceSelfClass(rewrite, method, "self");
  rewriteBodies(rewrite, roles);

  // Backwards, so that an inner call is rewritten before the one whose arguments hold it.
  for (const use of instantiations.toReversed()) {
    if (!methodAround(forwarders, use)) rewriteCall(rewrite, klass, roles, use, moves);
  }

  applyStyle(rewrite, klass, functions, style, readers);
  // Only now, so that they come below a `module_function` that is inserted at the same place.
  for (const write of commentWriters) write?.();
  replaceAccessors(rewrite, roles, accessors, keyword);
  for (const method of overridden) {
    if (!accessors.some(({ statement }) => statement?.start === method.statement?.start)) removeMethod(rewrite, method);
  }
  rewriteHeaders(rewrite, roles, keyword);
  for (const method of functions) if (roles.of(method) === "split") makePrivate(rewrite, method, style);
  const keywords = new Map([...calledNames].flatMap((name) => roles.signatureFor(name).renamedKeywords));
  return {
    rewrite,
    renameNotes: [
      ...[...renamed].map(([old, name]) => ` ${old} becomes ${name}, since ${old} has another meaning on the module.`),
      ...[...keywords].map(([old, name]) => ` The keyword ${old}: becomes ${name}:, since a method uses that name.`),
    ].join(""),
    exampleCall(name) {
      const callers = ownUses(klass).filter(({ instance }) => instance?.next?.name === name);
      return exampleCall(reachableName(klass), roles.outerName(name), roles.signatureFor(name).parametersFor(callers));
    },
    unchangedCall(name) {
      const staying = writtenMethods(klass, "singleton").filter((method) => !forwarders.includes(method));
      const wrappers = ownUses(klass)
        .filter((use) => isInstantiation(use) && (use.instance?.next?.name ?? name) === name)
        .map((use) => methodAround(staying, use));
      if (wrappers.length === 0 || wrappers.includes(undefined)) return undefined;
      const shown = [...wrappers, ...staying].find((method) => method && isCalledByName(method));
      return shown && classMethodCall(klass, shown);
    },
  };
}

/** Why no working module can be shown for it. */
export function resistsConversion(
  klass: Declaration,
  configured: ModuleStyle,
  constructorArguments: "move" | "drop",
): Evidence | undefined {
  return flawIn(convertToFunctions(klass, configured, constructorArguments).rewrite, klass);
}

export function flawIn({ flaw }: Rewrite, klass: Declaration): Evidence | undefined {
  if (!flaw) return undefined;
  return { message: `it does not translate to a module: ${flaw}`, place: mainDefinition(klass)?.place };
}

/**
 * Where a test keeps an instance that has state, there will be no fix. The suggestion is then shaped by the project's
 * own calls alone, and not bent to serve tests that must be rewritten anyway.
 */
function rewritableInstantiations(klass: Declaration, movesArguments: boolean): Use[] {
  const all = klass.uses.filter(isInstantiation);
  const hasState = movesArguments && Boolean(klass.ownMethod("initialize", "instance")?.body?.statements.length);
  return hasState && all.some(({ instance }) => !instance?.next) ? ownUses(klass).filter(isInstantiation) : all;
}

/** `attr_reader :response` counts for nothing once a `def response` follows it. */
function isOverriddenAccessor(method: Method, later: readonly Method[]): boolean {
  return accessedVariable(method) !== undefined && later.some(({ name }) => name === method.name);
}

function rewriteCall(rewrite: Rewrite, klass: Declaration, roles: Roles, use: Use, movesArguments: boolean): void {
  const { file } = use.place;
  const next = use.instance?.next;
  if (movesArguments && use.call?.block) rewrite.leaveToUser("new is given a block");
  if (next && movesArguments && use.call?.arguments?.length) {
    moveArguments(rewrite, klass, use, roles.outerName(next.name), roles.signatureFor(next.name));
    return;
  }

  const body = methodAround(klass.methodHistory, use)?.body;
  dropNew(rewrite, use, body ? [...body.locals, ...body.parameters.map((parameter) => parameter.name)] : []);
  for (const call of next ? [next] : (use.instance?.laterCalls ?? [])) {
    const name = roles.outerName(call.name);
    if (name !== call.name && isWrittenByName(file, call)) rewrite.replace(file, nameSpan(call), name);
  }
}

function methodAround(methods: readonly Method[], { place }: Use): Method | undefined {
  return methods.find(({ statement }) => statement?.file === place.file && contains(statement, place));
}
