import { collectMap } from "../../map/collect.js";
import { mapHtml } from "../../map/html.js";
import { withSession } from "../../session/session.js";
import { defineCommand } from "../command.js";
import { exitCodeOf } from "../exit-code.js";
import { BASELINE_FLAG, outputFile, PROJECT_FLAGS, RULE_FLAGS, toLintOptions, under } from "../flags.js";
import { withProgress } from "../progress.js";
import { note, noteProblems, writeOutputFile } from "../terminal.js";

const DEFAULT_FILE = "mixlint-map.html";

export default defineCommand({
  describe: "Write a map of the classes, lookup lines, patches and findings, as one HTML file",
  takesPaths: true,
  flags: {
    ...under("Map", { output: outputFile(`The file to write (${DEFAULT_FILE})`) }),
    ...RULE_FLAGS,
    ...BASELINE_FLAG,
    ...PROJECT_FLAGS,
  },
  async run(flags): Promise<number> {
    const { data, problems } = await withProgress((onProgress) =>
      withSession({ ...toLintOptions(flags), onProgress }, collectMap),
    );
    const file = flags.output ?? DEFAULT_FILE;
    writeOutputFile(file, mapHtml(data));
    noteProblems(problems);
    note(`wrote ${file}. Open it in a browser.`);
    return exitCodeOf(problems);
  },
});
