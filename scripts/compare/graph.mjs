/**
 * Compares the graph of installed gems with Ruby's reflection. Build first.
 *
 *   npm run compare:graph -- [--verbose] GEM[:FEATURE,…]…
 *
 * The features are what to require. They default to the files directly in the gem's lib/.
 */
import { parseArgs } from "node:util";
import { askMixlint, askRuby, share } from "./both-sides.mjs";

const { values, positionals } = parseArgs({ options: { verbose: { type: "boolean" } }, allowPositionals: true });

function explain(name, ruby, ours) {
  if (!values.verbose) return;
  if (!ours) return console.error(`${name}: not in the graph`);
  const [missing, extra] = [ruby.filter((each) => !ours.includes(each)), ours.filter((each) => !ruby.includes(each))];
  const parts = [...missing.map((each) => `-${each}`), ...extra.map((each) => `+${each}`)];
  console.error(
    `${name}: ${parts.length > 0 ? parts.join(" ") : `order\n  ruby: ${ruby.join(" ")}\n  ours: ${ours.join(" ")}`}`,
  );
}

function compare(gem, features) {
  const { project, modules } = askRuby("reflect_gem.rb", gem, ...features);
  const graph = new Map(askMixlint(project, "graph").declarations.map((each) => [each.name, each]));
  const own = new Set(modules.map(({ name }) => name));
  const lists = modules.map(({ name, ancestors }) => {
    const [ruby, ours] = [ancestors, graph.get(name)?.ancestors].map((list) => list?.filter((each) => own.has(each)));
    const isRight = ruby.join() === ours?.join();
    if (!isRight && (ours || ruby.length > 1)) explain(name, ruby, ours);
    return { isRight, isCounted: ruby.length > 1, isComplete: graph.get(name)?.ancestry === "complete" };
  });
  const counted = lists.filter(({ isCounted }) => isCounted);
  const right = counted.filter(({ isRight }) => isRight).length;

  const methods = modules.map(({ name, methods }) => {
    const { methods: found = [], methodList } = graph.get(name) ?? {};
    const ours = found.map((each) => `${each.side} ${each.visibility} ${each.name}`);
    const missing = methods.filter((method) => !ours.includes(method));
    if (missing.length > 0) explain(`${name}'s methods (${methodList})`, missing, []);
    return {
      all: methods.length,
      found: methods.length - missing.length,
      isFalse: missing.length > 0 && methodList === "complete",
    };
  });
  const sum = (key) => methods.reduce((total, each) => total + Number(each[key]), 0);
  return [
    `${project.name} ${project.version}`,
    share(right, counted.length),
    counted.length - right,
    counted.filter(({ isComplete }) => isComplete).length,
    lists.filter(({ isRight, isComplete }) => isComplete && !isRight).length,
    share(sum("found"), sum("all")),
    sum("isFalse"),
  ];
}

if (positionals.length === 0) {
  console.error("usage: npm run compare:graph -- [--verbose] GEM[:FEATURE,…]…");
  process.exitCode = 2;
} else {
  const columns = ["gem", "right", "wrong", "`complete`", "falsely", "methods", "falsely `complete`"];
  console.log(`| ${columns.join(" | ")} |\n|${" --- |".repeat(columns.length)}`);
}
for (const argument of positionals) {
  const [gem, features] = argument.split(":");
  try {
    console.log(`| ${compare(gem, features?.split(",") ?? []).join(" | ")} |`);
  } catch (error) {
    console.error(`${gem}: ${String(error.stderr ?? error.message).split("\n")[0]}`);
    process.exitCode = 1;
  }
}
