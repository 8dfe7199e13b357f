import { breakRecursion, defineRule, recursionsIn } from "mixlint/rule";

export default defineRule({
  id: "patch-recursion",
  summary: "An alias chain calls itself, and overflows the stack.",
  severity: "error",
  reportsInTests: true,
  followsLockfile: true,
  docs: {
    why:
      "An alias copies whichever method is in front at that moment. After a `prepend` that is the module's, whose " +
      "`super` comes back to the wrapper. When a chain is made twice, or in a parent and again in its child, it is " +
      "the first wrapper, which calls the saved name. Either way the original is never reached, and the call ends " +
      "in `SystemStackError`. A prepended module saves nothing, so it can be loaded in any order, and twice.",
    flagged: `class Mailer
  def deliver = "sent"
end

module Retried
  def deliver = super || super
end
Mailer.prepend(Retried)

class Mailer
  alias_method :deliver_quietly, :deliver
  def deliver = "#{deliver_quietly}, logged"
end`,
    preferred: `class Mailer
  def deliver = "sent"
end

module Retried
  def deliver = super || super
end
Mailer.prepend(Retried)

module Logged
  def deliver = "#{super}, logged"
end
Mailer.prepend(Logged)`,
    spares: [
      "A module that is prepended after the chain is made, or that does not call `super`.",
      "A chain behind a guard or any other condition, and a second run that defines the original afresh, as " +
        "`to_prepare` does for a class that Rails reloads.",
      "An order that is not established. It is by one file, by `require` and `load`, by the order of initializers, " +
        "and by a class's own file or a gem's entry file coming first.",
      "A loop that something out of sight, or a guard against re-entry, may end.",
    ],
    fix: "Unsafe. It is the fix of `alias-chain`: the wrapper moves into a prepended module, and calls `super`.",
  },

  check(context) {
    const { graph, declarations, report, spare } = context;
    for (const host of declarations) {
      for (const recursion of recursionsIn(host, graph)) {
        const { symbol, place, cause, steps, doubt } = recursion;
        if (doubt) spare(host, doubt);
        else {
          const message = `${symbol} raises SystemStackError where it should reach the original: ${cause}.`;
          report({ subject: host, symbol, place, message, related: steps, ...breakRecursion(recursion, context) });
        }
      }
    }
  },
});
