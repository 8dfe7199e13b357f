import {
  defineRule,
  exemption,
  type Graph,
  hasUnreadActiveSupport,
  moduleInsteadOfPatch,
  narrowCoreMixin,
  type Patch,
  patchesOn,
  whoseItIs,
  whyNotPatched,
} from "mixlint/rule";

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
      "What the project owns, or may own: its own classes however often they are reopened, a namesake such as " +
        "`App::String`, and a new class in someone else's namespace.",
      "Without a gem's source, what looks new: it needs nothing of the gem's and the project puts it to use, it has " +
        "a file of its own that does not speak of patching, or it is written as one of the gem's add-ons.",
      "A body that opens nothing of anyone's: a fallback for a missing name, or one that follows `remove_const`.",
      "What a gem's macro makes, and what a class macro makes for whichever class calls it.",
      "An alias that only saves a method which is then replaced. The replacement is reported.",
      "Refinements, a `def` at the top level, and a polyfill behind a guard such as `method_defined?` (`allowPolyfills`).",
      "Including or prepending a module, which is the remedy (for core classes, `allowCoreMixins`).",
    ],
    fix:
      "Unsafe, and only for a patch that saves the old method and calls it. It is the fix of `alias-chain`: the new " +
      "body moves into a prepended module, and the call becomes `super`.",
    whenToIgnore:
      "When extending core classes is the library's purpose. List single methods under `allow`, and namespaces " +
      "that are really yours under `ownedNamespaces`.",
  },
  options: {
    allowPolyfills: exemption("Spare a method that is defined only where it is missing."),
    allowCoreMixins: exemption("Spare a module that is mixed into a core class, as a top-level `include` is."),
    reportFunctionCopies: {
      description: "Report the copy that `module_function` makes of a patch as a second method.",
      default: false,
      strict: true,
    },
  },

  check(context) {
    const { graph, declarations, options, report, spare } = context;
    for (const target of declarations) {
      for (const reason of whyNotPatched(target, graph)) spare(target, reason);
      if (target.origin === "project") continue;
      const allowsMixins = options.allowCoreMixins || target.origin !== "core";

      for (const patch of patchesOn(target, graph)) {
        const { symbol, method, chain } = patch;
        const isCopyOfPatch = method.how === "module_function" && method.original?.place?.file === method.place.file;
        if (patch.mixin || (isCopyOfPatch && !options.reportFunctionCopies)) continue;
        // A guard around an alias chain only stops a second load.
        if (options.allowPolyfills && patch.isGuarded && !chain) {
          spare(target, { message: `${symbol} is a polyfill, defined only where it is missing`, place: method.place });
          continue;
        }
        const remedy = moduleInsteadOfPatch(patch, context);
        const whyNoFix = () => ({
          message: "a module that is prepended to a core class would be reported in its turn",
        });
        report({
          subject: target,
          symbol,
          place: method.place,
          message: describe(patch, graph),
          related: relatedTo(patch),
          ...(allowsMixins || !chain ? remedy : { suggest: remedy.suggest, whyNoFix }),
        });
      }

      for (const mixin of target.mixins.filter(({ place, triggeredAt }) => !place.file.gem && !triggeredAt)) {
        const { module, place } = mixin;
        const message = `Mixing in ${module.name} changes the core ${target.kind} ${target.name} for the whole process.`;
        if (allowsMixins) spare(target, { message: `mixing in ${module.name} is the remedy, not a patch`, place });
        else report({ subject: target, place, message, ...narrowCoreMixin(mixin, context) });
      }
    }
  },
});

function describe({ target, symbol, effect, original, needsOriginal, isTargetKnown }: Patch, graph: Graph): string {
  const host = `${target.name}, ${whoseItIs(target)}`;
  if (effect === "removes") return `${symbol} is removed from ${host}.`;
  if (effect === "adds" && isTargetKnown) {
    const mayHaveIt = target.origin !== "gem" && hasUnreadActiveSupport(graph);
    return `${symbol} adds a method to ${host}${mayHaveIt ? ", unless Active Support has it already" : ""}.`;
  }
  if (!original && !needsOriginal) return `${symbol} is patched into ${host}.`;
  // A class that we cannot list may well have its own method in front of the one that we know it to inherit.
  const isInherited = original && original.owner !== target && target.kind !== "unknown" && !target.isOpaque;
  return `${symbol} replaces ${isInherited ? `the inherited ${original.symbol} in` : "a method of"} ${host}.`;
}

function relatedTo({ method, chain, others }: Patch) {
  const elsewhere = others.filter(({ how, statement }) => {
    const isSameStatement = statement.file === method.statement.file && statement.start === method.statement.start;
    return !isSameStatement && how !== "remove" && how !== "undef";
  });
  return [
    ...(chain ? [{ message: `the original is saved as ${chain.savedAs}`, place: chain.statement }] : []),
    ...elsewhere.map(({ place }) => ({ message: "also patched here", place })),
  ];
}
