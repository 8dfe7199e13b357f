import { countOf } from "../../report/wording.js";
import { recordBaseline } from "../../session/record-baseline.js";
import { exitCodeOf } from "../exit-code.js";
import { type Flags, type PROJECT_FLAGS, type PRUNE_FLAG, type RULE_FLAGS, toLintOptions } from "../flags.js";
import { withProgress } from "../progress.js";
import { note, noteProblems } from "../terminal.js";

export async function run(flags: Flags<typeof PRUNE_FLAG & typeof RULE_FLAGS & typeof PROJECT_FLAGS>): Promise<number> {
  const { path, total, added, removed, problems } = await withProgress((onProgress) =>
    recordBaseline({ ...toLintOptions(flags), onProgress }, flags.prune === true),
  );
  noteProblems(problems);
  note(`${path} lists ${countOf(total, "finding")}: ${added} added, ${removed} removed.`);
  return exitCodeOf(problems);
}
