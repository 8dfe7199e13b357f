/** Whether an alias chain can give way to `super`, and which statements then have to go. */
import type { Graph, Place, SourceFile } from "mixlint/rule";
import { filesContaining, mentionsIn, namePattern } from "../ruby-names.js";
import {
  contains,
  lineEnd,
  placeIn,
  textAfter,
  textBefore,
  textIn,
  textOf,
  textWith,
  wholeLines,
} from "../source-text.js";
import { localPattern } from "../to-module/data-flow.js";
import { signatureOf, withModifier } from "../to-module/members.js";
import { historyOf, isInProject, isRemoval, isSelfAlias, type WrittenMethod } from "../written-method.js";
import { type AliasChain, aliasChainsOf } from "./alias-chains.js";
import { superReplacements } from "./chain-super.js";
import { unplacedConstants, usesInheritedConstant } from "./constant-scope.js";
import { namesakePlaces } from "./namesake-chains.js";

const VISIBILITY_CALLS = ["private", "protected", "public", "private_class_method", "private_constant"];
/** `alias old x unless method_defined?(:old)` only keeps a second load from aliasing the wrapper. */
const RELOAD_GUARD = /^ +unless +(?:\w*method_defined\?|respond_to\?)[( ]:(\w+[?!=]?)\)?/;

/** What follows a name where it means the setter alone, and where it may mean the setter, as a hash key can. */
const ONLY_WRITES = /^ *=(?![=~>])/;
const MAY_WRITE = /^ *[-+*/%&|<>]*=(?![=~])|^["']?:|^,.* = /;

const LOCAL_BINDING = /(?<![\w.@$]|def )([a-z_]\w*) *=(?![=~>])|\|([\w, *&]+)\|/g;

/** The statements that exist only to build the chain. Absent if one of them shares its line with other code. */
export function leftoversOf(chain: AliasChain): Place[] | undefined {
  const { owner, name, side } = chain;
  const retired = retiredNames(chain);
  const preparations = historyOf(owner, name, side).filter((method) => isRemoval(method) || isSelfAlias(method));
  if (!preparations.every(isInProject) || preparations.some(({ statement }) => namesSeveral(statement)))
    return undefined;

  const hidings = owner.macros.filter(
    (macro) =>
      VISIBILITY_CALLS.includes(macro.name) &&
      macro.arguments.length > 0 &&
      macro.arguments.every((argument) => argument.kind === "symbol" && retired.includes(argument.name ?? "")),
  );
  const statements = [
    withReloadGuard(chain),
    ...(chain.installation ? [chain.installation] : []),
    ...preparations.map(({ statement }) => statement),
    ...hidings.map(({ place }) => place),
  ].map((statement) => withEmptiedSingletonBlock(chain, statement));
  const isTidy = statements.every((statement) => statement.file === chain.saving.file && wholeLines(statement));
  return isTidy ? statements : undefined;
}

export function canUnchain(graph: Graph, chain: AliasChain): boolean {
  const { wrapper } = chain;
  if (!wrapper || !isMovable(graph, chain, wrapper) || isWrappedOtherwise(chain) || sharesVariable(chain)) return false;
  return namesUsedElsewhere(graph, chain).length === 0;
}

/** Those of the chain's extra names that something besides the chain itself mentions. */
export function namesUsedElsewhere(graph: Graph, chain: AliasChain): string[] {
  const { saving, installation, wrapper, calls } = chain;
  const own = leftoversOf(chain) ?? [withReloadGuard(chain), ...(installation ? [installation] : [])];
  const goes = [
    ...own,
    ...(wrapper?.place.file === saving.file ? [wrapper.place, ...calls.map((call) => placeIn(saving.file, call))] : []),
  ];
  return retiredNames(chain).filter((name) => isUsedElsewhere(graph, chain, name, goes));
}

function retiredNames({ name, savedAs, wrapper }: AliasChain): string[] {
  return wrapper && wrapper.name !== name ? [savedAs, wrapper.name] : [savedAs];
}

function namesSeveral(removal: Place): boolean {
  return /^(?:remove_method|undef).*,/.test(textOf(removal));
}

function withReloadGuard({ saving, savedAs }: AliasChain): Place {
  const guard = RELOAD_GUARD.exec(textIn(saving.file, { start: saving.end, end: lineEnd(saving.file, saving.end) }));
  return guard?.[1] === savedAs ? { ...saving, end: saving.end + guard[0].length } : saving;
}

function withEmptiedSingletonBlock({ wrapper }: AliasChain, statement: Place): Place {
  const block = wrapper?.definition?.singletonBlocks.find((span) => contains(span, statement));
  if (!block) return statement;
  const { file } = statement;
  const rest = file.text.slice(block.start, statement.start) + file.text.slice(statement.end, block.end);
  return /^class\s*<<\s*self[\s;]*end$/.test(rest) ? placeIn(file, block) : statement;
}

/** Whether the wrapper means the same in a module that stands where it stood. */
function isMovable(graph: Graph, chain: AliasChain, wrapper: WrittenMethod): boolean {
  const { body, definition, statement } = wrapper;
  if (!body || definition?.declaration !== chain.owner || wrapper.owner !== chain.owner) return false;
  if (wrapper.isDeferred || wrapper.triggeredAt) return false;
  if (statement.file !== chain.saving.file || body.supers.length > 0 || body.hasNestedDef) return false;
  if (wrapper.name !== chain.name && wrapper.isConditional) return false;
  if (body.variables.some(({ name }) => name.startsWith("@@"))) return false;
  if (chain.calls.length === 0 || superReplacements(chain, wrapper).length < chain.calls.length) return false;
  if (chain.calls.some((call, index) => chain.calls.slice(0, index).some((outer) => contains(outer, call))))
    return false;
  if (signatureOf(chain.owner, withModifier(chain.owner, statement)) || closesOverLocal(chain, wrapper)) return false;
  if (isNamedByLaterMacro(chain, statement)) return false;
  const code = textOf(statement);
  return !usesInheritedConstant(code, definition) && unplacedConstants(graph, code, definition).length === 0;
}

/** `memoize :name` or `ruby2_keywords :name` below the wrapper would fall to the original. */
function isNamedByLaterMacro({ owner, name, wrapper }: AliasChain, { file, end }: Place): boolean {
  return (
    wrapper?.replaces !== undefined &&
    owner.macros.some(
      (macro) =>
        macro.place.file === file &&
        macro.place.start >= end &&
        !/^(?:alias_method(?:_chain)?|private\w*|protected|public\w*)$/.test(macro.name) &&
        macro.arguments.some((argument) => argument.kind === "symbol" && argument.name === name),
    )
  );
}

/** A `define_method` block sees the locals around it, which a `module` body would shut out. */
function closesOverLocal({ owner, savedAs }: AliasChain, { how, statement, body }: WrittenMethod): boolean {
  if (how !== "define_method") return false;
  const { file, start } = statement;
  const defs = owner.methodHistory.filter(isInProject).filter((method) => method.statement.file === file);
  const above = textWith(
    { file, start: 0, end: start },
    defs.map((method) => ({ ...method.statement, text: "" })),
  );
  const locals = [...above.matchAll(LOCAL_BINDING)].flatMap(([, name, list]) => name ?? list?.match(/\w+/g) ?? []);
  const isOuter = (local: string): boolean => local !== savedAs && !body?.parameters.some(({ name }) => name === local);
  return locals.some((local) => isOuter(local) && localPattern(local).test(textOf(statement)));
}

/** Aliasing a method that a prepended module wraps overflows the stack, and a later `def` would no longer win. */
function isWrappedOtherwise(chain: AliasChain): boolean {
  const { owner, name, side, saving, installation, wrapper } = chain;
  const isOurs = (statement: Place | undefined): boolean =>
    [saving, installation, wrapper?.statement].some(
      (ours) => ours && ours.file === statement?.file && contains(ours, statement),
    );

  const copies = owner.methodHistory.filter(
    (method) =>
      (method.aliasOf === name && method.side === side && !isSelfAlias(method)) ||
      (method.how === "module_function" && method.name === name),
  );
  const saved = owner.savedMethods.filter((method) => method.name === name && method.side === side);
  if (![...copies, ...saved].every(({ statement }) => isOurs(statement))) return true;
  if (aliasChainsOf(owner).filter(({ symbol }) => symbol === chain.symbol).length > 1) return true;

  const last = historyOf(owner, name, side).findLast(({ how }) => how !== "visibility");
  const isByMacro = wrapper?.name !== name && !installation;
  if (!isByMacro && !isOurs(last?.statement)) return true;

  return owner.mixins.some(({ kind, side: mixedSide, module }) => {
    if (kind !== "prepend" || mixedSide !== side) return false;
    return module.origin === "unknown" || module.isOpaque || module.findMethods(name, "instance").length > 0;
  });
}

/** As a mix-in, the wrapper would collide with another that assigns one of its instance variables. */
function sharesVariable(chain: AliasChain): boolean {
  const { owner, wrapper } = chain;
  const assigned = wrapper?.body?.variables.filter(({ write }) => write).map(({ name }) => name) ?? [];
  if (assigned.length === 0) return false;

  const mixins = owner.ancestors.filter((ancestor) => ancestor !== owner && ancestor.kind === "module");
  const others = [...aliasChainsOf(owner).map((other) => other.wrapper), ...mixins.flatMap(({ methods }) => methods)];
  return others.some(
    (method) =>
      method !== wrapper &&
      isInProject(method) &&
      method.body?.variables.some(({ name, write }) => write && assigned.includes(name)),
  );
}

function isUsedElsewhere(graph: Graph, chain: AliasChain, name: string, goes: readonly Place[]): boolean {
  const home = chain.saving.file;
  const word = name.replace(/=$/, "");
  const isAmong = (places: readonly Place[], mention: Place): boolean =>
    places.some((place) => place.file === mention.file && contains(place, mention));
  const isUse = (mention: Place): boolean => !isAmong(goes, mention) && !isAmong(namesakePlaces(graph, chain), mention);
  if (usesIn(home, name).some(isUse)) return true;

  const isLocal = /^[a-z_]/.test(name) && chain.owner.savedMethods.some(({ variable }) => variable === name);
  if (isLocal) return false;
  return filesContaining(graph, word).some(
    (file) => file !== home && !hasNamesake(file, chain, word) && usesIn(file, name).some(isUse),
  );
}

/** Leaves out a comment at the end of a line, where no quote or slash before it may make the `#` part of a literal. */
function usesIn(file: SourceFile, name: string): Place[] {
  const word = name.replace(/(?<=\w)=$/, "");
  const fits = (place: Place): boolean => {
    const after = textAfter(file, place.end);
    if (/\bdef $/.test(textBefore(place))) return after.startsWith("=") === (word !== name);
    return word === name ? !ONLY_WRITES.test(after) : MAY_WRITE.test(after);
  };
  return mentionsIn(file, word)
    .filter((place) => !/\w$/.test(word) || fits(place))
    .filter((place) => file.kind !== "ruby" || !/^[^"'`/%]*\s# [^{]*$/.test(textBefore(place)));
}

/** Names such as `old_initialize` recur: a file that makes its own for another class does not mean ours. */
function hasNamesake(file: SourceFile, { owner }: AliasChain, name: string): boolean {
  if (owner.definitions.some(({ place }) => place.file === file)) return false;
  return new RegExp(`\\b(?:alias(?:_method)?[ (]+:?|def )${namePattern(name).source}`).test(file.text);
}
