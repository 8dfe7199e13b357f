import { causeOf } from "../base/user-error.js";
import type { TriagedFinding } from "../lint/triage.js";

/** A rule's fix or suggestion is its own code. If that throws, the rest of the answer is still given. */
export function guarded<Result>({ by }: TriagedFinding, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    process.stderr.write(`The rule ${by.rule.id} failed: ${causeOf(error)}\n`);
    return undefined;
  }
}
