import { type Declaration, defineRule, listOf, supplyNeeds, type UnmetNeed, unmetNeedsOf } from "mixlint/rule";

const MOST_HOSTS_SHOWN = 3;

export default defineRule({
  id: "missing-host-method",
  summary: "A mix-in calls a method that its host does not have.",
  severity: "error",
  reportsInTests: true,
  docs: {
    why:
      "A mix-in may call anything on its host, and Ruby checks nothing when it is mixed in. So a module that works " +
      "in one class raises NoMethodError in the next, or after the host's method is renamed, and only when that " +
      "line runs.",
    flagged: `module Sluggable
  def slug = title.downcase
end

class Invoice
  include Sluggable

  def subject = "May"
end

Invoice.new.slug`,
    preferred: `module Sluggable
  def slug = title.downcase
end

class Invoice
  include Sluggable

  def subject = "May"
  def title = subject
end

Invoice.new.slug`,
    spares: [
      "A call that this host is not seen to reach: from a hook, a callback, its own public methods, or a call on it.",
      "A parent that leaves the method to its children. A child that lacks it is flagged.",
      "A call that is first asked about, is rescued, stands in a branch that the host may never take, or in a block " +
        "that may run on another object.",
      "A host that may have the method unseen: by `method_missing`, a computed name, a macro, an `extend` as the " +
        "program runs, native code, or a gem whose source is missing.",
    ],
    whenToIgnore: "When the class is only ever used through children that mixlint cannot see.",
  },

  check({ graph, declarations, report, spare }) {
    for (const host of declarations) {
      const { needs, reasons } = unmetNeedsOf(host, graph);
      for (const reason of reasons) spare(host, reason);
      if (needs.length + reasons.length === 0) spare(host, { message: "it has all that its mix-ins call" });

      for (const first of needs) {
        const [leader, ...more] = needs.filter(
          ({ place }) => place.file === first.place.file && place.start === first.place.start,
        );
        if (leader !== first) continue;
        report({
          subject: host,
          place: first.place,
          message: describe(host, first, more),
          related: [first, ...more].flatMap(stepsTo),
          ...supplyNeeds(host, [first, ...more]),
        });
      }
    }
  },
});

function describe(host: Declaration, first: UnmetNeed, more: readonly UnmetNeed[]): string {
  const names = [first, ...more].map(({ name, asked }) => `${asked.side === "singleton" ? "." : "#"}${name}`);
  const calls = `${first.module.name} calls ${listOf(names.map((name) => host.name + name))}`;
  if (first.tooLate) return `${calls} before ${host.name} has it, so mixing it in raises NoMethodError.`;
  return `${calls}, which ${more.length > 0 ? "do" : "does"} not exist, so ${first.caller?.name ?? "mixing it in"} raises.`;
}

function stepsTo({ name, module, caller, call, route, elsewhere, tooLate }: UnmetNeed): UnmetNeed["route"] {
  return [
    ...route,
    ...(call ? [{ message: `${caller?.symbol ?? `the hook of ${module.name}`} calls ${name}`, place: call }] : []),
    ...(tooLate ? [{ message: `${name} arrives only here`, place: tooLate }] : []),
    ...elsewhere
      .slice(0, MOST_HOSTS_SHOWN)
      .flatMap(({ symbol, place }) => (place ? { message: `another host has ${symbol}`, place } : [])),
  ];
}
