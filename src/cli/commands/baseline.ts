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
    const { path, total, added, removed, problems } = await withProgress((onProgress) =>
      recordBaseline({ ...toLintOptions(flags), onProgress }, flags.prune === true),
    );
    noteProblems(problems);
    note(`${path} lists ${countOf(total, "finding")}: ${added} added, ${removed} removed.`);
    return exitCodeOf(problems);
  },
});
