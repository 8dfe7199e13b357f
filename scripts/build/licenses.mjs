import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const license = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!license) throw new Error(`${name} has no licence file, so it cannot be shipped in dist/`);
  return `${name} ${version}\n\n${readFileSync(join(folder, license), "utf8").trim()}\n`;
}

/** The licence of every package that one of these files belongs to. */
export function licenseNotices(paths) {
  const folders = new Set(paths.flatMap((path) => path.match(PACKAGE_FOLDER) ?? []));
  const notices = new Set([...folders].sort().map(noticeOf));
  const heading = "The files in this folder hold copies of these packages.\n";
  return [heading, ...notices].join(`\n${"-".repeat(80)}\n\n`);
}
