import { formatGraph } from "../../inspect/index.js";
import { loadTargetedGraph } from "../../session/lint.js";
import { defineCommand } from "../command.js";
import { exitCodeOf } from "../exit-code.js";
import { choice, outputFile, PROJECT_FLAGS, text, toLintOptions, under } from "../flags.js";
import { withProgress } from "../progress.js";
import { noteProblems, print, writeOutputFile } from "../terminal.js";

export default defineCommand({
  describe: "Print the classes and modules, with their parents and mix-ins",
  takesPaths: true,
  flags: {
    ...under("Graph", {
      format: { ...choice("format", ["json", "mermaid", "dot"] as const, "The graph's format"), alias: "f" },
      output: outputFile("Write the graph to this file"),
      focus: text("Show only this class or module, what it is made of, and what is made of it"),
    }),
    ...PROJECT_FLAGS,
  },
  async run(flags): Promise<number> {
    const { graph, problems, isTargeted, displayPath } = await withProgress((onProgress) =>
      loadTargetedGraph({ ...toLintOptions(flags), onProgress }),
    );
    const named = graph.files.filter(({ path }) => isTargeted(path));
    const drawn = formatGraph(graph, {
      format: flags.format ?? "json",
      focus: flags.focus,
      files: named.length < graph.files.length ? named : undefined,
      showPath: displayPath,
    });
    if (flags.output) writeOutputFile(flags.output, drawn);
    else await print(drawn);
    noteProblems(problems);
    return exitCodeOf(problems);
  },
});
