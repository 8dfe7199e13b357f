import { countOf } from "../../report/wording.js";
import { recordBaseline } from "../../session/record-baseline.js";
import { defineCommand } from "../command.js";
import { exitCodeOf } from "../exit-code.js";
import { PROJECT_FLAGS, RULE_FLAGS, toggle, toLintOptions, under } from "../flags.js";
import { withProgress } from "../progress.js";
import { note, noteProblems } from "../terminal.js";

export default defineCommand({
  describe: "Record today's findings, so that only new ones are reported",
  takesPaths: true,
  flags: {
    ...under("Baseline", { prune: toggle("Only remove the entries whose findings are gone") }),
    ...RULE_FLAGS,
    ...PROJECT_FLAGS,
  },
  async run(flags): Promise<number> {
    const changes = await withProgress((onProgress) =>
      recordBaseline({ ...toLintOptions(flags), onProgress }, flags.prune === true),
    );
    const problems = changes.flatMap((change) => change.problems);
    noteProblems(problems);
    for (const { path, total, added, removed, moved } of changes) {
      const followed = moved > 0 ? `, ${moved} moved` : "";
      note(`${path} lists ${countOf(total, "finding")}: ${added} added, ${removed} removed${followed}.`);
    }
    return exitCodeOf(problems);
  },
});
