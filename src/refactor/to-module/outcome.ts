/** From a rewrite and what speaks against it to a remedy: a safe fix, an unsafe one, or a suggestion with a caveat. */
import { listOf } from "../../base/words.js";
import type { Evidence } from "../../graph/model.js";
import type { Edit, Remedy, Suggestion } from "../remedy.js";
import { finished } from "../write.js";
import { type Doubt, preventsFix } from "./doubts.js";

export interface Outcome {
  readonly edits: readonly Edit[];
  /** The gravest first. */
  readonly doubts: readonly Doubt[];
  suggest(): Suggestion;
}

const MOST_NAMED = 4;

/** The work is done when it is first asked for, since most findings of a hook's run are not shown. */
export function remedyFrom(work: () => Outcome): Remedy {
  let done: Outcome | undefined;
  const outcome = (): Outcome => {
    done ??= work();
    return done;
  };
  const obstacle = (): Evidence | undefined => outcome().doubts.filter(preventsFix).map(evidenceOf)[0];
  return {
    suggest() {
      const suggestion = outcome().suggest();
      return { ...suggestion, code: finished(suggestion.code) };
    },
    fix: () => (obstacle() ? undefined : { edits: outcome().edits, risks: outcome().doubts.map(evidenceOf) }),
    whyNoFix: obstacle,
  };
}

function evidenceOf({ message, place }: Doubt): Evidence {
  return place ? { message, place } : { message };
}

/** What the suggested module does not solve. `dropped` names the statements that it had to leave out. */
export function caveatFor(doubts: readonly Doubt[], dropped: readonly string[]): { caveat?: string } {
  const obstacle = doubts.find(preventsFix);
  if (!obstacle) return {};
  const named = dropped.length > MOST_NAMED ? [...dropped.slice(0, MOST_NAMED - 1), "more"] : dropped;
  const omission = named.length > 0 ? `, and the module leaves out ${listOf(named)}` : "";
  return { caveat: `More has to change by hand, since ${obstacle.message}${omission}.` };
}
