import {
  asDecoratorMixin,
  type Declaration,
  defineRule,
  exemption,
  type Forwarding,
  failsToPass,
  forwardingOf,
  type Graph,
  listOf,
  mainDefinition,
  methodsMissingOf,
  whyNoMixin,
} from "mixlint/rule";

export default defineRule<{ spareProxies: boolean }>({
  id: "method-missing-decorator",
  summary: "A wrapper that forwards a whole API through method_missing can be a mix-in on the object itself.",
  docs: {
    why:
      "Such a wrapper does Ruby's dispatch over again, more slowly. It is not the object that it stands for, so " +
      "`is_a?` and `case` do not know it, and the object's calls to its own methods pass it by. " +
      "`object.extend(Behaviour)` puts the new methods into the object's own lookup, where `super` reaches the old " +
      "ones and nothing needs forwarding.",
    flagged: `class Numbered
  def initialize(io) = @io = io

  def gets
    line = @io.gets
    line && "#{@io.lineno}: #{line}"
  end

  def method_missing(name, ...) = @io.public_send(name, ...)
end`,
    preferred: `module Numbered
  def gets
    line = super
    line && "#{lineno}: #{line}"
  end
end

$stdin.extend(Numbered)`,
    spares: [
      "A wrapper that names what it forwards, with `def`, `def_delegators` or `delegate`.",
      "A `method_missing` that forwards nothing, as in null objects, hash-backed attributes and builders.",
      "A proxy: it makes, swaps or has several targets, or its target may be `nil` or frozen (`spareProxies`).",
      "A wrapper that is a thing in its own right, needs to be a class, or is told from its object by other code " +
        "(`spareProxies`).",
      "A wrapper whose changes would reach others: the object is shared, or calls the overridden methods on itself " +
        "(`spareProxies`).",
    ],
    whenToIgnore:
      "When the object must stay as it is: it is frozen, shared with code that should not see the new behaviour, " +
      "or copied with `dup`, which drops the mix-in. Also when it may be `nil`. " +
      "`extend` changes the object itself and cannot be undone, which is why this rule has no fix. " +
      "Such a wrapper can still name what it forwards, with `def_delegators`.",
  },
  options: { spareProxies: exemption("Spare a proxy that no mix-in could replace.") },

  check({ graph, declarations, options, settings, report, spare }) {
    for (const klass of declarations) {
      if (klass.kind !== "class" || klass.origin !== "project") continue;

      const forwarding = forwardingOf(klass);
      const place = forwarding && mainDefinition(klass)?.place;
      if (!forwarding || !place) {
        const [method] = methodsMissingOf(klass);
        if (method) spare(klass, { message: "its method_missing passes no message on", place: method.place });
        else spare(klass, { message: "it has no method_missing of its own, and is no child of a delegator" });
        continue;
      }

      const obstacle = () => whyNoMixin(klass, forwarding, graph, settings);
      const reason = options.spareProxies ? obstacle() : undefined;
      if (reason) {
        spare(klass, reason);
        continue;
      }
      report({
        subject: klass,
        place,
        message: describe(klass, forwarding, graph),
        related: [{ message: "every unknown message is passed on", place: forwarding.place }],
        covers: forwarding.method ? [forwarding.place] : [],
        ...asDecoratorMixin(klass, forwarding, settings, obstacle),
      });
    }
  },
});

function describe(klass: Declaration, { through, targets, side, method }: Forwarding, graph: Graph): string {
  if (through === "delegator") return `${klass.name} forwards a whole API as a child of ${klass.superclass?.name}.`;
  const forwards = `${klass.name} forwards a whole API to ${listOf(targets)} through ${through}.`;
  if (!method) return forwards;

  const isFullyKnown = klass.ancestry === "complete" && klass.unknownMethods.length === 0;
  const lacksAnswer =
    isFullyKnown && klass.findMethods("respond_to_missing?", side).every(({ owner }) => owner.origin === "core");
  const lost = [
    ...(failsToPass(method, "keywords", graph) ? ["keyword arguments"] : []),
    ...(failsToPass(method, "block", graph) ? ["blocks"] : []),
  ];
  if (lost.length === 0) return lacksAnswer ? `${forwards} It has no respond_to_missing?` : forwards;
  return `${forwards} It ${lacksAnswer ? "has no respond_to_missing? and " : ""}loses ${listOf(lost)} on the way.`;
}
