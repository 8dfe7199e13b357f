/** Compares `monkey-patch` on the installed ActiveSupport with what loading it really does. Build first. */
import { askMixlint, askRuby, share } from "./both-sides.mjs";

const { project, original, written, present, own } = askRuby("reflect_core_ext.rb");
const findings = (preset) => askMixlint(project, "--only", "monkey-patch", "--preset", preset, "--exit-zero").findings;

function contradiction({ symbol, message }) {
  if (own.includes(symbol.replace(/[#.].*/, ""))) return "the class is ActiveSupport's own";
  if (message.includes(" is removed ")) return undefined;
  if (!present.includes(symbol)) return "no such method once the gem is loaded";
  const replaced = /replaces the inherited (\S+)/.exec(message)?.[1] ?? symbol;
  if (/\breplaces\b/.test(message) && !original.includes(replaced)) return "there was no method to replace";
  if (/\badds\b/.test(message) && original.includes(symbol)) return "the method was there before";
  return undefined;
}

const strict = new Set(findings("strict").map(({ symbol }) => symbol));
const missed = written.filter((symbol) => !strict.has(symbol));
console.log(`activesupport ${project.version}`);
console.log(`strict finds ${share(written.length - missed.length, written.length)} of the written methods`);
for (const symbol of missed) console.log(`  missed ${symbol}`);

const recommended = findings("recommended");
const doubted = recommended.filter(contradiction);
console.log(`recommended reports ${recommended.length}, of which reflection does not confirm ${doubted.length}`);
for (const finding of doubted) {
  console.log(`  ${finding.path}:${finding.start.line} ${finding.symbol}: ${contradiction(finding)}`);
}
