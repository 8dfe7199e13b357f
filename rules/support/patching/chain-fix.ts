/** Rewrites an alias chain, where it stands, as a prepended module that calls `super`. */
import type { Edit, Fix, Graph, Place } from "mixlint/rule";
import {
  excerpt,
  indent,
  indentationAt,
  lineEnd,
  lineStart,
  placeIn,
  textIn,
  textOf,
  wholeLines,
} from "../source-text.js";
import { startWithComments } from "../to-module/members.js";
import { Rewrite } from "../to-module/rewrite.js";
import { isInProject, type WrittenMethod, wholeMethod } from "../written-method.js";
import type { AliasChain } from "./alias-chains.js";
import { canUnchain, leftoversOf } from "./chain-safety.js";
import { moduleAround, prependCall, visibilityKeyword, wrapperReplacements } from "./moved-method.js";
import { patchModuleName, wrapperModuleName } from "./patch-module-name.js";
import { mayReopenUnseenClass, needsOnlySuper, onlyPassesOn } from "./plain-super.js";

export function fixChain(graph: Graph, chain: AliasChain): Fix | undefined {
  const { wrapper } = chain;
  const leftovers = leftoversOf(chain);
  if (!isInProject(wrapper) || !leftovers) return undefined;

  const isInPlace = needsOnlySuper(chain) && !mayReopenUnseenClass(chain);
  const rewritten = isInPlace
    ? callSuper(chain, wrapper)
    : wrapInModule(chain, wrapper, moduleNameFor(graph, chain, wrapper));
  if (!rewritten || !canUnchain(graph, chain)) return undefined;

  const rewrite = new Rewrite();
  for (const statement of leftovers) rewrite.remove(statement);
  if (isInPlace && onlyPassesOn(chain) && wholeLines(wrapper.statement)) rewrite.remove(wrapper.statement);
  else for (const { place, text } of rewritten) rewrite.replace(place.file, place, text);

  const moves = isInPlace ? "" : `, and ${chain.name} moves ahead of ${chain.owner.name} in method lookup`;
  return {
    edits: rewrite.edits(),
    unsafeBecause: `${chain.savedAs} goes, though code that we cannot see may use it${moves}`,
  };
}

function callSuper(chain: AliasChain, wrapper: WrittenMethod): Edit[] {
  const { file, end } = wrapper.place;
  return wrapperReplacements(chain, wrapper)
    .filter(({ start }) => start >= end)
    .map((replacement) => ({ place: placeIn(file, replacement), text: replacement.text }));
}

function wrapInModule(chain: AliasChain, wrapper: WrittenMethod, name: string): Edit[] | undefined {
  const { file, start, end } = wholeMethod(wrapper);
  const margin = indentationAt(wrapper.statement);
  const prefix = textIn(file, { start: lineStart(file, start) + margin.length, end: start });
  const suffix = textIn(file, { start: end, end: lineEnd(file, end) });
  if (!/^(?:(?:private|protected|public|ruby2_keywords) +)*$/.test(prefix) || !/^\s*(?:#.*)?$/.test(suffix)) {
    return undefined;
  }

  const place: Place = {
    file,
    start: startWithComments(chain.owner, { file, start: start - prefix.length, end }) + margin.length,
    end: lineEnd(file, end),
  };
  const visibility = chain.owner.ownMethod(chain.name, chain.side)?.visibility ?? wrapper.visibility;
  const section = /private|protected|public/.test(prefix) ? undefined : visibilityKeyword({ ...chain, visibility });
  const module = moduleAround(name, section, excerpt(place, wrapperReplacements(chain, wrapper)));
  const code = `${module}\n${prependCall(name, isSelfTheOwner(wrapper) ? "instance" : "singleton")}`;
  return [{ place, text: indent(code, margin).slice(margin.length) }];
}

/** Whether self, where the method is written, is the very class that holds it: in `class << self`, the singleton. */
function isSelfTheOwner({ side, how, body, statement, definition }: WrittenMethod): boolean {
  if (side === "instance") return true;
  if (how === "define_method") return textOf(statement).startsWith("define_method");
  const isInInstanceEval = definition?.form === "eval" && /^.*\binstance_e(?:val|xec)\b/.test(textOf(definition.whole));
  return !body?.receiver && !isInInstanceEval;
}

/** A `module` in a block is not the class's constant but the enclosing scope's, so its name has to say more. */
function moduleNameFor(graph: Graph, chain: AliasChain, { definition }: WrittenMethod): string {
  const isInBody = definition?.form === "class" || definition?.form === "module";
  return isInBody ? wrapperModuleName(graph, chain) : patchModuleName(graph, chain);
}
