import picocolors from "picocolors";
import { inlineText, terminalText } from "../../report/escape.js";
import { firstOf } from "../../report/wording.js";
import { type Explanation, explain, type Verdict } from "../../session/explain.js";
import { defineCommand } from "../command.js";
import { exitCodeOf } from "../exit-code.js";
import { BASELINE_FLAG, PROJECT_FLAGS, RULE_FLAGS, toLintOptions } from "../flags.js";
import { withProgress } from "../progress.js";
import { noteProblems, print, wantsColor } from "../terminal.js";

const MAX_VERDICTS = 10;

export default defineCommand({
  describe: "Say for each rule why a class or module is flagged or spared",
  operand: "<name>",
  takesPaths: true,
  flags: { ...RULE_FLAGS, ...BASELINE_FLAG, ...PROJECT_FLAGS },
  async run(flags, name): Promise<number> {
    const explanation = await withProgress((onProgress) => explain(name, { ...toLintOptions(flags), onProgress }));
    await print(formatExplanation(explanation, wantsColor(process.stdout)));
    noteProblems(explanation.problems);
    return exitCodeOf(explanation.problems);
  },
});

function formatExplanation({ heading, rules }: Explanation, color: boolean): string {
  const { bold, dim, green, yellow } = picocolors.createColors(color);
  const paints: Partial<Record<Verdict["word"], (text: string) => string>> = { flagged: yellow, spared: green };
  const width = Math.max(...rules.map(({ id }) => id.length));
  const rows = rules.flatMap(({ id, verdicts }) => {
    const { shown, more } = firstOf(verdicts, MAX_VERDICTS);
    const lines = shown.flatMap(({ word, detail, notes = [] }) => [
      (paints[word] ?? dim)(word) + (detail ? `: ${inlineText(detail)}` : ""),
      ...notes.map(({ label, text }) => `  ${label}: ${inlineText(text)}`),
    ]);
    if (more > 0) lines.push(dim(`and ${more} more`));
    return lines.map((line, index) => `  ${(index === 0 ? id : "").padEnd(width)}  ${line}`);
  });
  return `${[bold(terminalText(heading)), "", ...rows].join("\n")}\n`;
}
