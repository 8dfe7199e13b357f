import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

/**
 * For `npm install --global <git URL>`, npm runs a second npm in a temporary clone. That one inherits
 * `--global`, and links the clone where the package belongs. The first then unpacks through the link, and
 * deletes the clone. In between it runs `prepare` once more, which is the moment to put a real folder back.
 * Dependencies unpacked meanwhile would be lost with the clone, so package.json bundles them.
 */
export function undoLinkToTemporaryClone(name) {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isSecondNpm } = process.env;
  const clone = realpathSync(".");
  if (!prefix || isSecondNpm || !basename(clone).startsWith("git-clone")) return;

  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  if (!existsSync(installed) || realpathSync(installed) !== clone) return;
  unlinkSync(installed);
  mkdirSync(installed);
}
