import { defineRule, type Evidence, type Mixin, type RuleFinding, type Settings } from "mixlint/rule";
import { whatItGives } from "./support/mixins/empty-mixin.js";
import { hiddenMethods, otherOverride } from "./support/mixins/hidden-methods.js";
import { suggestFunctions, suggestPrepend, suggestSuper } from "./support/mixins/mixin-suggestions.js";
import { hasIncludedBlock, missingSuper, skippedHook, whyNotPrepend } from "./support/mixins/unhiding.js";
import { listOf } from "./support/ruby-names.js";
import { textOf } from "./support/source-text.js";
import { unknownAncestor } from "./support/unknown-ancestors.js";

export default defineRule({
  id: "ineffective-mixin",
  summary: "A module is mixed in, but gives its host nothing, or is hidden by the host's own method.",
  docs: {
    why:
      "A mix-in brings instance methods and constants, and stands behind its host in method lookup. So including a " +
      "module that has only `def self.` methods does nothing, and an included method that means to wrap the host's " +
      "own with `super` never runs. Ruby says nothing in either case.",
    flagged: `module Framed
  def render = "[#{super}]"
end

class Report
  include Framed
  attr_accessor :text

  def render = text
end`,
    preferred: `module Framed
  def render = "[#{super}]"
end

class Report
  prepend Framed
  attr_accessor :text

  def render = text
end`,
    spares: [
      "A module that gives constants, class variables or ancestors, or has a hook such as `included`.",
      "A marker module: one that is tested with `is_a?`, `when` or `rescue`, or handed to other code.",
      "A host whose method calls `super`, or keeps the mix-in's method under an alias.",
      "A host that overrides other methods of the module too, itself or by a later mix-in, since `prepend` would " +
        "undo that.",
      "A host whose method takes other arguments than the mix-in's, or a module with its own `append_features`, " +
        "since `prepend` would break them. A hidden `initialize` is still flagged if the host's can call `super`.",
      "A hidden module that includes a gem's module, or a Concern with an `included` block, whose hooks `prepend` may skip.",
      "A method of a gem's module that the host overrides.",
      "A module whose body calls on other classes as it loads, since the `include` may be what loads it.",
      "Anything that is not fully known.",
    ],
    whenToIgnore: "When the host means to switch off one of the mix-in's methods and keep the rest.",
  },

  check({ declarations, settings, report, spare }) {
    for (const host of declarations) {
      const mixins = host.mixins.filter(({ place, triggeredAt }) => place.file.gem === undefined && !triggeredAt);
      if (mixins.length === 0) spare(host, { message: "it mixes nothing in" });

      for (const mixin of mixins) {
        const verdict = judge(mixin, settings);
        if ("subject" in verdict) report(verdict);
        else spare(host, verdict);
      }
    }
  },
});

function judge(mixin: Mixin, settings: Settings): RuleFinding | Evidence {
  const { host, module, kind, place } = mixin;
  const gives = module === host ? { message: "it extends itself", place } : whatItGives(module, settings);
  if (!gives) {
    if (isImplied(mixin)) return { message: `${module.name} comes with its Concern`, place };
    return {
      subject: host,
      place,
      message: `${host.name} gains nothing from ${kind} ${module.name}, which has no instance methods, constants or hooks.`,
      related: module.definitions.slice(0, 1).map((definition) => ({ message: "the module", place: definition.place })),
      suggest: () => suggestFunctions(mixin, settings.moduleStyle),
    };
  }

  const methods = hiddenMethods(mixin);
  const [first] = methods;
  if (!first) return gives;
  if (unknownAncestor(host, mixin.side) || host.unknownMethods.length > 0) {
    return { message: `it hides ${first.hidden.symbol}, but is not fully known`, place };
  }
  const override = otherOverride(mixin, methods);
  if (override) {
    return {
      message: `${override.symbol} overrides ${module.name} too, and prepend would undo that`,
      place: override.place,
    };
  }
  const obstacle = whyNotPrepend(mixin, methods);
  const call = obstacle || skippedHook(mixin) || hasIncludedBlock(mixin) ? missingSuper(mixin, methods) : undefined;
  if (obstacle && !call) return obstacle;

  const names = listOf(methods.map(({ hidden }) => hidden.symbol));
  return {
    subject: host,
    place,
    message: `${host.name} hides ${names}, whose super never runs: the host's own method comes first and calls no super.`,
    related: methods.flatMap(({ hidden, hider }) => [
      { message: `${hider.symbol} ends the lookup`, place: hider.place },
      { message: `${hidden.symbol} is never reached`, place: hidden.place },
    ]),
    suggest: () => (call ? suggestSuper(mixin, first, call) : suggestPrepend(mixin, methods)),
  };
}

/** A Concern extends its host with `ClassMethods`, though no line says so. */
function isImplied({ kind, statement }: Mixin): boolean {
  return kind === "extend" && !textOf(statement).includes("extend");
}
