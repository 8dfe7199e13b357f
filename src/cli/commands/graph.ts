import { formatGraph } from "../../inspect/index.js";
import { loadTargetedGraph } from "../../session/lint.js";
import { exitCodeOf } from "../exit-code.js";
import { type Flags, type GRAPH_FLAGS, type PROJECT_FLAGS, toLintOptions } from "../flags.js";
import { withProgress } from "../progress.js";
import { noteProblems, print, writeOutputFile } from "../terminal.js";

export async function run(flags: Flags<typeof GRAPH_FLAGS & typeof PROJECT_FLAGS>): Promise<number> {
  const { graph, problems, isTargeted, displayPath } = await withProgress((onProgress) =>
    loadTargetedGraph({ ...toLintOptions(flags), onProgress }),
  );
  const named = graph.files.filter(({ path }) => isTargeted(path));
  const text = formatGraph(graph, {
    format: flags.format ?? "json",
    focus: flags.focus,
    files: named.length < graph.files.length ? named : undefined,
    showPath: displayPath,
  });
  if (flags.output) writeOutputFile(flags.output, text);
  else await print(text);
  noteProblems(problems);
  return exitCodeOf(problems);
}
