import { type Declaration, defineRule, type Graph, type Method, type Mixin, type RuleContext } from "mixlint/rule";
import { hasUnreadActiveSupport } from "./support/patching/active-support.js";
import { type AliasChain, aliasChainsOf } from "./support/patching/alias-chains.js";
import { fixChain } from "./support/patching/chain-fix.js";
import { missesEarlierHosts, withEarlierHosts } from "./support/patching/earlier-hosts.js";
import { patchExcuser } from "./support/patching/own-after-all.js";
import { effectOf, type PatchEffect } from "./support/patching/patch-effect.js";
import { suggestForCoreMixin, suggestForPatch, suggestForWrapper } from "./support/patching/patch-suggestion.js";
import { contains, locationOf, underscore } from "./support/source-text.js";
import { isInProject, isRemoval, isSelfAlias, type WrittenMethod } from "./support/written-method.js";

type Options = { allowPolyfills: boolean; allowCoreMixins: boolean; reportFunctionCopies: boolean };

export default defineRule<Options>({
  id: "monkey-patch",
  summary: "A method is defined, replaced or removed on a class that the project does not own.",
  docs: {
    why:
      "A patch changes the class for the whole process, every gem included. It overwrites whatever had that name, " +
      "now or after the next upgrade, and keeping the old method takes aliases. A module steps into method lookup " +
      "instead: it shows in `ancestors`, and reaches the original with `super`. A refinement goes further, and " +
      "applies only in the files that ask for it.",
    flagged: `class String
  alias_method :plain_center, :center
  def center(width) = plain_center(width, "*")
end`,
    preferred: `module StarCentered
  def center(width) = super(width, "*")
end

(+"title").extend(StarCentered).center(9)`,
    spares: [
      "The project's own classes, however often they are reopened, and its namesakes such as `App::String`.",
      "A name that a gem has too, where the project's is the application's module, has its file under `app/`, or " +
        "cannot be a reopening: it is of the other kind, or has another superclass.",
      "A new class in someone else's namespace, and a reopening that only holds other classes.",
      "Without the gem's source, a class that has its own `initialize`, uses only what it defines, and is built or " +
        "passed by the project.",
      "Without the gem's source, a class or module that uses only what it defines, and that the project asks only " +
        "for what it defines.",
      "Without the gem's source, a module that is written as an add-on, with the modules in it: its file mixes " +
        "it in or registers it with the gem, or it has a file of its own and is loaded as `plugin :name`.",
      "Without the gem's source, a class that uses only what it defines, and that its own file builds for one of " +
        "the gem's settings, or registers with it.",
      "Without the gem's source, a class that uses no old method, in a file of its own whose path does not speak of " +
        "patching and is not under `config/`. Likewise a module under `app/`.",
      "Without the gem's source, a plug-in: a class in `Auth::Strategies` that includes `Auth::Strategy`.",
      "Without the gem's source, a module of functions that uses only what it defines, and that the project hands " +
        "to the gem, as in `Resque.enqueue(Resque::Jobs::Mail)`.",
      "What a class method defines on whichever subclass calls it. The class method itself is reported.",
      "What comes from calling a gem's class macro, or one that the project's own classes call too.",
      "A fallback `class Lock`, under `unless defined?(Lock)` or where another branch says `Lock = Lib::Lock`.",
      "A class that is whole in itself and asked only for what it defines, where the gem with that name only comes " +
        "with another gem.",
      "A class that the project takes away with `remove_const`, and writes anew.",
      "A class that a macro makes within one of the project's, such as `Post::Translation`.",
      "A standard-library name that the project does not load.",
      "Refinements, and a `def` at the top level.",
      "An alias that only saves a method which the project then replaces or wraps. The replacement is reported.",
      "The namespace of a gem whose gemspec is in the project, even within another gem's namespace.",
      "A polyfill behind a guard: `method_defined?` and its kin, or a condition that names the method or its " +
        "variable (`allowPolyfills`).",
      "Including or prepending a module, which is the remedy (for core classes, `allowCoreMixins`).",
    ],
    fix:
      "Unsafe, and only for a patch that saves the old method and calls it. The new body moves into a prepended " +
      "module, and the call becomes `super`. As with `alias-chain`, there is no fix if the saved name is used " +
      "elsewhere, or if another alias or a prepended module touches the same method.",
    whenToIgnore:
      "When extending core classes is the library's purpose. List single methods under `allow`, and namespaces " +
      "that are really yours under `ownedNamespaces`.",
  },
  options: {
    allowPolyfills: {
      description: "Spare a method that is defined only where it is missing.",
      default: true,
      strict: false,
    },
    allowCoreMixins: {
      description: "Spare a module that is mixed into a core class, as a top-level `include` is.",
      default: true,
      strict: false,
    },
    reportFunctionCopies: {
      description: "Report the copy that `module_function` makes of a patch as a second method.",
      default: false,
      strict: true,
    },
  },

  check(context) {
    for (const owner of context.declarations) {
      if (owner.origin === "project") {
        context.spare(owner, { message: "the project owns it", place: owner.definitions[0]?.place });
        continue;
      }
      checkMethods(owner, context);
      checkMixins(owner, context);
    }
  },
});

function checkMethods(owner: Declaration, { graph, options, settings, report, spare }: RuleContext<Options>): void {
  const written = owner.methodHistory.filter(isInProject).filter((found) => isChange(found, options));
  if (written.length === 0) return;
  const whyNoPatch = patchExcuser(owner, graph);
  const changes: WrittenMethod[] = [];
  for (const method of written) {
    const reason = whyNoPatch(method);
    if (reason) spare(owner, reason);
    else changes.push(method);
  }
  if (changes.length === 0) return;
  const chains = aliasChainsOf(owner);

  for (const symbol of new Set(changes.map((change) => change.symbol))) {
    const all = changes.filter((change) => change.symbol === symbol);
    const patches = options.allowPolyfills ? all.filter((change) => !isPolyfill(change, chains)) : all;
    const patch = chiefOf(patches);
    if (!patch) {
      spare(owner, { message: `${symbol} is a polyfill, defined only where it is missing`, place: all[0]?.place });
      continue;
    }

    const effect = effectOf(patch);
    const chain = chains.findLast((found) => found.symbol === symbol && found.place.file === patch.place.file);
    // Under the letter, the prepended module that the fix makes would be a finding in its turn.
    const mayPrepend = options.allowCoreMixins || owner.origin !== "core";
    report({
      subject: owner,
      symbol,
      place: patch.place,
      message: describe(graph, patch, effect),
      related: [
        ...(chain ? [{ message: `the original is saved as ${chain.savedAs}`, place: chain.saving }] : []),
        ...patches
          .filter((other) => locationOf(other.place) !== locationOf(patch.place) && !isRemoval(other))
          .map(({ place }) => ({ message: "also patched here", place })),
      ],
      suggest: () =>
        withEarlierHosts(
          suggestForWrapper(graph, patch, chains) ?? suggestForPatch(graph, patch, effect, chain),
          patch,
          settings,
        ),
      fix: () => (chain && mayPrepend && !missesEarlierHosts(chain, settings) ? fixChain(graph, chain) : undefined),
    });
  }
}

function checkMixins(host: Declaration, { options, report, spare }: RuleContext<Options>): void {
  for (const mixin of host.mixins) {
    const { module, place } = mixin;
    if (place.file.gem !== undefined || mixin.triggeredAt) continue;
    if (options.allowCoreMixins || host.origin !== "core") {
      spare(host, { message: `mixing in ${module.name} is the remedy, not a patch`, place });
      continue;
    }
    report({
      subject: host,
      place,
      message: `Mixing in ${module.name} changes the core ${host.kind} ${host.name} for the whole process.`,
      suggest: () => suggestForCoreMixin(mixin),
    });
  }
}

/** Leaves out what only serves another change, and what a mix-in's hook or a macro does to its host. */
function isChange(method: WrittenMethod, options: Options): boolean {
  if (method.how === "visibility" || isSelfAlias(method) || isByMixinHook(method)) return false;
  if (method.how === "module_function") return options.reportFunctionCopies || !isInProject(method.original);
  return !savesReplacedMethod(method) && !removesOwnAddition(method);
}

function isByMixinHook({ owner, triggeredAt }: Method): boolean {
  if (!triggeredAt) return false;
  const isTheTrigger = ({ statement }: Mixin): boolean =>
    statement.file === triggeredAt.file && contains(statement, triggeredAt);
  return triggeredAt.file.gem !== undefined || owner.mixins.some(isTheTrigger);
}

function savesReplacedMethod(alias: Method): boolean {
  const history = alias.owner.methodHistory;
  // Where the chain is written twice, the second alias replaces only the first.
  if (alias.how !== "alias" || (alias.replaces && !isInProject(alias.replaces))) return false;
  const isWrapped = ({ kind, module, place, side }: Mixin): boolean =>
    kind === "prepend" &&
    side === alias.side &&
    place.file === alias.place?.file &&
    module.ownMethod(alias.aliasOf ?? "", "instance") !== undefined;
  if (alias.owner.mixins.some(isWrapped)) return true;
  return history
    .slice(history.indexOf(alias) + 1)
    .some((later) => later.name === alias.aliasOf && later.side === alias.side && later.how !== "visibility");
}

function removesOwnAddition(removal: Method): boolean {
  if (!isRemoval(removal)) return false;
  const earlier = removal.owner.methodHistory.find(({ symbol }) => symbol === removal.symbol);
  return earlier !== removal && isInProject(earlier) && !isRemoval(earlier);
}

/** A guard such as `unless method_defined?(:old_center)` around an alias chain only stops a second load. */
function isPolyfill(method: Method, chains: readonly AliasChain[]): boolean {
  return method.isGuarded && !chains.some(({ symbol }) => symbol === method.symbol);
}

/** The one to report among a method's patches: the last new body, and in application code if there is one. */
function chiefOf(patches: readonly WrittenMethod[]): WrittenMethod | undefined {
  const weight = (patch: WrittenMethod): number =>
    (patch.place.file.isExcluded ? 0 : 4) + (patch.place.file.isTest ? 0 : 2) + (isRemoval(patch) ? 0 : 1);
  return patches.toSorted((a, b) => weight(a) - weight(b)).at(-1);
}

function describe(graph: Graph, { owner, symbol }: Method, effect: PatchEffect): string {
  const host = `${owner.name}, ${provenanceOf(owner)}`;
  if (effect.kind === "adds") {
    const mayHaveIt = owner.origin !== "gem" && hasUnreadActiveSupport(graph);
    return `${symbol} adds a method to ${host}${mayHaveIt ? ", unless Active Support has it already" : ""}.`;
  }
  if (effect.kind === "removes") return `${symbol} is removed from ${host}.`;
  if (effect.kind === "defines") return `${symbol} is patched into ${host}.`;
  const isInherited = effect.replaced && effect.replaced.symbol !== symbol;
  return `${symbol} replaces ${isInherited ? `the inherited ${effect.replaced?.symbol} in` : "a method of"} ${host}.`;
}

function provenanceOf({ name, origin, gem, isOpaque }: Declaration): string {
  // Gems reopen these too, and today's Ruby no longer lists them.
  if (origin === "core" || name === "Fixnum" || name === "Bignum") return "which is part of Ruby";
  if (origin === "stdlib") return "which is part of the standard library";
  // `rack-attack` opens `Rack` too, and may be the only one of the two that is installed.
  const isAddOn = gem?.startsWith(`${underscore(name)}-`);
  return gem && !isOpaque && !isAddOn ? `which belongs to the ${gem} gem` : "which the project does not own";
}
