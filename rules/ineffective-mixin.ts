import {
  defineRule,
  type Evidence,
  hiddenMethodsOf,
  isWrittenOut,
  linesMixingIn,
  listOf,
  type Mixin,
  type RuleFinding,
  type Settings,
  shareOrDrop,
  unhide,
  whatItGives,
  whyHidingIsMeant,
} from "mixlint/rule";

/** From this many hosts on, the fault is the module's, and is reported once. */
const MANY_HOSTS = 3;

export default defineRule({
  id: "ineffective-mixin",
  summary: "A module is mixed in, but gives its host nothing, or is hidden by the host's own method.",
  coveredBy: "broken-hook",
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
      "A module that gives constants, class variables or ancestors, has a hook, or does work as it loads.",
      "A marker module: one that is tested with `is_a?`, `when` or `rescue`, or handed to other code.",
      "A host that calls `super` or keeps the method under an alias, or that seems to hide it knowingly: it overrides " +
        "more of the module, takes other arguments, or the module is a gem's.",
      "Anything that is not fully known.",
    ],
    whenToIgnore: "When the host means to switch off one of the mix-in's methods and keep the rest.",
  },

  check({ declarations, settings, report, spare }) {
    for (const host of declarations) {
      const mixins = host.mixins.filter((mixin) => isWrittenOut(mixin) && mixin.module !== host);
      if (mixins.length === 0) spare(host, { message: "it mixes in no other module" });

      for (const mixin of mixins) {
        const gift = whatItGives(mixin.module, settings);
        const verdict = gift ? (hidesMethods(mixin) ?? gift) : gainsNothing(mixin, settings);
        if (isFinding(verdict)) report(verdict);
        else spare(host, verdict);
      }
    }
  },
});

function isFinding(verdict: RuleFinding | Evidence): verdict is RuleFinding {
  return "subject" in verdict;
}

function gainsNothing(mixin: Mixin, { moduleStyle }: Settings): RuleFinding | Evidence {
  const { host, module, kind, place } = mixin;
  const lines = linesMixingIn(module);
  const [first = mixin, ...others] = lines.length < MANY_HOSTS ? [] : lines;
  if (first !== mixin)
    return { message: `that ${module.name} gives nothing is reported once, in ${first.host.name}`, place: first.place };
  return {
    subject: host,
    place,
    message: `${host.name} gains nothing from ${kind} ${module.name}, which has no instance methods, constants or hooks.`,
    related: [
      ...module.definitions.slice(0, 1).map((definition) => ({ message: "the module", place: definition.place })),
      ...others.map((other) => ({ message: `nor does ${other.host.name}`, place: other.place })),
    ],
    ...shareOrDrop(mixin, moduleStyle),
  };
}

function hidesMethods(mixin: Mixin): RuleFinding | Evidence | undefined {
  const methods = hiddenMethodsOf(mixin);
  if (methods.length === 0) return undefined;
  const { host, place } = mixin;
  const names = listOf(methods.map(({ hidden }) => hidden.symbol));
  return (
    whyHidingIsMeant(mixin, methods) ?? {
      subject: host,
      place,
      message: `${host.name} hides ${names}, whose super never runs: the host's own method comes first and calls no super.`,
      related: methods.flatMap(({ hidden, hider }) => [
        { message: `${hider.symbol} ends the lookup`, place: hider.place },
        { message: `${hidden.symbol} is never reached`, place: hidden.place },
      ]),
      ...unhide(mixin, methods),
    }
  );
}
