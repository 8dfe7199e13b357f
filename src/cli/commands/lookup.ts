import { formatLookup } from "../../inspect/index.js";
import { loadTargetedGraph } from "../../session/lint.js";
import { exitCodeOf } from "../exit-code.js";
import { type Flags, type LOOKUP_FLAGS, type PROJECT_FLAGS, toLintOptions } from "../flags.js";
import { withProgress } from "../progress.js";
import { noteProblems, print, wantsColor } from "../terminal.js";

export async function run(
  flags: Flags<typeof LOOKUP_FLAGS & typeof PROJECT_FLAGS> & { method: string },
): Promise<number> {
  const { graph, problems, displayPath } = await withProgress((onProgress) =>
    loadTargetedGraph({ ...toLintOptions(flags), onProgress }),
  );
  // First, since a file that was left out may be why the name is not found.
  noteProblems(problems);
  const color = wantsColor(process.stdout);
  await print(formatLookup(graph, flags.method, { format: flags.format, color, showPath: displayPath }));
  return exitCodeOf(problems);
}
