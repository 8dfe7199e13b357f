import { defineRule, type Graph, type Method, type Suggestion } from "mixlint/rule";
import { VISIBILITY_MACROS } from "./support/inert-macros.js";
import { type AliasChain, aliasChainsOf } from "./support/patching/alias-chains.js";
import { fixChain } from "./support/patching/chain-fix.js";
import { whyNoSuper } from "./support/patching/chain-obstacles.js";
import { bodiesForUnplacedConstants, qualifyConstants, unplacedConstants } from "./support/patching/constant-scope.js";
import { missesEarlierHosts, withEarlierHosts } from "./support/patching/earlier-hosts.js";
import { type Hook, hookOf, isSameHookChain } from "./support/patching/hook-chains.js";
import { type KeptNames, keptNames, prependKeeping } from "./support/patching/kept-names.js";
import { homeWithin } from "./support/patching/module-home.js";
import { forwardingToOwn, moduleAround, movedWrapper, visibilityKeyword } from "./support/patching/moved-method.js";
import { bypassOf } from "./support/patching/own-super.js";
import { patchModuleName } from "./support/patching/patch-module-name.js";
import { removalNote } from "./support/patching/patch-notes.js";
import {
  mayReopenUnseenClass,
  needsOnlySuper,
  onlyPassesOn,
  savesUnseenMethod,
} from "./support/patching/plain-super.js";
import { listOf, symbolLiteral } from "./support/ruby-names.js";
import { contains, indent, locationOf, placeIn, textOf } from "./support/source-text.js";
import { isInProject } from "./support/written-method.js";

export default defineRule({
  id: "alias-chain",
  summary: "A method that wraps its old self through an alias can be a prepended module that calls super.",
  coveredBy: "monkey-patch",
  docs: {
    why:
      "Saving a method under a second name and calling that from its replacement leaves a stray method behind, and " +
      "nothing in `ancestors` shows the wrapper. The chain recurses for ever if its file is loaded twice, if another " +
      "chain picks the same name, or if a prepended module wraps the same method. A prepended module has its own " +
      "place in method lookup, and reaches the original with `super`.",
    flagged: `class Mailer
  attr_accessor :to

  def deliver = "sent to #{to}"
end

class Mailer
  alias_method :deliver_quietly, :deliver
  def deliver = "#{deliver_quietly}, logged"
end`,
    preferred: `class Mailer
  attr_accessor :to

  def deliver = "sent to #{to}"
end

module LoggedDelivery
  def deliver = "#{super}, logged"
end

Mailer.prepend(LoggedDelivery)`,
    spares: [
      "A plain alias, and a replacement that never calls the saved method.",
      "An alias of a method to itself, which only silences Ruby's warning about redefinition.",
      "A wrapper that one `super` cannot serve: it chooses between two saved methods, or calls one on another object.",
      "A module that is mixed into `Object` and into other hosts, where `super` could run the wrapper twice.",
      "The fallback for a Ruby without `prepend`, and several layers of which a hook or macro makes one.",
      "A method that is swapped out and later restored.",
      "A chain that is not in force: a later definition overwrites the wrapper, or a hook makes it only on hosts " +
        "that have the method, and this one is not seen to.",
      "The further hosts of a chain that a mix-in's hook makes. It is reported once, in the hook.",
    ],
    fix:
      "Unsafe. The new body moves into a prepended module where it stood, the call of the saved method becomes " +
      "`super`, and the alias goes. Where the class only inherits the method, `super` alone is enough, and a " +
      "wrapper that only passes its arguments on is deleted. There is no " +
      "fix if the saved name is used elsewhere, or if another alias or a prepended module touches the same method: " +
      "mixing the two styles overflows the stack.",
    whenToIgnore: "When a gem wraps the same method with an alias chain of its own, after your code has loaded.",
  },

  check({ graph, declarations, settings, report, spare }) {
    const chainsByOwner = new Map(declarations.map((owner) => [owner, aliasChainsOf(owner)]));
    const all = [...chainsByOwner.values()].flat();
    const reported: AliasChain[] = [];
    for (const [owner, chains] of chainsByOwner) {
      if (chains.length === 0) {
        const alias = owner.methodHistory.find((method) => method.how === "alias" && isInProject(method));
        if (alias)
          spare(owner, { message: "no method is left wrapping the one that an alias saved", place: alias.place });
      }

      for (const symbol of new Set(chains.map((chain) => chain.symbol))) {
        const layers = chains.filter((chain) => chain.symbol === symbol);
        const chain = layers.at(-1);
        if (!chain) continue;
        const obstacle = whyNoSuper(layers);
        if (obstacle) {
          spare(owner, obstacle);
          continue;
        }
        if (layers.length === 1 && reported.some((other) => isSameHookChain(chain, other))) {
          spare(owner, {
            message: `the hook that wraps ${chain.name} is reported for another host`,
            place: chain.place,
          });
          continue;
        }
        reported.push(chain);
        const hosts = all.filter((other) => other.owner !== owner && isSameHookChain(chain, other));
        const alsoOn = listOf(hosts.map((other) => other.owner.name));
        report({
          subject: owner,
          symbol,
          place: chain.place,
          message: `${symbol} wraps its old self through ${savedNames(layers)}, where super would do.${alsoOn && ` The hook does the same to ${alsoOn}.`}`,
          related: layers.flatMap(({ savedAs, saving, calls, wrapper, place }) => [
            { message: `saved as ${savedAs}`, place: saving },
            ...calls.slice(0, 1).map((call) => ({
              message: "the saved method is called",
              place: placeIn((wrapper?.statement ?? place).file, call),
            })),
          ]),
          suggest: () => withEarlierHosts(suggestFor(graph, chain, layers), chain, settings),
          fix: () => (layers.length === 1 && !missesEarlierHosts(chain, settings) ? fixChain(graph, chain) : undefined),
        });
      }
    }
  },
});

function savedNames(layers: readonly AliasChain[]): string {
  return listOf([...new Set(layers.map(({ savedAs }) => savedAs))]);
}

function suggestFor(graph: Graph, chain: AliasChain, layers: readonly AliasChain[]): Suggestion {
  if (layers.length > 1) return asPrependedModules(graph, layers);
  const hook = hookOf(chain);
  if (hook) return asPrependInHook(graph, chain, hook);
  // A prepended module works whether the method is inherited or the class's own.
  return needsOnlySuper(chain) && !mayReopenUnseenClass(chain)
    ? asPlainSuper(graph, chain)
    : asPrependedModules(graph, [chain]);
}

function asPrependInHook(graph: Graph, chain: AliasChain, { module, receiver }: Hook): Suggestion {
  const name = patchModuleName(graph, { ...chain, owner: module });
  const kept = keptNames(graph, chain, name);
  const calls = [...(kept.alias ? [kept.alias] : []), `prepend(${name})`].map((call) => receiver + call).join("\n");
  return {
    summary: `Have the hook prepend a module that calls super in place of ${chain.savedAs}.${kept.note}${constantsNote(graph, chain)}${placeNote(chain, [chain])}`,
    code: `${moduleAround(name, wrapperBody(chain, name, kept))}\n\n# In the hook, in place of the chain at ${locationOf(chain.saving)}:\n${calls}`,
  };
}

/** All the chains on one method change together, since an alias of a prepended method overflows the stack. */
function asPrependedModules(graph: Graph, layers: readonly AliasChain[]): Suggestion {
  const isSingle = layers.length === 1;
  const steps = layers.map((chain, index) => {
    const name = patchModuleName(graph, chain) + (isSingle ? "" : `Layer${index + 1}`);
    const kept = keptNames(graph, chain, name);
    return {
      code: prependedModule(graph, chain, name, kept),
      note: kept.note + constantsNote(graph, chain) + macroNote(chain) + placeNote(chain, layers),
    };
  });
  const advice = isSingle
    ? `Prepend a module that calls super in place of ${savedNames(layers)}.`
    : `Prepend a module for each wrapper, in this order, calling super in place of ${savedNames(layers)}.`;
  return {
    summary: advice + [...new Set(steps.map(({ note }) => note))].join(""),
    code: steps.map(({ code }) => code).join("\n\n"),
  };
}

function placeNote({ wrapper, saving }: AliasChain, layers: readonly AliasChain[]): string {
  const isSpread = layers.some((other) => other.saving.file !== saving.file);
  const timing = isSpread || wrapper?.isConditional ? " Prepend each module only where its chain is made now." : "";
  return timing + (wrapper ? removalNote(wrapper) : "");
}

function constantsNote(graph: Graph, { owner, wrapper }: AliasChain): string {
  const names = wrapper ? unplacedConstants(graph, textOf(wrapper.statement), wrapper.definition) : [];
  return names.map((name) => ` If ${name} is inherited, write ${owner.name}::${name}.`).join("");
}

/** `memoize def total` hands the name to a macro, which the moved method no longer does. */
function macroNote({ owner, name, wrapper }: AliasChain): string {
  if (!wrapper) return "";
  const { file, start } = wrapper.statement;
  const macro = owner.macros.find(
    ({ name: called, place }) =>
      place.file === file &&
      contains(place, wrapper.statement) &&
      /^[( ]+$/.test(file.text.slice(place.start + called.length, start)),
  );
  return macro && !VISIBILITY_MACROS.has(macro.name) ? ` Keep ${macro.name} ${symbolLiteral(name)} in the class.` : "";
}

function hostOf({ owner, side }: AliasChain): string {
  return side === "instance" ? owner.name : `${owner.name}.singleton_class`;
}

function prependedModule(graph: Graph, chain: AliasChain, name: string, kept: KeptNames): string {
  const { wrapper } = chain;
  const bodies =
    wrapper && savesUnseenMethod(chain)
      ? bodiesForUnplacedConstants(graph, textOf(wrapper.statement), wrapper.definition)
      : [];
  const { path, write } = homeWithin(name, bodies);
  return write(wrapperBody(chain, name, kept), prependKeeping(hostOf(chain), path, kept));
}

function wrapperBody(chain: AliasChain, name: string, kept: KeptNames): string {
  const { wrapper } = chain;
  const bypass = wrapper?.replaces && wrapper.body?.supers.length ? bypassOf(wrapper, name, hostOf(chain)) : undefined;
  const method = qualifyConstants(movedWrapper(chain, bypass?.replacements), wrapper?.definition);
  const sections = [kept.forwarder, visibilityOf(chain), method, ...laterAliases(chain, name), bypass?.helper];
  return sections.filter(Boolean).join("\n\n");
}

/** Left in the class, an alias of the new body would copy the old one. */
function laterAliases({ owner, side, wrapper, name }: AliasChain, module: string): string[] {
  const savings = aliasChainsOf(owner).map(({ savedAs }) => savedAs);
  return owner.methodHistory
    .filter(isInProject)
    .filter((alias) => alias.how === "alias" && alias.side === side && alias.name !== name)
    .filter((alias) => wrapper !== undefined && isCopyOf(alias, wrapper) && !savings.includes(alias.name))
    .map((alias) => forwardingToOwn(module, name, alias.name));
}

/** Also through the alias that puts a wrapper of another name in place. */
function isCopyOf({ original, aliasOf }: Method, wrapper: Method): boolean {
  return original === wrapper || (original?.name === aliasOf && original?.original === wrapper);
}

function asPlainSuper(graph: Graph, chain: AliasChain): Suggestion {
  const { owner, side } = chain;
  const { alias, note } = keptNames(graph, chain, owner.name);
  if (onlyPassesOn(chain) && !note) {
    return {
      summary: `Delete ${chain.name} and ${chain.savedAs}: the wrapper only passes its arguments on to the inherited method.`,
      code: `${owner.kind} ${owner.name}\n  # ${chain.name} is inherited.\nend`,
    };
  }
  const methods = [alias, visibilityOf(chain), movedWrapper(chain)].filter(Boolean).join("\n\n");
  const body = side === "instance" ? methods : `class << self\n${indent(methods)}\nend`;
  return {
    summary: `Call super in place of ${chain.savedAs}: ${chain.name} is inherited, so there is nothing to prepend.${note}`,
    code: `${owner.kind} ${owner.name}\n${indent(body)}\nend`,
  };
}

function visibilityOf({ owner, name, side }: AliasChain): string | undefined {
  return visibilityKeyword({ name, visibility: owner.ownMethod(name, side)?.visibility ?? "public" });
}
