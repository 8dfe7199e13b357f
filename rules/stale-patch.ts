import { defineRule, misfitsOn, refitted } from "mixlint/rule";

export default defineRule({
  id: "stale-patch",
  summary: "A patch no longer fits the installed code, and raises.",
  severity: "error",
  reportsInTests: true,
  followsLockfile: true,
  docs: {
    why:
      "A patch is written against one version of a gem, and nothing checks it against the next. The rule reports " +
      "one whose `super`, alias or removal finds no method, whose parameters refuse a call that the gem makes, " +
      "that passes what the original refuses, or that reopens a class with another superclass than it has.",
    flagged: `module Squeezed
  def squeeze_spaces = super.strip
end
String.prepend(Squeezed)`,
    preferred: `module Squeezed
  def squeeze(*) = super.strip
end
String.prepend(Squeezed)`,
    spares: [
      "A patch under a condition, other than one on the environment, and a call that is guarded or rescued.",
      "A class that may have the method unseen: by `method_missing`, a computed name, C code or a missing gem.",
      "Added optional parameters, and the patch's own helpers.",
    ],
    whenToIgnore: "The call that raises is never made in this application.",
  },

  check({ graph, declarations, settings, report, spare }) {
    for (const subject of declarations) {
      for (const misfit of misfitsOn(subject, graph, settings)) {
        const { symbol, place, outcome, steps, doubt } = misfit;
        if (doubt) spare(subject, doubt);
        else
          report({
            subject,
            symbol,
            place,
            message: `${symbol} is stale: ${outcome}.`,
            related: steps,
            ...refitted(misfit),
          });
      }
    }
  },
});
