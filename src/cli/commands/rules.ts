import { formatRuleList, formatRulePage } from "../../report/rule-page.js";
import { findRule } from "../../session/rule-plan.js";
import { openWorkspace } from "../../session/workspace.js";
import { ExitCode } from "../exit-code.js";
import { type CONFIG_FLAGS, type Flags, toLintOptions } from "../flags.js";
import { print, wantsColor } from "../terminal.js";

export async function run(flags: Flags<typeof CONFIG_FLAGS> & { id?: string }): Promise<number> {
  const { rules } = await openWorkspace(toLintOptions(flags));
  const options = { color: wantsColor(process.stdout) };
  await print(
    flags.id === undefined ? formatRuleList(rules, options) : formatRulePage(findRule(rules, flags.id), options),
  );
  return ExitCode.Clean;
}
