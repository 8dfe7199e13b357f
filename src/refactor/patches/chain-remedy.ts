/** What to write in place of an alias chain. */
import { codeAt } from "../../analysis/code.js";
import { memo } from "../../analysis/memo.js";
import { behindAliases, historyAfter, type WrittenMethod } from "../../analysis/methods.js";
import { type AliasChain, aliasChainsOf, hookOf, isByChainMacro } from "../../analysis/patches/alias-chains.js";
import type { Layers } from "../../analysis/patches/layers.js";
import { holds } from "../../analysis/places.js";
import { listOf } from "../../base/words.js";
import type { Definition, Evidence } from "../../graph/model.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy } from "../remedy.js";
import { enclosed, paragraphs, symbolLiteral } from "../write.js";
import { fixChain, whyNoChainFix } from "./chain-fix.js";
import { guardAround, namesInUse, needsOnlySuper, onlyPassesOn, scaffoldingOf, withModifiers } from "./chain-parts.js";
import {
  type Advice,
  asSuggestion,
  callsOnOwner,
  handingToEarlierHosts,
  hostOf,
  missesEarlierHosts,
  notesOnMoving,
  onSide,
  type PatchContext,
} from "./mixing.js";
import { patchModuleName } from "./module-name.js";
import { callSuper, forwarding, passOriginalBy, rewriteHead, visibilityKeyword } from "./moved-method.js";
import { detach, homeFor, possiblyInheritedConstants } from "./surroundings.js";

/** For all the chains on one method, innermost first. They change together, since no chain can follow a `prepend`. */
export function prependInsteadOfChain(layers: Layers, context: PatchContext): Remedy {
  return {
    suggest: () =>
      asSuggestion(layers[1] ? asLayers(layers, context) : adviceOnChain(layers[0], context), context.settings),
    ...chainFix(layers[0], context),
  };
}

export function chainFix(chain: AliasChain, context: PatchContext, loops = false): Omit<Remedy, "suggest"> {
  const obstacle = memo((_: AliasChain): Evidence | undefined => whyNoChainFix(chain, context, loops));
  return {
    fix: () => (chain.wrapper && !obstacle(chain) ? fixChain(chain, chain.wrapper, context.graph) : undefined),
    whyNoFix: () => obstacle(chain),
  };
}

export function adviceOnChain(chain: AliasChain, context: PatchContext): Advice {
  const hook = hookOf(chain);
  if (hook) return asPrependInHook(chain, hook, context);
  if (chain.wrapper && needsOnlySuper(chain, context.graph)) return asPlainSuper(chain, chain.wrapper, context);
  const { sentences, code } = asPrependedModule(chain, patchModuleName(chain, context.graph), context);
  return { sentences: [`Prepend a module that calls super in place of ${chain.savedAs}.`, ...sentences], code };
}

export function asLayers(layers: readonly AliasChain[], context: PatchContext): Advice {
  const steps = layers.map((chain, index) =>
    asPrependedModule(chain, `${patchModuleName(chain, context.graph)}Layer${index + 1}`, context),
  );
  const names = listOf([...new Set(layers.map(({ savedAs }) => savedAs))]);
  const isSpread = new Set(layers.map(({ statement }) => statement.file)).size > 1;
  return {
    sentences: [
      `Prepend a module for each wrapper, in this order, calling super in place of ${names}.`,
      isSpread && WHERE_IT_IS_MADE,
      ...steps.flatMap(({ sentences }) => sentences),
    ],
    code: paragraphs(...steps.map(({ code }) => code)),
  };
}

const WHERE_IT_IS_MADE = "Prepend each module only where its chain is made now.";

/** Its sentences are only the further steps. `mixIn` may put the module somewhere else in the line. */
export function asPrependedModule(
  chain: AliasChain,
  name: string,
  context: PatchContext,
  mixIn?: (path: string) => string,
): Advice {
  const { wrapper, replacement } = chain;
  const { path, write } = homeFor(name, wrapper ?? replacement, context.graph);
  const { body, saving, sentences } = moduleFor(chain, path, context);
  // An alias that is made after the `prepend` would copy the wrapper.
  const calls = [...saving, `prepend(${path})`].map((call) => onSide(chain, call));
  const use = [
    mixIn?.(path) ?? callsOnOwner(replacement, calls),
    missesEarlierHosts(chain, context.settings, chain) && handingToEarlierHosts(chain.owner, path),
  ];
  return {
    sentences: [
      ...sentences,
      replacement.isConditional && !guardAround(chain) && WHERE_IT_IS_MADE,
      ...notesOnMoving(replacement),
    ],
    code: write(body, use.filter(Boolean).join("\n")),
  };
}

/** One change to a mix-in's hook mends the chain on each of its hosts. */
function asPrependInHook(chain: AliasChain, hook: Definition, context: PatchContext): Advice {
  const name = patchModuleName({ ...chain, owner: hook.declaration }, context.graph);
  const { body, saving, sentences } = moduleFor(chain, name, context);
  const draft = new Draft();
  const [first = codeAt(chain.statement), ...rest] = scaffoldingOf(chain);
  const receiver = (codeAt(chain.statement).child("value") ?? codeAt(chain.statement)).receiver;
  const prefix = receiver ? `${textOf(receiver)}.` : "";
  draft.replace(first, [...saving, `prepend(${name})`].map((call) => prefix + call).join("\n"));
  for (const code of [...rest, ...(chain.wrapper ? [withModifiers(chain.wrapper)] : [])]) draft.remove(code);
  const statement = codeAt(hook.whole).statements.find((each) => holds(each, first)) ?? first;
  return {
    sentences: [`Have the hook prepend a module that calls super in place of ${chain.savedAs}.`, ...sentences],
    code: paragraphs(
      enclosed(`module ${name}`, body),
      enclosed(`module ${hook.declaration.name}`, draft.print(statement)),
    ),
  };
}

function asPlainSuper(chain: AliasChain, wrapper: WrittenMethod, context: PatchContext): Advice {
  const { owner, name, side, savedAs } = chain;
  const { saving, note } = keptNames(chain, context);
  const within = (...parts: (string | undefined)[]): string => enclosed(`${owner.kind} ${owner.name}`, ...parts);
  if (onlyPassesOn(chain) && !note) {
    return {
      sentences: [`Delete ${name} and ${savedAs}: the wrapper only passes its arguments on to the inherited method.`],
      code: within(`# ${name} is inherited.`),
    };
  }
  const draft = new Draft();
  rewriteHead(draft, wrapper, name);
  callSuper(draft, chain, wrapper);
  const methods = paragraphs(...saving, visibilityOf(chain), draft.print(codeAt(wrapper.statement)));
  return {
    sentences: [`Call super in place of ${savedAs}: ${name} is inherited, so there is nothing to prepend.`, note],
    code: within(side === "instance" ? methods : enclosed("class << self", methods)),
  };
}

/** The body of the module, and the `alias_method` that has to stay, if one does. */
function moduleFor(chain: AliasChain, path: string, context: PatchContext) {
  const { owner, name, savedAs, wrapper, replacement } = chain;
  const { saving, note, keepsWrapperName } = keptNames(chain, context);
  if (!wrapper) {
    const todo = `# The body of ${replacement.aliasOf}, with super for ${savedAs}.`;
    const body = forwarding(name, (args) => `${todo}\nsuper(${args})`, context.settings);
    return { body, saving, sentences: [note] };
  }

  const draft = new Draft();
  rewriteHead(draft, wrapper, name);
  detach(draft, wrapper);
  const helper = wrapper.body?.supers.length ? passOriginalBy(draft, wrapper, path, hostOf(chain)) : undefined;
  callSuper(draft, chain, wrapper);
  // A plain call would start over from the outermost wrapper, or from a subclass's method.
  const sameLayer = (alias: string): string =>
    forwarding(
      alias,
      (args) => `${path}.instance_method(${symbolLiteral(name)}).bind(self).call(${args})`,
      context.settings,
    );
  const copies = [...(keepsWrapperName ? [wrapper.name] : []), ...laterAliasesOf(chain)].map(sameLayer);
  const macro = withModifiers(wrapper).role === "argument" ? withModifiers(wrapper).parent?.name : undefined;
  return {
    body: paragraphs(...copies, visibilityOf(chain), draft.print(codeAt(wrapper.statement)), helper),
    saving,
    sentences: [
      note,
      ...possiblyInheritedConstants(wrapper, context.graph).map(
        (constant) => `If ${constant.name} is inherited, write ${owner.name}::${constant.name}.`,
      ),
      macro && `Keep ${macro} ${symbolLiteral(name)} in the class.`,
    ],
  };
}

function keptNames(chain: AliasChain, { graph, settings }: PatchContext) {
  const { name, savedAs, alias, wrapper } = chain;
  const used = namesInUse(chain, graph);
  const names = `${symbolLiteral(savedAs)}, ${symbolLiteral(name)}`;
  const isPrivate = settings.isRubyOlderThan("2.5") || isByChainMacro(chain);
  const call = isPrivate ? `send(:alias_method, ${names})` : `alias_method ${names}`;
  return {
    saving: alias && used.has(savedAs) ? [call] : [],
    keepsWrapperName: wrapper !== undefined && used.has(wrapper.name),
    note: used.size > 0 && `Keep ${listOf([...used.keys()])}, which other code may use.`,
  };
}

/** Left in the class, an alias of the new body would copy the old one. */
function laterAliasesOf({ owner, name, wrapper, replacement }: AliasChain): string[] {
  const savedNames = aliasChainsOf(owner).map(({ savedAs }) => savedAs);
  return historyAfter(replacement)
    .filter((alias) => alias.how === "alias" && behindAliases(alias) === wrapper)
    .map((alias) => alias.name)
    .filter((alias) => alias !== name && !savedNames.includes(alias));
}

function visibilityOf({ owner, name, side }: AliasChain): string | undefined {
  return visibilityKeyword({ name, visibility: owner.ownMethod(name, side)?.visibility ?? "public" });
}
