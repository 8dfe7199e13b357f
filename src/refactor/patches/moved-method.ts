/** A method as it reads once it is an instance method of a new module. */

import { messageOf } from "../../analysis/callers.js";
import { type Code, codeAt, codeOf } from "../../analysis/code.js";
import { givesBlock } from "../../analysis/idioms.js";
import { behindAliases, type WrittenMethod } from "../../analysis/methods.js";
import type { AliasChain } from "../../analysis/patches/alias-chains.js";
import type { Settings } from "../../analysis/settings.js";
import type { Method, Place } from "../../graph/model.js";
import { ITERATING_CALLS } from "../../knowledge/calls.js";
import { ALWAYS_PRIVATE } from "../../knowledge/method-macros.js";
import { RESERVED_WORDS } from "../../knowledge/modules.js";
import { BUILTINS_WITH_BLOCKS } from "../../knowledge/patching.js";
import type { Draft } from "../draft.js";
import { enclosed, isDefinable, symbolLiteral } from "../write.js";

const SIGILS: Partial<Record<string, string>> = { required: "", optional: "", rest: "*", "keyword-rest": "**" };

/** Drops any receiver from a `def` or `define_method`. With no name given, a computed one stays. */
export function rewriteHead(draft: Draft, method: WrittenMethod, name?: string): void {
  const code = codeAt(method.statement);
  const { file, start, nameSpan, listSpan } = code;
  if (code.kind === "def" && nameSpan) return draft.replace({ file, start, end: nameSpan.end }, `def ${name}`);
  const [written] = messageOf(code).arguments;
  if (!written) return;
  const opening = listSpan && file.text[listSpan.start] === "(" ? "(" : " ";
  draft.replace({ file, start, end: written.start }, `define_method${opening}`);
  if (name) draft.replace(written, symbolLiteral(name));
}

/** Turns each call of the saved method into `super`. */
export function callSuper(draft: Draft, chain: AliasChain, wrapper: WrittenMethod): void {
  const routine = codeOf(wrapper);
  // Unlike a plain call, super hands on the caller's block unless it is told not to.
  const mayHaveBlock = takesBlock(wrapper) || (wrapper.how === "def" && savedTakesBlock(chain));
  for (const { code, arguments: list } of chain.calls.toReversed()) {
    const added = mayHaveBlock && !passesBlock(code) ? ["&nil"] : [];
    const isBare = list.length + added.length === 0 && routine?.kind === "def" && routine.parameters.length === 0;
    if (code.form === "shorthand") draft.replaceName(code, isBare ? "super" : `super(${added.join()})`);
    else if (isBare) draft.replace(withoutBlock(code), "super");
    else redirect(draft, code, "super", list, added);
  }
}

export function savedMethodOf({ alias, owner, name, side, replacement }: AliasChain): Method | undefined {
  return alias ? alias.original : (replacement.replaces ?? owner.findMethods(name, side)[1]);
}

/** The saved method makes use of a block, or passes it on by `super` to one that does. */
function savedTakesBlock(chain: AliasChain): boolean {
  const saved = savedMethodOf(chain);
  const line = chain.owner.findMethods(chain.name, chain.side);
  const behind = line.slice(line.findIndex(({ owner }) => owner === saved?.owner) + 1);
  const reached = (saved ? [saved, ...behind] : []).map(behindAliases);
  const last = reached.find((method) => takesBlock(method) || !method.body?.supers.length);
  return last !== undefined && takesBlock(last);
}

function takesBlock({ how, name, body }: Method): boolean {
  if (how === "builtin") return ITERATING_CALLS.has(name) || BUILTINS_WITH_BLOCKS.has(name);
  const hasParameter = body?.parameters.some(({ kind }) => kind === "block" || kind === "forward");
  return Boolean(hasParameter || body?.yields || body?.calls.some((call) => call.name === "block_given?"));
}

function passesBlock(call: Code): boolean {
  return givesBlock(call) || call.arguments.some(({ kind }) => kind === "forward");
}

function withoutBlock(call: Code): Place {
  const { file, start, listSpan, nameSpan } = call;
  return call.child("block") ? { file, start, end: (listSpan ?? nameSpan ?? call).end } : call;
}

/** Sends some of a call's arguments, where they stand, to another callee. */
function redirect(draft: Draft, call: Code, callee: string, kept: readonly Code[], added: readonly string[]): void {
  const { file, start, end } = withoutBlock(call);
  const [first, last] = [kept[0], kept.at(-1)];
  if (!first || !last) return draft.replace({ file, start, end }, `${callee}(${added.join(", ")})`);
  const rest = added.map((argument) => `, ${argument}`).join("");
  const list = call.listSpan;
  if (list && list.start < first.start && first === call.arguments[0]) {
    draft.replace({ file, start, end: list.start }, callee);
    if (rest) draft.insertAfter(last, rest);
  } else {
    draft.replace({ file, start, end: first.start }, `${callee}(`);
    draft.replace({ file, start: last.end, end }, `${rest})`);
  }
}

/**
 * A patch's own `super` passes the original by, and from a prepended module it would reach it. This sends it to a
 * helper, which it gives. It changes nothing, and gives nothing, where `super` hands on what has no name.
 */
export function passOriginalBy(draft: Draft, method: WrittenMethod, module: string, host: string): string | undefined {
  const code = codeOf(method);
  if (code?.kind !== "def" || !isDefinable(method.name)) return undefined;
  const block = code.parameters.find(({ parameterKind }) => parameterKind === "block");
  const own = code.parameters.filter((parameter) => parameter !== block).map(asArgument);
  const calls = code.inside("super");
  const isSpellable = (call: Code): boolean => !call.enclosing("defined") && (!!call.listSpan || !own.includes(""));
  if (!calls.every(isSpellable) || (block ? !block.name : method.body?.yields)) return undefined;

  const finder = `inherited_${method.name.replace(/\W/g, "") || "operator"}_method`;
  for (const call of calls.toReversed()) {
    const added = [...(call.listSpan ? [] : own), ...(block && !passesBlock(call) ? [`&${block.name}`] : [])];
    redirect(draft, call, `${finder}.call`, call.arguments, added);
  }
  const body = `found = ${behindModule(module, method.name)}\nfound.owner == ${host} ? found.super_method : found`;
  const comment = `# What super reached from within ${method.owner.name}: the method behind its own.`;
  return `${comment}\n${enclosed(`private def ${finder}`, body)}`;
}

/** How a bare `super` passes it on. Empty if it has no name. */
export function asArgument({ name, parameterKind = "destructured" }: Code): string {
  if (parameterKind === "keyword") return `${name}: ${name}`;
  const sigil = parameterKind === "block" ? "&" : SIGILS[parameterKind];
  return name && sigil !== undefined ? sigil + name : "";
}

export function behindModule(module: string, name: string): string {
  return `${module}.instance_method(${symbolLiteral(name)}).bind(self).super_method`;
}

/** A method that takes anything, and whose body passes it all on as `args`. */
export function forwarding(name: string, body: (args: string) => string, settings: Settings): string {
  const since = body("...").includes(", ...") ? "2.7.3" : "2.7";
  if (isDefinable(name) && !settings.isRubyOlderThan(since)) return enclosed(`def ${name}(...)`, body("..."));
  const symbol = symbolLiteral(name);
  const header = isDefinable(name) ? `def ${name}(*args, &block)` : `define_method(${symbol}) do |*args, &block|`;
  // Without this, a newer Ruby would hand keywords on as a hash.
  const keywords = `ruby2_keywords(${symbol}) if respond_to?(:ruby2_keywords, true)`;
  return `${enclosed(header, body("*args, &block"))}\n${keywords}`;
}

/** A call on self that is valid whatever the name is. */
export function selfCall(name: string, args: string): string {
  const isPlain = /^[a-z_]\w*[?!]?$/.test(name) && !RESERVED_WORDS.has(name);
  return isPlain ? `${name}(${args})` : `__send__(${symbolLiteral(name)}, ${args})`;
}

/** `private` or `protected`, where a module has to say so for this method. */
export function visibilityKeyword({ name, visibility }: Pick<Method, "name" | "visibility">): string | undefined {
  return visibility === "public" || ALWAYS_PRIVATE.has(name) ? undefined : visibility;
}
