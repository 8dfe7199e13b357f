import { defineRule, type Graph, type PatchReview, reviewed, reviewPatchesOn } from "mixlint/rule";

export default defineRule({
  id: "patch-drift",
  summary: "The method under a patch has changed since the patch was recorded.",
  coveredBy: "stale-patch",
  followsLockfile: true,
  docs: {
    why:
      "A patch that still runs after an upgrade may undo what the gem has fixed meanwhile. `mixlint patches --record` " +
      "keeps the source of each original, and this rule shows the gem's own diff when one has changed, has gone, or " +
      "has newly appeared under an addition.",
    flagged: `class Array
  def sum = inject(0, :+)
end`,
    preferred: `module Totals
  def self.of(list) = list.inject(0, :+)
end`,
    files: {
      ".mixlint-patches.json": '{ "version": 1, "patches": [{ "symbol": "Array#sum", "original": null }] }',
    },
    spares: [
      "A change of comments or layout alone.",
      "A project with no `.mixlint-patches.json`, a patch that is not in it, and a gem whose source is missing.",
    ],
    whenToIgnore: "Do not: review the patch, and record it again.",
  },

  check({ graph, declarations, settings, report, spare }) {
    for (const subject of declarations) {
      for (const review of reviewPatchesOn(subject, graph, settings.patchRecord)) {
        const { method, symbol, original } = review.patch;
        if (!review.diff) {
          spare(subject, { message: `the status of ${symbol} is ${review.status}`, place: method.place });
          continue;
        }
        report({
          subject,
          symbol: method.symbol,
          place: method.place,
          message: `${symbol} ${change(review, graph)}, under ${method.symbol === symbol ? "this patch" : method.symbol}.`,
          related: original?.place ? [{ message: "the original, as it is now", place: original.place }] : [],
          ...reviewed(review),
        });
      }
    }
  },
});

function change({ status, recorded, present, gem = "Ruby" }: PatchReview, graph: Graph): string {
  const now = [gem, graph.gemVersion(gem)].filter(Boolean).join(" ");
  if (status === "gone") return `has gone from ${now}`;
  if (!recorded?.original) return `has newly appeared in ${now}`;
  return `has changed in ${now}${recorded.version === present?.version ? "" : ` since ${recorded.version}`}`;
}
