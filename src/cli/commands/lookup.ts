import { formatLookup } from "../../inspect/index.js";
import { loadTargetedGraph } from "../../session/lint.js";
import { defineCommand } from "../command.js";
import { exitCodeOf } from "../exit-code.js";
import { choice, PROJECT_FLAGS, toLintOptions, under } from "../flags.js";
import { withProgress } from "../progress.js";
import { noteProblems, print, wantsColor } from "../terminal.js";

export default defineCommand({
  describe: "Show the line that Ruby walks to find 'Name#method' or 'Name.method'",
  operand: "<method>",
  takesPaths: true,
  flags: {
    ...under("Answer", {
      format: { ...choice("format", ["text", "json"] as const, "The answer's format"), alias: "f" },
    }),
    ...PROJECT_FLAGS,
  },
  async run(flags, method): Promise<number> {
    const { graph, problems, displayPath } = await withProgress((onProgress) =>
      loadTargetedGraph({ ...toLintOptions(flags), onProgress }),
    );
    // First, since a file that was left out may be why the name is not found.
    noteProblems(problems);
    const color = wantsColor(process.stdout);
    await print(formatLookup(graph, method, { format: flags.format, color, showPath: displayPath }));
    return exitCodeOf(problems);
  },
});
