import { callingSuper, callsOn, codeOf, defineRule, hookBehind, hooksIn, onlyStops } from "mixlint/rule";

export default defineRule({
  id: "broken-hook",
  summary: "A hook without super keeps the hook behind it from running.",
  docs: {
    why:
      "Ruby calls only the first `inherited`, `included`, `extended`, `prepended` or `method_added` that it finds. " +
      "A parent or a mix-in that has the same hook waits for `super`. Without it, subclasses go unregistered or " +
      "lack their set-up, and the error comes later and somewhere else.",
    flagged: `class Form
  def self.inherited(child) = child.instance_variable_set(:@fields, [])
end

class AdminForm < Form
  def self.inherited(child)
    child.include(Comparable)
  end
end`,
    preferred: `class Form
  def self.inherited(child) = child.instance_variable_set(:@fields, [])
end

class AdminForm < Form
  def self.inherited(child)
    super
    child.include(Comparable)
  end
end`,
    spares: [
      "A hook with nothing to do behind it: only Ruby's empty hook, `ActiveSupport::Concern`'s, or one whose work it repeats.",
      "A hook that calls the earlier one through an alias or a saved method.",
      "A hook that is empty or only raises, since it is there to stop the others.",
      "A hook over a gem whose source is missing, unless the parent is a well-known one such as `ActiveRecord::Base`.",
    ],
    fix: "Adds `super` as the first statement. It is unsafe, because code that never ran starts to run.",
    whenToIgnore: "The hook replaces the one behind it on purpose.",
  },

  check({ declarations, report, spare }) {
    for (const subject of declarations) {
      for (const hook of hooksIn(subject)) {
        const { name, symbol, place } = hook;
        if (!place || !codeOf(hook)?.parameters.length) continue;

        const starved = hookBehind(hook);
        if (!starved) spare(subject, { message: `no hook with work to do is seen behind ${symbol}`, place });
        else if (callsOn(hook)) spare(subject, { message: `${symbol} calls the hook behind it`, place });
        else if (onlyStops(hook)) spare(subject, { message: `${symbol} is only there to stop other hooks`, place });
        else {
          const { receiver, method } = starved;
          const mixins = receiver.mixins.filter(({ module }) => method && module.ancestors.includes(method.owner));
          report({
            subject,
            symbol,
            place,
            message: `${symbol} does not call super, so ${starved.symbol} never runs for ${whomFor(name, receiver.name)}.`,
            related: method?.place ? [{ message: "this hook is skipped", place: method.place }] : [],
            covers: [place, ...mixins.map((mixin) => mixin.place), ...(method?.place ? [method.place] : [])],
            ...callingSuper(hook, starved),
          });
        }
      }
    }
  },
});

function whomFor(hook: string, receiver: string): string {
  if (hook === "inherited") return `the subclasses of ${receiver}`;
  return hook === "method_added" ? `the methods of ${receiver}` : `the hosts of ${receiver}`;
}
