import { formatRuleList, formatRulePage } from "../../report/rule-page.js";
import { findRule } from "../../session/rule-plan.js";
import { openWorkspace } from "../../session/workspace.js";
import { defineCommand } from "../command.js";
import { ExitCode } from "../exit-code.js";
import { CONFIG_FLAGS, toLintOptions } from "../flags.js";
import { print, wantsColor } from "../terminal.js";

export default defineCommand({
  describe: "List the rules, or print one rule's page",
  operand: "[id]",
  takesPaths: false,
  flags: CONFIG_FLAGS,
  async run(flags, id): Promise<number> {
    const { rules } = await openWorkspace(toLintOptions(flags));
    const options = { color: wantsColor(process.stdout) };
    await print(id === "" ? formatRuleList(rules, options) : formatRulePage(findRule(rules, id), options));
    return ExitCode.Clean;
  },
});
