import { formatPatches, PATCH_FORMATS } from "../../inspect/patches-view.js";
import { listPatches, patchProblems, recordPatches } from "../../session/patches.js";
import { inEachProject } from "../../session/projects.js";
import { defineCommand } from "../command.js";
import { exitCodeOf } from "../exit-code.js";
import { choice, outputFile, PROJECT_FLAGS, toggle, toLintOptions, under } from "../flags.js";
import { withProgress } from "../progress.js";
import { note, noteProblems, print, wantsColor, writeOutputFile } from "../terminal.js";

export default defineCommand({
  describe: "List what the project changes in code that it does not own",
  takesPaths: true,
  flags: {
    ...under("Patches", {
      format: { ...choice("format", PATCH_FORMATS, "The list's format"), alias: "f" },
      output: outputFile("Write the list to this file"),
      record: toggle("Record each patch's original, so that a change to it is reported"),
    }),
    ...PROJECT_FLAGS,
  },
  async run(flags): Promise<number> {
    const projects = await withProgress((onProgress) =>
      inEachProject({ ...toLintOptions(flags), plugins: false, baseline: false, onProgress }, async (session) => ({
        recording: flags.record ? await recordPatches(session) : undefined,
        entries: await listPatches(session),
        problems: await patchProblems(session),
      })),
    );
    const entries = projects.flatMap((project) => project.entries);
    const list = formatPatches(entries, flags.format ?? "text", !flags.output && wantsColor(process.stdout));
    if (flags.output) writeOutputFile(flags.output, list);
    else await print(list);

    const problems = projects.flatMap((project) => project.problems);
    noteProblems(problems);
    for (const { path, total, unknown } of projects.flatMap(({ recording }) => recording ?? [])) {
      const left = unknown > 0 ? ` ${unknown} more cannot be recorded, since the original's source is not here.` : "";
      note(`${path} holds ${total} patched ${total === 1 ? "method" : "methods"}. Commit it.${left}`);
    }
    return exitCodeOf(problems);
  },
});
