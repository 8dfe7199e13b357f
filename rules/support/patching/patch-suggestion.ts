/** What to write in place of a patch on someone else's class. */
import type { Graph, Mixin, Suggestion } from "mixlint/rule";
import { isBareName } from "../example-call.js";
import { indent, underscore } from "../source-text.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import { usesActiveSupport } from "./active-support.js";
import type { AliasChain } from "./alias-chains.js";
import { usesOuterLocal } from "./closures.js";
import { bodiesToKeep, qualifyConstants } from "./constant-scope.js";
import { type KeptNames, keptNames, prependKeeping } from "./kept-names.js";
import { withinLoadBlock } from "./load-blocks.js";
import { suggestForMacro } from "./macro-suggestion.js";
import { homeOf, type ModuleHome } from "./module-home.js";
import { methodInPlace, moduleAround, movedMethod, movedWrapper, visibilityKeyword } from "./moved-method.js";
import { bypassOf, passesOriginalBy } from "./own-super.js";
import { effectOf, type PatchEffect } from "./patch-effect.js";
import { patchModuleName } from "./patch-module-name.js";
import { orderNote, otherChainsNote, removalNote, savedNote, shadowNote, timingNote } from "./patch-notes.js";
import { suggestForSwap } from "./swap-suggestion.js";
import { suggestForUncovering } from "./uncovering.js";

/** Ruby and libraries call these from their own files, where no refinement is active. */
const PROTOCOL = /^(?:(?:to|as|marshal|encode|init)_\w+|_\w+|coerce|each|call|succ|<=>|===|\w+_missing\??)$/;
const NEVER_EXTENDED = ["Numeric", "Symbol", "NilClass", "TrueClass", "FalseClass", "Range"];
const BASE_CLASS = /^(?:Base|Abstract)|Base$|^(?:Object|BasicObject|Module|Class|Exception|StandardError|Struct)$/;

export function suggestForPatch(
  graph: Graph,
  patch: WrittenMethod,
  effect: PatchEffect,
  chain: AliasChain | undefined,
): Suggestion {
  const { summary, code } = withinLoadBlock(
    suggestForMacro(graph, patch) ?? suggestForMethod(graph, patch, effect, chain),
    patch,
  );
  return {
    summary: summary + orderNote(patch) + (chain ? otherChainsNote(chain) : savedNote(patch)) + shadowNote(patch),
    code,
  };
}

/** `save_with_audit` is only the new body of `save`. Moved by itself, it would leave the chain as it is. */
export function suggestForWrapper(
  graph: Graph,
  patch: WrittenMethod,
  chains: readonly AliasChain[],
): Suggestion | undefined {
  const chain = chains.find(({ wrapper, name }) => wrapper === patch && name !== patch.name);
  const installed = patch.owner.methodHistory
    .filter(isInProject)
    .find(({ original, symbol }) => original === patch && symbol === chain?.symbol);
  if (!chain) return undefined;
  // What `alias_method_chain` installs is not in the history.
  const effect = installed ? effectOf(installed) : { kind: "replaces" as const };
  const { summary, code } = suggestForPatch(graph, installed ?? patch, effect, chain);
  return { summary: `It is the new body of ${chain.name}, so one change mends both. ${summary}`, code };
}

function suggestForMethod(
  graph: Graph,
  patch: WrittenMethod,
  effect: PatchEffect,
  chain: AliasChain | undefined,
): Suggestion {
  const name = patchModuleName(graph, patch);
  const special = suggestForSwap(patch, name) ?? suggestForUncovering(patch, name, hostOf(patch));
  if (special) return special;

  const kept = keptNames(graph, chain, name);
  const bypass = passesOriginalBy(patch, effect) ? bypassOf(patch, name, hostOf(patch)) : undefined;
  const { definition } = chain?.wrapper ?? patch;
  const method = qualifyConstants(
    chain ? movedWrapper(chain, bypass?.replacements) : movedMethod(patch, bypass?.replacements),
    definition,
  );
  const paragraphs = (...code: (string | undefined)[]): string =>
    [kept.forwarder, isModuleFunction(patch) ? undefined : visibilityKeyword(patch), ...code]
      .filter(Boolean)
      .join("\n\n");
  const body = paragraphs(method);

  if (!chain && usesOuterLocal(patch)) return asModuleInPlace(paragraphs(methodInPlace(patch)), patch);
  const home = homeOf(name, bodiesToKeep(graph, body, definition), patch);
  if (effect.kind !== "adds" || isModuleFunction(patch)) {
    const hint = bypass ? undefined : hintFor(body, patch, effect);
    return asWrapper(home, paragraphs(hint ? `${hint}\n${method}` : method, bypass?.helper), patch, effect, kept);
  }
  if (usesActiveSupport(graph)) return asPrependedMixin(home, body, patch);
  // A view cannot say `using`.
  const hasViews = graph.files.some(({ kind }) => kind === "template");
  return !hasViews && canRefine(patch) ? asRefinement(name, body, patch) : asMixin(home, body, patch);
}

/** A refinement is not seen by the class's other patches, nor by a call that may land on any object. */
function canRefine({ owner, side, name, body }: WrittenMethod): boolean {
  if (owner.origin !== "core" || owner.kind !== "class" || owner.name === "Object") return false;
  if (side !== "instance" || PROTOCOL.test(name)) return false;
  const siblings = owner.methodHistory.filter((method) => method.name !== name && isInProject(method));
  const isEntangled = siblings.some(
    (sibling) =>
      sibling.aliasOf === name ||
      sibling.body?.calls.some((call) => call.name === name) ||
      body?.calls.some((call) => call.name === sibling.name),
  );
  return !isEntangled && owner.findMethods(name, side).length <= 1;
}

function asWrapper(
  { path, write }: ModuleHome,
  body: string,
  patch: WrittenMethod,
  effect: PatchEffect,
  kept: KeptNames,
): Suggestion {
  const { owner } = patch;
  const forCopy = isModuleFunction(patch) ? `\n${owner.name}.singleton_class.prepend(${path})` : "";
  const object = objectToExtend(patch);
  const forOne = object ? `\n# Or, for one object alone: ${object}.extend(${path})` : "";
  return {
    summary: wrapperSummary(patch, effect) + kept.note + timingNote(patch) + removalNote(patch),
    code: write(body, prependKeeping(hostOf(patch), path, kept) + forCopy + forOne),
  };
}

function wrapperSummary(patch: WrittenMethod, effect: PatchEffect): string {
  if (effect.kind === "removes") return `Leave ${patch.symbol} in place, and hide it behind a module.`;
  const original = `${effect.kind === "replaces" ? "the" : "any"} original`;
  return passesOriginalBy(patch, effect)
    ? `Move it to a module and prepend that, so that ${original} stays. Its super has to go on passing that by.`
    : `Move it to a module and prepend that, so that super reaches ${original}.`;
}

function hintFor(body: string, patch: WrittenMethod, effect: PatchEffect): string | undefined {
  const { owner, name } = patch;
  const past = `call method(:${name}).super_method.super_method`;
  if (passesOriginalBy(patch, effect))
    return `# If ${owner.name} has its own ${name}, super now reaches that. To pass it by, ${past}.`;
  return effect.kind === "replaces" && !/\bsuper\b/.test(body)
    ? `# Call super to reach the original ${name}.`
    : undefined;
}

function hostOf({ owner, side }: WrittenMethod): string {
  return side === "instance" ? owner.name : `${owner.name}.singleton_class`;
}

/** The copy that `module_function` makes is patched too, and is not reported by itself. */
function isModuleFunction(patch: WrittenMethod): boolean {
  return patch.owner.methodHistory.some(({ how, original }) => how === "module_function" && original === patch);
}

function asModuleInPlace(body: string, patch: WrittenMethod): Suggestion {
  const { owner, side } = patch;
  const object = patch.isDeferred ? objectToExtend(patch) : undefined;
  const [summary, call] = object
    ? ["Extend only the object that needs it", `${object}.extend`]
    : ["Prepend a module", `${owner.name}${side === "instance" ? "" : ".singleton_class"}.prepend`];
  return {
    summary: `${summary}, in the same place, so that the block keeps its locals.`,
    code: `${call}(Module.new do\n${indent(body)}\nend)`,
  };
}

function asRefinement(name: string, body: string, { owner, name: method }: WrittenMethod): Suggestion {
  const refinement = moduleAround(name, `refine ${owner.name} do\n${indent(body)}\nend`);
  return {
    summary: `Make it a refinement, so that only the files that ask for it see ${method}.`,
    code: `${refinement}\n\n# In each file that calls ${method}:\nusing ${name}`,
  };
}

function asMixin({ path, write }: ModuleHome, body: string, patch: WrittenMethod): Suggestion {
  const { owner, side } = patch;
  return {
    summary: `Move it to a mix-in, which shows in ${owner.name}'s ancestors and cannot overwrite its methods.${timingNote(patch)}`,
    code: write(body, `${owner.name}.${side === "instance" ? "include" : "extend"}(${path})`),
  };
}

/** An included module would stand behind a gem's method of that name, and the gem would not see a refinement. */
function asPrependedMixin({ path, write }: ModuleHome, body: string, patch: WrittenMethod): Suggestion {
  return {
    summary: `Move it to a mix-in, which shows in ${patch.owner.name}'s ancestors. Prepend that, so that it still wins if a gem defines ${patch.name} too.${timingNote(patch)}`,
    code: write(body, `${hostOf(patch)}.prepend(${path})`),
  };
}

/** For a module that is mixed into a core class, which is a patch only when read to the letter. */
export function suggestForCoreMixin({ host, module, side }: Mixin): Suggestion {
  const mixin = /^[\p{L}\p{N}_:]+$/u.test(module.name) ? module.name : `(${module.name})`;
  if (host.name === "Object" && side === "instance") {
    return { summary: `Extend only the object that needs ${module.name}.`, code: `extend ${mixin}` };
  }
  const name = `${host.shortName}Refinement`;
  const refined = side === "instance" ? host.name : `${host.name}.singleton_class`;
  return {
    summary: `Make it a refinement, so that only the files that ask for it see ${module.name}'s methods.`,
    code: `${moduleAround(name, `refine ${refined} do\n  import_methods ${mixin}\nend`)}\n\nusing ${name}`,
  };
}

/** A name for one instance, where the project can get hold of one and extend it before the method runs. */
function objectToExtend({ owner, side, name }: WrittenMethod): string | undefined {
  const { kind, origin, shortName, ancestors, subclasses } = owner;
  if (side !== "instance" || kind === "module" || name.startsWith("initialize")) return undefined;
  if (BASE_CLASS.test(shortName) || ancestors.some((each) => NEVER_EXTENDED.includes(each.name))) return undefined;
  // A gem builds most of its objects out of the project's reach.
  const isAtHand =
    origin === "core" ||
    (subclasses.length === 0 && owner.uses.some((use) => use.kind === "new" && !use.place.file.isTest));
  const object = underscore(shortName);
  return isAtHand && isBareName(object) ? object : undefined;
}
