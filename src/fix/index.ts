/** `--fix` is `applyFixes`. `--diff` is `planFixes`, then `formatPatch` of the plan's changes. */
import { commitChanges, OutdatedPlanError } from "./commit.js";
import { type FixOptions, type FixPlan, planFixes, type Round } from "./plan.js";

export type { SkippedFix } from "./pass.js";
export { formatPatch, type Patch } from "./patch.js";
export { type FileChange, type FixOptions, type FixPlan, planFixes, type Round } from "./plan.js";
export type { FixCandidate } from "./select.js";

const MAX_ATTEMPTS = 3;

/** Plans the fixes and writes them. Whatever it throws, the project is as it was, unless the error says otherwise. */
export async function applyFixes<Lint extends Round>(options: FixOptions<Lint>): Promise<FixPlan<Lint>> {
  for (let attempt = 1; ; attempt++) {
    const plan = await planFixes(options);
    try {
      await commitChanges(plan.changes, options.signal);
      return plan;
    } catch (error) {
      // Later fixes may build on the one that is now in the way, so all are planned afresh.
      if (!(error instanceof OutdatedPlanError) || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}
